package dist

import (
	"fmt"
	"slices"

	"github.com/winnow/winnow/engine"
	"github.com/winnow/winnow/internal/alias"
	"github.com/winnow/winnow/internal/fault"
)

// NewHistogram returns the density that spreads counts[i] evenly from edges[i] to edges[i+1]. The edges are finite
// and sorted, upwards or downwards. The counts are masses, not densities: finite, not negative, and not necessarily
// whole. [Within] truncates the histogram. The slices are not kept.
func NewHistogram(edges, counts []float64, options ...Option) (*Curve, error) {
	if len(edges) != len(counts)+1 {
		return nil, invalid(fmt.Sprintf("a histogram needs one edge more than it has counts, not %d for %d", len(edges), len(counts)))
	}
	return newHistogram(slices.Clone(edges), slices.Clone(counts), options)
}

func newHistogram(edges, counts []float64, options []Option) (*Curve, error) {
	c, err := newCurve(steps, edges, counts, "count")
	if err != nil {
		return nil, err
	}
	for i, count := range counts {
		if count > 0 && edges[i] == edges[i+1] {
			return nil, fault.At(engine.ErrArgument, edges[i], "a bin has a count but no width: give it a width, or mix the histogram with NewLines")
		}
	}
	return c.finish(options)
}

// NewBins is [NewHistogram] for bins from lo[i] to hi[i], which may leave gaps. They are in ascending order and do
// not overlap.
func NewBins(lo, hi, counts []float64, options ...Option) (*Curve, error) {
	if len(lo) != len(counts) || len(hi) != len(counts) || len(counts) == 0 {
		return nil, invalid(fmt.Sprintf("there must be a bin, and a low and a high edge for each count, not %d and %d for %d", len(lo), len(hi), len(counts)))
	}
	edges, masses := append(make([]float64, 0, len(lo)+1), lo[0]), make([]float64, 0, len(lo))
	for i, count := range counts {
		end := edges[len(edges)-1]
		switch {
		case !(isFinite(lo[i]) && isFinite(hi[i]) && lo[i] <= hi[i]):
			return nil, invalid(fmt.Sprintf("bin number %d, from %v to %v, is unbounded or reversed", i, lo[i], hi[i]))
		case alias.Fault(count) != nil:
			return nil, fault.At(alias.Fault(count), lo[i], fmt.Sprintf("count number %d is %v", i, count))
		case lo[i] < end:
			return nil, fault.At(engine.ErrArgument, lo[i], fmt.Sprintf("bin number %d starts before the one before it ends", i))
		case lo[i] > end:
			edges, masses = append(edges, lo[i]), append(masses, 0)
		}
		edges, masses = append(edges, hi[i]), append(masses, count)
	}
	return newHistogram(edges, masses, options)
}
