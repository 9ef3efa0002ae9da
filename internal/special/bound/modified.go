package bound

import (
	"math"

	"github.com/winnow/winnow/internal/interval"
	"github.com/winnow/winnow/internal/special"
	"github.com/winnow/winnow/kernels"
)

// A modified Bessel function is I or K, for an order ν ≥ 0 and x ≥ 0. Let g be its logarithm less sign·x.
type modified struct {
	sign Interval
	at   func(nu, x float64) (log, ratio float64)
}

var (
	besselI = modified{one, special.ScaledI}
	besselK = modified{one.Neg(), special.ScaledK}
)

// The errors assumed of a scaled logarithm, relative to its size or to 1, and of a ratio.
const logTolerance, ratioTolerance = 0x1p-45, 0x1p-42

func (m modified) logAt(nu, x float64) Interval {
	v, _ := m.at(nu, x)
	return within(v, float64(max(math.Abs(v), 1)*logTolerance))
}

func (m modified) ratioAt(nu, x float64) Interval {
	_, r := m.at(nu, x)
	return near(r, ratioTolerance).Meet(nonNegative)
}

// outside bounds what g adds to its value at the nearest x that is served.
func (m modified) outside(nu float64, x Interval, xs span) (change Interval) {
	if xs.below {
		slope := point(nu)
		if m.sign.Negative() {
			slope = slope.Add(m.ratioAt(nu, tiny).Mul(between(0, tiny))).Neg()
		}
		change = slope.Mul(logBelow(x))
	}
	if xs.above {
		change = change.Add(near(-0.5, 0x1p-51).Mul(x.Max(point(huge)).Div(point(huge)).Log()))
	}
	return change
}

// logOver bounds g for one order. For K it falls. For I it rises up to ν²/2 + ν and falls from ν² + ν, and in
// between its slope in log x is at most 1 in size: all three follow from Amos's bounds on the ratio.
func (m modified) logOver(nu float64, x Interval, xs span) Interval {
	g := m.logAt(nu, xs.lo)
	if !xs.isPoint() {
		g = g.Hull(m.logAt(nu, xs.hi))
	}
	if from, to := max(xs.lo, nu*math.FMA(nu, 0.49, 0.99)), min(xs.hi, 1.01*nu*(nu+1)); m.sign.Positive() && from < to {
		g = g.Hull(m.logAt(nu, to).Add(within(0, kernels.Log(to/from)+0x1p-50)))
	}
	return g.Add(m.outside(nu, x, xs))
}

// log bounds g, which falls with the order for I and rises for K.
func (m modified) log(nu, x Interval) Interval {
	most := point(special.MaxShape)
	if most.AtMost(nu) {
		return m.debyeLog(nu, x)
	}
	orders, xs := spanOfOrder(nu), spanOfX(x)
	g := m.logOver(orders.lo, x, xs)
	if !orders.isPoint() {
		g = g.Hull(m.logOver(orders.hi, x, xs))
	}
	if orders.above {
		g = g.Hull(m.debyeLog(nu.Max(most), x))
	}
	return g
}

// debyeLog bounds g by the first term of Debye's expansion, for orders so large that the others are lost in rounding.
func (m modified) debyeLog(nu, x Interval) Interval {
	t := x.Div(nu)
	exponent := nu.Mul(one.Div(one.Hypot(t).Add(t)).Sub(nu.Div(x).Asinh()))
	rest := near(math.Pi, 0x1p-50).Log().Mul(m.sign).Add(two.Mul(nu.Hypot(x)).Log())
	return m.sign.Mul(exponent).Sub(half.Mul(rest))
}

// ratios bounds w = x·r, ρ = r/x and υ = w′/x, where r is the ratio that package special returns. As ρ is a sum
// or integral of terms c/(x²+t) with c, t ≥ 0, both ρ and υ fall with x, while w and υ·x⁴ rise. All but υ fall with ν.
func (m modified) ratios(nu, x Interval) (rho, upsilon Interval) {
	orders, xs := spanOfOrder(nu), spanOfX(x)
	left, right := point(xs.lo), point(xs.hi)
	mostLeft := m.ratioAt(orders.lo, xs.lo)
	leastRight := mostLeft
	if !xs.isPoint() || !orders.isPoint() {
		leastRight = m.ratioAt(orders.hi, xs.hi)
	}
	rho = mostLeft.Div(left).Hull(leastRight.Div(right))
	if xs.above || orders.above {
		rho = rho.Hull(Interval{})
	}
	if xs.below {
		rho = andAbove(rho)
	}
	if m.sign.Positive() {
		rho = rho.Meet(andBelow(half.Div(nu.Add(one))))
	}
	upsilon = rho.Mul(between(0, 2))
	if !xs.isExact() || orders.above {
		return rho, upsilon
	}
	// The ratio obeys a Riccati equation.
	riccati := func(r, x Interval) Interval {
		return one.Sub(r.Mul(r.Add(two.Mul(nu).Div(x)))).Mul(m.sign)
	}
	if orders.isPoint() {
		return rho, upsilon.Meet(riccati(mostLeft, left).Hull(riccati(leastRight, right)))
	}
	return rho, upsilon.Meet(riccati(rho.Mul(x), x))
}

// rates bounds the derivatives of g in x.
func (m modified) rates(nu, x Interval) interval.Derivs {
	d := m.ratioRates(nu, x)
	if s := nu.Hypot(x); point(debyeFrom).AtMost(s) {
		return d.Meet(m.debyeRates(nu, x, s))
	}
	return d
}

func (m modified) ratioRates(nu, x Interval) interval.Derivs {
	if nu.IsZero() && x.IsZero() {
		return interval.Derivs{First: one.Neg(), Second: half}
	}
	rho, upsilon := m.ratios(nu, x)
	over := nu.Div(x)
	return interval.Derivs{First: over.Add(x.Mul(rho)).Sub(one), Second: upsilon.Sub(rho).Sub(over.Div(x))}.Scale(m.sign)
}

// debyeFrom is the s = √(ν²+x²) from which debyeRates holds.
const debyeFrom = 12

// debyeRates avoids the cancellation in ratioRates, which grows with x. By Debye's expansion the slope of the unscaled
// logarithm in log x is sign·(s + e), where e = c²·(k/s - sign/2), c = x/s, and k is within 2/s of (4 - 5c²)/8.
// The second derivative follows from Bessel's equation.
func (m modified) debyeRates(nu, x, s Interval) interval.Derivs {
	cSquared, nuSquared := one.Div(one.Add(nu.Div(x).Square())), nu.Square()
	k := half.Sub(cSquared.Mul(point(0.625))).Add(between(-2, 2).Div(s))
	e := cSquared.Mul(k.Div(s).Sub(m.sign.Mul(half)))
	bend := m.sign.Mul(nuSquared.Div(s).Add(e)).Add(two.Mul(cSquared).Mul(k)).Add(e.Square())
	return interval.Derivs{
		First:  m.sign.Mul(nuSquared.Div(s.Add(x)).Add(e)).Div(x),
		Second: bend.Div(x.Square()).Neg(),
	}
}

// orderRates uses that log I is concave in the order and log K convex, so that chords bound the slopes. The
// curvature of log I is at least -E[ψ′(ν+k+1)] over the terms k of its series, and that of log K at most
// E[1/(x·cosh t)] over its integral, by the inequality of Brascamp and Lieb. Both means are bounded by ρ.
func (m modified) orderRates(nu, x Interval) OrderRates {
	orders, xs := spanOfOrder(nu), spanOfX(x)
	if !xs.isExact() || orders.above {
		r := unknownOrderRates()
		r.Second = m.sign.Neg().Mul(nonNegative)
		return r
	}
	curvature := func(nu, x Interval) Interval {
		rho, _ := m.ratios(nu, x)
		most := two.Mul(rho)
		if m.sign.Negative() {
			return most.Min(one.Div(x)).Hull(Interval{})
		}
		return most.Mul(one.Add(one.Div(nu.Add(one)))).Hull(Interval{}).Neg()
	}
	slopeAt := func(nu, x float64) Interval {
		next := math.FMA(0x1p-22, nu+1, nu) + float64(0x1p-22*min(math.Sqrt(x), 0x1p50))
		at := func(nu float64) Interval { return m.logAt(nu, x) }
		return slopeByChord(at, nu, next, curvature(between(nu, next), point(x)))
	}
	// The slope moves one way with the order, and the other way with x.
	first := slopeAt(orders.lo, xs.hi).Hull(slopeAt(orders.hi, xs.lo))
	return OrderRates{interval.Derivs{First: first, Second: curvature(nu, x)}, m.sign.Mul(between(0, 1)).Div(x)}
}
