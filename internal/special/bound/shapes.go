package bound

import (
	"math"

	"github.com/winnow/winnow/internal/interval"
	"github.com/winnow/winnow/internal/special"
)

// An OrderRates bounds the derivatives of a logarithm in an order or a shape, and the mixed one in that and x.
type OrderRates struct {
	interval.Derivs
	Mixed Interval
}

func unknownOrderRates() OrderRates { return OrderRates{interval.Unknown(), interval.Entire()} }

// slopeByChord bounds the derivative of f at t, from its chord to next and its curvature in between.
func slopeByChord(f func(float64) Interval, t, next float64, curvature Interval) Interval {
	step := point(next).Sub(point(t))
	return f(next).Sub(f(t)).Div(step).Sub(curvature.Mul(step).Mul(half))
}

// ShapeRates bounds the derivatives of Log in the shape a. They are known if b is one number.
//
// The slope is the mean of log X within the tail less that over all, so it rises with x. The curvature is the
// same difference of variances. If log X has a log-concave density, no tail has more variance than the whole.
func (t Tail) ShapeRates(a, b, x Interval) OrderRates { return t.shapeRates(a, b, x, false) }

// SecondShapeRates is ShapeRates for the shape b of a beta distribution, with log(1-X) in place of log X.
func (t Tail) SecondShapeRates(a, b, x Interval) OrderRates { return t.shapeRates(b, a, x, true) }

func (t Tail) shapeRates(own, other, x Interval, second bool) OrderRates {
	ordered := func(own Interval) (a, b Interval) {
		if second {
			return other, own
		}
		return own, other
	}
	a, b := ordered(own)
	rates := t.Rates(a, b, x)
	if math.IsInf(upper(rates.First.Abs()), 1) || t.Beta && !other.IsPoint() || !spanOf(own, minShape, special.MaxShape).isExact() {
		r := unknownOrderRates()
		if !t.Beta || one.AtMost(other) {
			r.Second = andBelow(Interval{})
		}
		return r
	}
	log := func(own, x Interval) Interval {
		a, b := ordered(own)
		return t.Log(a, b, x)
	}
	moments := func(own Interval) (mean, variance Interval) {
		if !t.Beta {
			return own.Digamma(), own.Trigamma()
		}
		mean, variance = own.DigammaStep(other)
		return mean.Neg(), variance
	}
	curvature := func(own, x Interval) Interval {
		_, variance := moments(own)
		if t.Beta && !one.AtMost(other) {
			return variance.Neg().Hull(variance.Mul(log(own, x).Neg().Expm1()))
		}
		return variance.Neg().Hull(Interval{})
	}

	from, _ := own.Bounds()
	next := math.FMA(0x1p-19, min(from, math.Sqrt(from)), math.Nextafter(from, math.Inf(1)))
	slopeAt := func(x float64) Interval {
		at := func(own float64) Interval { return log(point(own), point(x)) }
		return slopeByChord(at, from, next, curvature(between(from, next), point(x)))
	}
	lo, hi := x.Bounds()
	r := OrderRates{Derivs: interval.Derivs{First: slopeAt(lo), Second: curvature(own, x)}}
	if lo < hi {
		r.First = r.First.Hull(slopeAt(hi))
	}
	r.First = r.First.Add(r.Second.Mul(own.Sub(point(from)).Hull(Interval{})))

	mean, _ := moments(own)
	edge := x.Log()
	if second {
		edge = x.Neg().Log1p()
	}
	r.Mixed = rates.First.Mul(edge.Sub(mean).Sub(r.First))
	return r
}
