package fit

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/mathext"
)

const (
	coarseBins = 48
	fineBins   = 2048

	// The usual 5 is far too few for p-values as small as FalseAlarm.
	leastExpected = 25
)

// ChiSquare is the result of Pearson's test, on bins of equal probability that are halved again and
// again towards either tail.
type ChiSquare struct {
	Statistic float64
	Bins      int
	P         float64
}

func (t *ChiSquare) detail() string { return fmt.Sprintf("%.1f on %d bins", t.Statistic, t.Bins) }

// A cut is the edge of a bin, given by the expected and the observed number of samples to its left.
type cut struct{ expected, observed float64 }

// chiSquare returns nil if the target does not fill two bins.
func chiSquare(l law, sorted []float64, bins int) *ChiSquare {
	n := float64(len(sorted))
	var t ChiSquare
	var last cut
	add := func(c cut) {
		expected, observed := c.expected-last.expected, c.observed-last.observed
		t.Statistic += (observed - expected) * (observed - expected) / expected
		t.Bins++
		last = c
	}
	for _, c := range cuts(l, sorted, min(bins, len(sorted)/(2*leastExpected))) {
		if min(c.expected-last.expected, n-c.expected) >= leastExpected {
			add(c)
		}
	}
	add(cut{n, n})
	if t.Bins < 2 {
		return nil
	}
	t.P = mathext.GammaIncRegComp(float64(t.Bins-1)/2, t.Statistic/2)
	return &t
}

// cuts returns candidate edges in order. They lie at the target's quantiles, not at the samples'.
func cuts(l law, sorted []float64, bins int) []cut {
	n, width := float64(len(sorted)), 1/float64(bins)
	var levels []float64
	for i := 1; i < bins; i++ {
		levels = append(levels, float64(i)*width)
	}
	for p := width / 2; n*p >= leastExpected; p /= 2 {
		levels = append(levels, p, 1-p)
	}

	var all []cut
	for _, p := range levels {
		x := quantile(l, p)
		below, through := l.span(x)
		count := float64(countThrough(sorted, x))
		if l.discrete() {
			// Cutting on both sides gives a heavy outcome a bin to itself.
			all = append(all, cut{n * below, float64(countBelow(sorted, x))}, cut{n * through, count})
		} else if n*(through-below) <= math.Sqrt(n*min(width, p, 1-p))/2 {
			// Otherwise floats are so sparse here that the way of rounding would show in the count.
			all = append(all, cut{n * (below + through) / 2, count})
		}
	}
	slices.SortFunc(all, func(a, b cut) int { return cmp.Compare(a.expected, b.expected) })
	return all
}
