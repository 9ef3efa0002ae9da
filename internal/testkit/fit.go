package testkit

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/winnow/winnow/engine"
)

// Alarm is the p-value below which a test of fit fails.
const Alarm = 1e-6

// PValue returns the p-value of a chi-square test of xs against a CDF, in up to 200 bins of equal
// probability and further bins that halve it towards both tails. It is 0 if a sample is not finite.
func PValue[T engine.Value](xs []T, cdf func(float64) float64) float64 {
	if continuous := cdf; T(1)/2 == 0 {
		cdf = func(x float64) float64 { return continuous(math.Floor(x)) } // some round x+1 before they take its floor
	}
	sorted := make([]float64, len(xs))
	for i, x := range xs {
		sorted[i] = float64(x)
	}
	slices.Sort(sorted)
	n := float64(len(xs))
	if span := sorted[0] + sorted[len(xs)-1]; span-span != 0 {
		return 0
	}
	bins := min(200, math.Floor(n/50))
	var levels []float64
	for i := 1.0; i < bins; i++ {
		levels = append(levels, i/bins)
	}
	for p := 0.5 / bins; p*n >= 25; p /= 2 {
		levels = append(levels, p, 1-p)
	}
	slices.Sort(levels)

	var chi2, cells, seen, below float64
	add := func(count, p float64) {
		d := count - seen - n*(p-below)
		chi2, cells, seen, below = chi2+d*d/(n*(p-below)), cells+1, count, p
	}
	for _, level := range levels {
		edge := quantile(cdf, level, sorted[0], sorted[len(xs)-1])
		count, _ := slices.BinarySearch(sorted, math.Nextafter(edge, math.Inf(1)))
		if p := cdf(edge); n*(p-below) >= 20 && n*(1-p) >= 20 {
			add(float64(count), p)
		}
	}
	add(n, 1)
	if cells < 2 {
		return 0
	}
	return distuv.ChiSquared{K: cells - 1}.Survival(chi2)
}

// quantile finds the least x in [lo, hi] with cdf(x) ≥ p, by bisecting the float64s in their order.
func quantile(cdf func(float64) float64, p, lo, hi float64) float64 {
	rank := func(x float64) int64 { return int64(math.Copysign(1, x)) * int64(math.Float64bits(math.Abs(x))) }
	value := func(r int64) float64 { return math.Copysign(math.Float64frombits(uint64(max(r, -r))), float64(r)) }
	a, b := rank(lo), rank(hi)
	for a < b {
		if m := a + int64(uint64(b-a)/2); cdf(value(m)) >= p {
			b = m
		} else {
			a = m + 1
		}
	}
	return value(a)
}

// Fit fails the test unless xs follow the CDF.
func Fit[T engine.Value](t testing.TB, xs []T, cdf func(float64) float64) {
	t.Helper()
	if p := PValue(xs, cdf); !(p >= Alarm) {
		t.Errorf("%d samples do not follow the target: p = %.3g", len(xs), p)
	}
}

// Steps returns the CDF of the integers from first on, with the given weights.
func Steps(first float64, weights []float64) func(float64) float64 {
	sums := make([]float64, len(weights)+1)
	for i, w := range weights {
		sums[i+1] = sums[i] + w
	}
	return func(x float64) float64 {
		return sums[int(min(max(math.Floor(x)-first+1, 0), float64(len(weights))))] / sums[len(weights)]
	}
}

// Integrated returns the CDF of a density on [lo, hi], by the midpoint rule on a million cells.
func Integrated(density func(float64) float64, lo, hi float64) func(float64) float64 {
	const cells = 1 << 20
	sums, step := make([]float64, cells+2), (hi-lo)/cells
	for i := range cells {
		sums[i+1] = sums[i] + density(lo+(float64(i)+0.5)*step)
	}
	return func(x float64) float64 {
		whole, part := math.Modf((min(max(x, lo), hi) - lo) / step)
		return (sums[int(whole)]*(1-part) + sums[int(whole)+1]*part) / sums[cells]
	}
}
