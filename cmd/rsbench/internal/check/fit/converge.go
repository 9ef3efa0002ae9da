package fit

import (
	"cmp"
	"fmt"
	"math"
	"slices"
)

// A density that stops beyond overflowsFrom is taken to have overflowed, not to have ended.
const overflowsFrom = 0x1p100

func infiniteAt(x float64) error {
	return fmt.Errorf("%w: the density is infinite at x = %g", ErrDiverges, x)
}

// diverges returns an error if the mass is not finite.
func (c *curve) diverges() error {
	for _, cell := range c.cells {
		if !cell.infinite {
			continue
		}
		// A sliver with no mass beside it comes from cancellation, as in x³/(exp(x)-1) near zero.
		w := cell.hi - cell.lo
		if c.Discrete || w > 1e-6*c.spread || c.cdf(cell.hi+2*w)-c.cdf(cell.lo-2*w) > 1e-5 {
			return infiniteAt(cell.lo)
		}
	}
	for _, side := range []float64{-1, 1} {
		if c.unsettled(side, func(c *cell) float64 { return c.logMass }) > 1e-9 {
			return fmt.Errorf("%w towards %g, or converges too slowly for float64; give a bound on that side",
				ErrDiverges, side*inf)
		}
	}
	return nil
}

// unsettled returns the share of a sum over the cells that comes from the last two octaves in which
// an endless tail could be evaluated. That share is next to nothing if the integral converges.
func (c *curve) unsettled(side float64, logTerm func(*cell) float64) float64 {
	reach, largest := 0.0, -inf
	for i := range c.cells {
		if cell := &c.cells[i]; cell.logMass > -inf {
			reach = max(reach, side*cell.lo, side*cell.hi)
			largest = max(largest, logTerm(cell))
		}
	}
	bound, end := c.Max, c.last
	if side < 0 {
		bound, end = -c.Min, -c.first
	}
	if bound < end+1 || bound == end || reach < min(end, overflowsFrom) || largest == -inf {
		return 0
	}
	var last, total float64
	for i := range c.cells {
		cell := &c.cells[i]
		term := math.Exp(logTerm(cell) - largest)
		total += term
		if side*cell.mean > reach/4 {
			last += term
		}
	}
	return last / total
}

// rough returns an error if the error of the CDF could sway a test of n samples.
func (c *curve) rough(n int) error {
	if c.uncertainty <= min(1e-3, 0.3/math.Sqrt(float64(n))) {
		return nil
	}
	worst := slices.MaxFunc(c.cells, func(a, b cell) int { return cmp.Compare(a.logError, b.logError) })
	return fmt.Errorf("%w for %d samples: the error is about %.1g, most of all near x = %g, "+
		"where it may have a pole or vary too fast", ErrRough, n, c.uncertainty, worst.lo)
}
