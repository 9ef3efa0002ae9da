package bound

import (
	"math"

	"github.com/winnow/winnow/internal/interval"
	"github.com/winnow/winnow/internal/special"
)

// A Tail is one side of a gamma distribution with shape a, or of a beta distribution with shapes a and b.
type Tail struct{ Beta, Upper bool }

// tailTolerance is the relative error assumed of each field of a [special.Tail].
const tailTolerance = 0x1p-40

// minShape is the least shape that package special is asked about.
const minShape = 0x1p-500

// A side bounds the fields of a [special.Tail].
type side struct{ log, rate, excess Interval }

// at bounds the tail at one point, where x is at least tiny. Only the logarithm takes in beyond, which is added
// to that of the smaller tail.
func (t Tail) at(a, b, x float64, beyond Interval) side {
	var p special.Tail
	if t.Beta {
		p = special.BetaTail(a, b, x)
	} else {
		p = special.GammaTail(a, x)
	}
	if math.IsInf(p.Log, -1) {
		if p.Upper == t.Upper {
			return side{log: interval.Entire().Min(point(-huge))}
		}
		return side{}
	}
	s := side{near(p.Log, tailTolerance).Add(beyond), near(p.Rate, tailTolerance), near(p.Excess, tailTolerance)}
	if p.Upper == t.Upper {
		return s
	}
	other := side{log: s.log.Exp().Neg().Log1p().Meet(s.log.Expm1().Neg().Log())}
	other.rate = s.rate.Mul(s.log.Sub(other.log).Exp())
	other.excess = other.rate.Add(s.rate).Sub(s.excess)
	return other
}

// A corner holds a, b and x.
type corner [3]float64

// corners returns the spans of the operands, and the corners where the lower tail is least and greatest.
func (t Tail) corners(a, b, x Interval) (as, bs, xs span, least, most corner) {
	as, xs = spanOf(a, minShape, special.MaxShape), spanOfX(x)
	if t.Beta {
		bs, xs = spanOf(b, minShape, special.MaxShape), spanOf(x, tiny, 1)
		xs.above = false
	}
	return as, bs, xs, corner{as.hi, bs.lo, xs.lo}, corner{as.lo, bs.hi, xs.hi}
}

// Log bounds the logarithm of the tail where it is defined.
func (t Tail) Log(a, b, x Interval) Interval {
	as, bs, xs, least, most := t.corners(a, b, x)
	at := func(c corner) Interval {
		var beyond Interval
		switch {
		case c[2] == tiny && xs.below:
			beyond = point(c[0]).Mul(logBelow(x))
		case c[2] == huge && xs.above:
			beyond = point(huge).Sub(x.Max(point(huge))).Mul(near(1, 0x1p-51))
		}
		return t.at(c[0], c[1], c[2], beyond).log
	}
	log := at(least)
	if most != least {
		log = log.Hull(at(most))
	}
	falls, rises := as.above || bs.below, as.below || bs.above
	if t.Upper {
		falls, rises = rises, falls
	}
	if falls {
		log = andBelow(log)
	}
	if rises {
		log = andAbove(log)
	}
	return log.Min(Interval{})
}

// Rates bounds the derivatives of Log in x.
func (t Tail) Rates(a, b, x Interval) interval.Derivs {
	d := t.cornerRates(a, b, x)
	// A tail is log-concave if the density is, or if it only falls on the way out of the tail.
	if one.AtMost(t.shapeAhead(a, b)) {
		d.Second = d.Second.Min(Interval{})
	}
	return d
}

// shapeAhead is the shape that governs the density at the far end from the tail. Below 1 there is a pole.
func (t Tail) shapeAhead(a, b Interval) Interval {
	switch {
	case t.Upper:
		return a
	case t.Beta:
		return b
	}
	return one
}

func (t Tail) cornerRates(a, b, x Interval) interval.Derivs {
	as, bs, xs, least, most := t.corners(a, b, x)
	if !as.isExact() || !bs.isExact() || !xs.isExact() || t.Beta && xs.hi == 1 {
		d := interval.Derivs{First: nonNegative, Second: interval.Entire()}
		if t.Upper {
			return d.Neg()
		}
		return d
	}
	s := t.at(least[0], least[1], least[2], Interval{})
	if most != least {
		other := t.at(most[0], most[1], most[2], Interval{})
		s.rate, s.excess = s.rate.Hull(other.rate), s.excess.Hull(other.excess)
	}

	// The variable of a special.Tail changes x at the given speed, whose own derivative in x is bend.
	outwards, speed, bend, slope := one, x, one, a.Sub(x)
	if t.Beta {
		speed, bend, slope = x.Mul(one.Sub(x)), one.Sub(two.Mul(x)), a.Mul(one.Sub(x)).Sub(b.Mul(x))
	}
	if t.Upper {
		outwards = one.Neg()
	}
	// The rate is monotonic in every operand. The excess is the mean distance from x within the tail, which is
	// monotonic in x unless a beta has a pole ahead. If it turns, it equals (a+b)·speed/rate there.
	switch {
	case !as.isPoint() || !bs.isPoint():
		s.excess = nonNegative
	case t.Beta && !one.AtMost(t.shapeAhead(a, b)):
		s.excess = s.excess.Hull(a.Add(b).Mul(speed).Div(s.rate))
	}
	s.excess = s.excess.Meet(s.rate.Sub(outwards.Mul(slope)))
	first := s.rate.Div(speed)
	return interval.Derivs{First: outwards.Mul(first), Second: first.Mul(s.excess.Add(outwards.Mul(bend))).Div(speed).Neg()}
}
