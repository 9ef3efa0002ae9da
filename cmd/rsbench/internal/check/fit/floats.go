package fit

import (
	"math"
	"slices"
	"sort"
)

var inf = math.Inf(1)

func finite(x float64) bool  { return math.Abs(x) <= math.MaxFloat64 }
func next(x float64) float64 { return math.Nextafter(x, inf) }
func prev(x float64) float64 { return math.Nextafter(x, -inf) }

// ordinal numbers the floats in order. Bisecting ordinals ends in 64 steps at any scale.
func ordinal(x float64) uint64 {
	b := math.Float64bits(x)
	if b>>63 == 1 {
		return ^b
	}
	return b | 1<<63
}

func fromOrdinal(n uint64) float64 {
	if n>>63 == 0 {
		return math.Float64frombits(^n)
	}
	return math.Float64frombits(n &^ (1 << 63))
}

// quantile returns the least x with P(X ≤ x) ≥ p.
func quantile(l law, p float64) float64 {
	lo, hi := ordinal(-math.MaxFloat64), ordinal(math.MaxFloat64)
	for lo < hi {
		mid := lo + (hi-lo)/2
		if _, through := l.span(fromOrdinal(mid)); through >= p {
			hi = mid
		} else {
			lo = mid + 1
		}
	}
	return fromOrdinal(lo)
}

// countBelow returns how many of the sorted values are not at least x. NaNs sort first, and count.
func countBelow(sorted []float64, x float64) int { return sort.SearchFloat64s(sorted, x) }

// countThrough is countBelow, with the values equal to x.
func countThrough(sorted []float64, x float64) int {
	return sort.Search(len(sorted), func(i int) bool { return sorted[i] > x })
}

// sortedSet sorts xs in place and drops repeats.
func sortedSet(xs []float64) []float64 {
	slices.Sort(xs)
	return slices.Compact(xs)
}
