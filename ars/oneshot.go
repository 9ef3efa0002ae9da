package ars

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"

	"github.com/winnow/winnow/engine"
)

// OneShot draws single samples, each from a new log-concave density, as a Gibbs sampler does. It starts no
// goroutine, and allocates only while its buffers grow in the first draws. The zero value is ready to use. Keep
// it to one goroutine, and do not copy it after use.
type OneShot struct {
	// Scale is a guess at the standard deviation of the densities; zero means 1. A poor guess costs
	// evaluations, not accuracy. Draws are quickest with a slope, and a mode within Scale of the hint.
	Scale float64

	density density
	hull    concave
	work    engine.Block
}

// Draw returns one sample of the density exp(logProb) on the whole line. The derivative of logProb, slope,
// may be nil. The hint is a guess at the mode, such as the chain's current value.
func (g *OneShot) Draw(src rand.Source, logProb, slope func(float64) float64, hint float64) (float64, error) {
	return g.DrawWithin(src, logProb, slope, hint, math.Inf(-1), math.Inf(1))
}

// DrawWithin is [OneShot.Draw] on the support [lo, hi], which must hold the hint.
func (g *OneShot) DrawWithin(src rand.Source, logProb, slope func(float64) float64, hint, lo, hi float64) (float64, error) {
	scale := cmp.Or(g.Scale, 1)
	switch {
	case src == nil || logProb == nil:
		return 0, invalid("the source or the log-density is nil")
	case !(lo < hi && lo <= hint && hint <= hi && finite(hint)):
		return 0, invalid(fmt.Sprintf("the hint %v is not within a support from %v to %v", hint, lo, hi))
	case !(scale > 0 && finite(scale)):
		return 0, invalid(fmt.Sprintf("the scale %v is not positive and finite", scale))
	}
	g.density = density{logProb: logProb, slope: slope, lo: lo, hi: hi, guarantee: engine.Assumed}
	c := &g.hull
	c.density = &g.density

	// Two tangents close a hull; secants need a third point.
	hints := [...]float64{hint - min(scale, (hint-lo)/2), hint + min(scale, (hi-hint)/2), hint}
	count := len(hints)
	if slope != nil {
		count--
	}
	if err := c.start(&g.work, scale, hints[:count]...); err != nil {
		return 0, err
	}
	if x, ok, err := c.drawUnderTent(&g.work, src); ok || err != nil {
		return x, err
	}
	// A tail that hardly falls would send a proposal so far out that the density might overflow.
	if c.rebuild(g.work.Kernel); !(c.total < 16*scale) {
		if err := c.refine(&g.work, roughGap); err != nil {
			return 0, err
		}
	}
	x, err := c.draw(&g.work, src, true)
	if err == nil {
		err = c.unresolved().check(defaultLimits)
	}
	if err != nil {
		return 0, err
	}
	return x, nil
}

// Evaluations returns the number of times that all draws together have called a log-density.
func (g *OneShot) Evaluations() uint64 { return g.work.Counters.Evaluations }
