package fit

import (
	"fmt"
	"math"
	"sort"
)

// A curve is the CDF of a density.
type curve struct {
	*density
	cells       []cell
	before      []float64 // the probability left of each cell, and then 1
	logMass     float64
	uncertainty float64 // the estimated error of the CDF
	spread      float64 // the interquartile range
}

func newCurve(d *density, cells []cell) (*curve, error) {
	heaviest := -inf
	for i := range cells {
		heaviest = max(heaviest, cells[i].logMass)
	}
	if heaviest == -inf {
		for _, c := range cells {
			if c.infinite {
				return nil, infiniteAt(c.lo)
			}
		}
		return nil, fmt.Errorf("%w; if its support is narrow, give the bounds", ErrNoMass)
	}
	c := &curve{density: d, cells: cells, before: make([]float64, len(cells)+1)}
	var total, squares float64
	for i := range cells {
		total += math.Exp(cells[i].logMass - heaviest)
		// The cells that stay inexact are noisy or undersampled, so their errors are independent.
		squares += math.Exp(2 * (cells[i].logError - heaviest))
		c.before[i+1] = total
	}
	for i := range c.before {
		c.before[i] /= total
	}
	c.logMass, c.uncertainty = heaviest+math.Log(total), math.Sqrt(squares)/total
	c.spread = quantile(c, 0.75) - quantile(c, 0.25)
	return c, nil
}

// cdf returns the probability left of x.
func (c *curve) cdf(x float64) float64 {
	switch {
	case x <= c.lo:
		return 0
	case x >= c.hi:
		return 1
	}
	i := sort.Search(len(c.cells), func(i int) bool { return c.cells[i].hi > x })
	return min(1, c.before[i]+(c.before[i+1]-c.before[i])*c.cells[i].share(x))
}

func (c *curve) span(x float64) (below, through float64) {
	if c.Discrete && math.Abs(x) < 0x1p53 {
		return c.cdf(math.Ceil(x)), c.cdf(math.Floor(x) + 1)
	}
	return c.cdf(prev(x)), c.cdf(next(x))
}

func (c *curve) discrete() bool { return c.Discrete }

func (c *curve) classify(x float64) standing {
	if x < c.Min || x > c.Max || x != c.snap(x) {
		return outside
	}
	if c.log(x) > -inf {
		return possible
	}
	if !c.Discrete {
		// Rounding can put a right sample on a zero of the density, and cancellation can widen the
		// zero, as it does for (1-cos x)/x² within 1e-8 of the origin.
		margin := 1e-7 * c.spread
		for _, near := range [...]float64{prev(x), next(x), x - margin, x + margin} {
			if c.log(near) > -inf {
				return possible
			}
		}
	}
	return massless
}
