package fit

import (
	"fmt"
	"math"
)

// A density is a target as a function of a real variable on a finite range. Outcome k of a discrete
// target becomes a step over [k, k+1), so that one integrator serves for sums too.
type density struct {
	Target
	lo, hi float64 // the range to integrate
	first  float64 // the least and the greatest argument for LogProb
	last   float64
	calls  int
}

// newDensity cuts the support at ±horizon.
func newDensity(t Target, horizon float64) (*density, error) {
	if t.LogProb == nil {
		return nil, fmt.Errorf("%w: it has no density", ErrTarget)
	}
	d := &density{Target: t, first: max(t.Min, -horizon), last: min(t.Max, horizon)}
	d.lo, d.hi = d.first, d.last
	if t.Discrete {
		d.first, d.last = math.Ceil(d.first), math.Floor(d.last)
		d.lo, d.hi = d.first, d.last+1
	}
	if !(d.lo < d.hi) {
		return nil, fmt.Errorf("%w: the support from %g to %g is empty", ErrTarget, t.Min, t.Max)
	}
	return d, nil
}

// snap moves x to the start of its step.
func (d *density) snap(x float64) float64 {
	if d.Discrete {
		return math.Floor(x)
	}
	return x
}

func (d *density) argument(x float64) float64 { return max(d.first, min(d.snap(x), d.last)) }

// log returns the log-density, never NaN.
func (d *density) log(x float64) float64 {
	d.calls++
	if h := d.LogProb(d.argument(x)); !math.IsNaN(h) {
		return h
	}
	return -inf
}

// inRange snaps the points, and returns those in the range as a sorted set. It reuses xs.
func (d *density) inRange(xs []float64) []float64 {
	kept := xs[:0]
	for _, x := range xs {
		if x = d.snap(x); d.lo <= x && x <= d.hi {
			kept = append(kept, x)
		}
	}
	return sortedSet(kept)
}

// middle returns where to halve an interval, if it can be halved.
func (d *density) middle(lo, hi float64) (float64, bool) {
	x := d.snap(lo + (hi-lo)/2)
	return x, lo < x && x < hi
}
