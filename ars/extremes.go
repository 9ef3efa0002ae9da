package ars

import (
	"math"

	"github.com/winnow/winnow/engine"
	"github.com/winnow/winnow/kernels"
)

// Bounds end where float64 does: one ulp from a pole, and at the largest number. What lies further is
// extrapolated as a power law.

// poleReach is how many ulps from a pole are left to its power law. Further out, the density changes so little
// from one float64 to the next that its values describe it.
const poleReach = 256

// leastPower is the least exponent of a power law's mass that counts as convergent rather than as rounding.
const leastPower = 1e-9

// A pole has the mass exp(logScale)·dᵖᵒʷᵉʳ within a distance d of x, on one side.
type pole struct {
	x, side         float64 // side is +1 if the mass lies to the right, and -1 if to the left
	ulp, reach      float64
	logScale, power float64
}

func (p *pole) logMass(distance float64) float64 {
	return p.logScale + float64(p.power*kernels.Log(distance))
}

// place turns a uniform into a draw by inversion. The result can round to the pole itself.
func (p *pole) place(u float64) float64 {
	return p.x + float64(p.side*float64(p.reach*kernels.Exp(kernels.Log(u)/p.power)))
}

// fitPole describes the unbounded cell between the neighbours lo and hi.
func (c *cells) fitPole(lo, hi float64) (pole, error) {
	value := func(x float64) float64 {
		if x < c.lo || x > c.hi {
			return math.NaN()
		}
		c.work.Counters.Evaluations++
		return c.logProb(x)
	}
	// The pole is at the end of the support if the cell touches that, and otherwise at the end with the higher value.
	p := pole{x: lo, side: +1, ulp: hi - lo, reach: hi - lo}
	if atLo, atHi := value(lo), value(hi); hi == c.hi || lo > c.lo && finite(atLo) && !(finite(atHi) && atHi < atLo) {
		p.x, p.side = hi, -1
	}
	near, far := p.x+float64(p.side*0x1p10*p.ulp), p.x+float64(p.side*0x1p20*p.ulp)
	logNear, logFar, atNear := kernels.Log(math.Abs(near-p.x)), kernels.Log(math.Abs(far-p.x)), value(near)
	p.power = 1 + (value(far)-atNear)/(logFar-logNear)
	switch {
	case math.IsInf(atNear, -1): // only the bound is infinite, as for exp(-1/x)/x
		p.power = 1
	case !finite(p.power):
		return p, errLoose(p.x)
	case p.power < leastPower:
		return p, fault(engine.ErrDivergent, p.x, "the density has a pole here that is too strong to integrate: keep the support away from it")
	}
	p.logScale = atNear + float64((1-p.power)*logNear) - kernels.Log(p.power)
	return p, nil
}

// cutOutPoles replaces each unbounded cell, and those right next to it, by a pole. The cells are in order.
func (c *cells) cutOutPoles(all []*cell) (kept []*cell, poles []pole, err error) {
	gone := make([]bool, len(all))
	for i, n := range all {
		if !math.IsInf(n.upper, 1) {
			continue
		}
		p, err := c.fitPole(n.Lo, n.Hi)
		if err != nil {
			return nil, nil, err
		}
		gone[i] = true
		for j := i + int(p.side); j >= 0 && j < len(all) && !gone[j] && finite(all[j].upper); j += int(p.side) {
			lo, hi := math.Abs(all[j].Lo-p.x), math.Abs(all[j].Hi-p.x)
			if min(lo, hi) != p.reach || max(lo, hi) > poleReach*p.ulp {
				break
			}
			gone[j], p.reach = true, max(lo, hi)
		}
		poles = append(poles, p)
	}
	for i, n := range all {
		if !gone[i] {
			kept = append(kept, n)
		}
	}
	return kept, poles, nil
}

// massBeyond returns the logarithm of the mass beyond one end of the range.
func (c *cells) massBeyond(end float64) (float64, error) {
	none := math.Inf(-1)
	if !(c.lo < end && end < c.hi) {
		return none, nil
	}
	// The highest value over a stretch is not misled by a tail that oscillates.
	highest := func(x float64) float64 {
		inner := min(max(math.Floor(x*(1-0x1p-10)), c.lo), c.hi)
		return c.enclose(min(x, inner), max(x, inner)).Max
	}
	inner := min(max(math.Floor(end*0x1p-16), c.lo), c.hi)
	atEnd := highest(end)
	if atEnd < -1e15 {
		return none, nil
	}
	logEnd := kernels.Log(math.Abs(end))
	power := (highest(inner)-atEnd)/(logEnd-kernels.Log(math.Abs(inner))) - 1
	if power >= leastPower {
		return atEnd + logEnd - kernels.Log(power), nil
	}
	switch e := c.enclose(end, end); {
	case e.Negative || c.prob != nil && c.prob(end) < 0:
		return 0, errNegative(end)
	case e.Min > 0 || e.Max-e.Min < 1:
		return 0, c.errTail(end)
	}
	return 0, fault(engine.ErrUnresolved, end, "either its integral diverges, or its terms cancel too much to bound this tail: bound the support")
}
