package fit

import (
	"math"
	"slices"
	"sort"

	"gonum.org/v1/gonum/mathext"
)

// A tally has, for a row of bins, the samples in each and the target's mass, which may be known only roughly.
type tally struct{ observed, mass, variance []float64 }

func newTally(bins int) tally {
	return tally{make([]float64, bins), make([]float64, bins), make([]float64, bins)}
}

// addPair adds two independent points of the same law, each of which stands for a mass in a bin.
func (t *tally) addPair(i, j int, a, b float64) {
	t.mass[i] += a
	t.mass[j] += b
	if i == j {
		t.variance[i] += (a - b) * (a - b)
	} else {
		t.variance[i] += a * a
		t.variance[j] += b * b
	}
}

func (t *tally) merge(other tally) {
	for i := range t.mass {
		t.mass[i] += other.mass[i]
		t.variance[i] += other.variance[i]
	}
}

func sum(xs []float64) (total float64) {
	for _, x := range xs {
		total += x
	}
	return total
}

// test joins neighbours into about so many bins, and compares them by the likelihood ratio, in which the
// variance of a mass adds to that of its count. It returns nil if the samples do not fill two bins.
func (t *tally) test(bins int) *ChiSquare {
	n := sum(t.observed)
	scale, least := n/sum(t.mass), max(leastExpected, 0.9*n/float64(bins))
	var result ChiSquare
	var observed, expected, variance float64
	left := n
	for i, mass := range t.mass {
		observed, expected, variance = observed+t.observed[i], expected+scale*mass, variance+scale*scale*t.variance[i]
		left -= scale * mass
		// Many samples where none are expected must not vanish in a neighbour.
		full := expected >= least && left >= leastExpected || observed >= 2*least
		if (full || i == len(t.mass)-1) && observed+expected > 0 {
			deviance := expected - observed
			if observed > 0 {
				deviance += observed * math.Log(observed/max(expected, 1e-3))
			}
			result.Statistic += 2 * max(0, deviance) / (1 + variance/max(expected, 1e-3))
			result.Bins++
			observed, expected, variance = 0, 0, 0
		}
	}
	if result.Bins < 2 {
		return nil
	}
	result.P = mathext.GammaIncRegComp(float64(result.Bins-1)/2, result.Statistic/2)
	return &result
}

// edges divide a line into bins. Each belongs to the bin on its left.
type edges []float64

func (e edges) bin(x float64) int { return sort.SearchFloat64s(e, x) }

// quantileEdges sorts the values, and cuts between them into even bins that are halved towards either tail. It
// also returns the count in each bin.
func quantileEdges(values []float64) (edges, []float64) {
	slices.Sort(values)
	n := len(values)
	step := max(n/coarseBins, 4*leastExpected)
	var e edges
	cut := func(rank int) {
		// Values that differ by rounding alone must stay together.
		if x := values[rank]; finite(x) && values[min(rank+leastExpected, n-1)]-values[rank-leastExpected] > 1e-13*math.Abs(x) {
			e = append(e, x)
		}
	}
	for rank := step; rank <= n-step; rank += step {
		cut(rank)
	}
	for rank := step / 2; rank >= 4*leastExpected; rank /= 2 {
		cut(rank)
		cut(n - rank)
	}
	e = sortedSet(e)
	counts, before := make([]float64, len(e)+1), 0
	for i, x := range e {
		through := countThrough(values, x)
		counts[i], before = float64(through-before), through
	}
	counts[len(e)] = float64(n - before)
	return e, counts
}
