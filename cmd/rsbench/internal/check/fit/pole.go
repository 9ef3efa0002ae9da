package fit

import (
	"fmt"
	"math"
)

const (
	poleFloats = 1 << 12 // the width of a pole's cell; nearer than that, rounding would distort the nodes
	poleLever  = 1 << 8  // the ratio of the two distances from which the power is measured
	leastPower = 1e-6    // a smaller power cannot be told from the zero of 1/x
)

// poles returns, in order, a cell for each side of each anchor at which the density rises without
// bound. Quadrature cannot do this: a sixth of the mass of (1-x)^-0.95 is within one float of 1.
func (d *density) poles(anchors []float64) ([]cell, error) {
	if d.Discrete {
		return nil, nil
	}
	var cells []cell
	for _, at := range anchors {
		reach := max(poleFloats*(next(math.Abs(at))-math.Abs(at)), math.Ldexp(1, leastExponent))
		for _, step := range []float64{-reach, reach} {
			near, far := at+step, at+step*poleLever
			if far < d.lo || far > d.hi {
				continue
			}
			h := d.log(near)
			power := 1 + (d.log(far)-h)/math.Log(poleLever)
			if !finite(power) || power > 0.999 {
				continue
			}
			least := leastPower
			if top := d.log(at); finite(top) {
				// A pole between two floats, like tan's, is told from a narrow peak by its steady power.
				inner := 1 + (h-d.log(at+step/16))/math.Log(16)
				if !(top > h && math.Abs(inner-power) < 0.01) {
					continue
				}
				least = 1.0 / poleFloats // The distances are uncertain by one float.
			}
			if power < least {
				return nil, fmt.Errorf("%w at the pole at x = %g", ErrDiverges, at)
			}
			c := cell{
				lo: min(at, near), hi: max(at, near), mean: at + step*power/(1+power),
				logMass: h + math.Log(reach/power), logError: -inf, power: math.Copysign(power, step),
			}
			if len(cells) == 0 || cells[len(cells)-1].hi <= c.lo {
				cells = append(cells, c)
			}
		}
	}
	return cells, nil
}
