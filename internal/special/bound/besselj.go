package bound

import (
	"math"

	"github.com/winnow/winnow/internal/interval"
	"github.com/winnow/winnow/internal/special"
)

// A Wave bounds J(ν, x), and its derivatives in x.
type Wave struct {
	Value      Interval
	Plain, Log interval.Derivs // of J, and of log|J|
}

func onlyValue(v Interval) Wave { return Wave{v, interval.Unknown(), interval.Unknown()} }

// BesselJ bounds J where it is defined. It knows derivatives only if the order is one number.
func BesselJ(nu, x Interval) Wave {
	switch {
	case IsWhole(nu) && nu.Negative():
		return BesselJ(nu.Neg(), x).times(Parity(nu))
	case x.NonNegative():
		return rightJ(nu, x)
	case !nu.HasInteger():
		return onlyValue(rightJ(nu, x.Max(Interval{})).Value)
	}
	left := rightJ(nu, x.Neg().Meet(nonNegative)).times(Parity(nu))
	left.Plain.First, left.Log.First = left.Plain.First.Neg(), left.Log.First.Neg()
	if x.Negative() {
		return left
	}
	right := rightJ(nu, x.Meet(nonNegative))
	return Wave{left.Value.Hull(right.Value), hull(left.Plain, right.Plain), hull(left.Log, right.Log)}
}

// ValueOfJ is the Value of BesselJ, and quicker at a point.
func ValueOfJ(nu, x Interval) Interval {
	if orders, xs := spanOfOrder(nu), spanOfX(x); orders.isSingle() && xs.isSingle() {
		v, _ := pairAt(orders.lo, xs.lo)
		return v
	}
	return BesselJ(nu, x).Value
}

func (w Wave) times(sign Interval) Wave { return Wave{w.Value.Mul(sign), w.Plain.Scale(sign), w.Log} }

// pairAt bounds J(ν, x) and J(ν+1, x).
func pairAt(nu, x float64) (this, next Interval) {
	p := special.PairJ(nu, x)
	tolerance := float64(0x1p-47 * (math.Abs(nu) + math.Abs(p.Scale) + 64))
	if nu < -1 { // the error is relative to Y
		tolerance /= math.Abs(special.SinPi(nu))
	}
	scale := point(p.Scale).Exp()
	if x <= firstArc(nu) {
		return near(p.This, tolerance).Mul(scale), near(p.Next, tolerance).Mul(scale)
	}
	slack := float64(tolerance * (math.Abs(p.This) + math.Abs(p.Next)))
	return within(p.This, slack).Mul(scale), within(p.Next, slack).Mul(scale)
}

// firstArc is well below the first zero of J, which exceeds both ν and 2·√(ν+1). It is NaN for ν < -1.
func firstArc(nu float64) float64 { return max(nu, 1.8*math.Sqrt(nu+1)) }

// rightJ is BesselJ for x ≥ 0.
func rightJ(nu, x Interval) Wave {
	orders, xs := spanOf(nu, -special.MaxShape, special.MaxShape), spanOf(x, tiny, math.MaxFloat64)
	order := orders.lo
	switch {
	case x.IsZero() && nu.IsZero():
		flat := interval.Derivs{Second: half.Neg()}
		return Wave{one, flat, flat}
	case x.IsZero() && nu.Positive():
		return onlyValue(x)
	case orders.below || xs.above:
		return onlyValue(height(nu, x))
	case !orders.isPoint() || orders.above:
		if order <= 0 || xs.hi > order {
			return onlyValue(height(nu, x))
		}
		// Up to the turning point J is positive, rises with x and falls with the order.
		v, _ := pairAt(order, xs.hi)
		least, _ := pairAt(orders.hi, xs.lo)
		if orders.above || xs.below {
			least = Interval{}
		}
		return onlyValue(v.Hull(least))
	case xs.hi <= firstArc(order):
		return arcJ(order, x, xs)
	case xs.below:
		return onlyValue(leadingJ(order, x).Meet(height(nu, x)))
	}
	w := wavingJ(order, xs.lo, xs.hi)
	w.Log = w.Plain.OfLog(w.Value)
	return w
}

// height bounds J by 1 for ν ≥ 0, and beyond the turning point by the modulus of the Hankel functions.
func height(nu, x Interval) Interval {
	most := nonNegative
	if nu.NonNegative() {
		most = one
	}
	if gap := x.Sub(nu.Abs()); gap.Positive() {
		most = most.Min(twoOverPi.Div(gap.Mul(x.Add(nu.Abs())).Sqrt()).Sqrt())
	}
	return eitherSign(most)
}

// leadingJ bounds J by the first term of its series. The exponential series bounds the others.
func leadingJ(nu float64, x Interval) Interval {
	leastDivisor := nu + 1
	if nu < -1 {
		leastDivisor = math.Abs(nu - math.Round(nu))
	}
	rest := x.Square().Div(point(float64(3.9 * leastDivisor))).Expm1()
	first, _ := pairAt(nu, tiny)
	return first.Mul(x.Div(point(tiny)).Pow(point(nu))).Mul(one.Add(eitherSign(rest)))
}

// arcJ bounds J before its first zero. There ρ = J(ν+1)/(x·J(ν)) is the sum of 2/(j² - x²) over the zeros j, so
// that ρ and the slope of x·ρ both rise.
func arcJ(order float64, x Interval, xs span) (w Wave) {
	nu := point(order)
	at := func(x float64) (value, rho, bend Interval) {
		value, next := pairAt(order, x)
		rho = next.Div(value).Div(point(x))
		if x < 0x1p-30 { // where the ratio may have underflowed
			rho = half.Div(nu.Add(one)).Mul(one.Add(point(x).Square().Mul(between(0, 2)).Div(nu.Add(one))))
		}
		return value, rho, one.Add(rho.Mul(point(x)).Square()).Sub(rho.Mul(two.Mul(nu).Add(one)))
	}
	start, rho, bend := at(xs.lo)
	end := start
	if !xs.isPoint() {
		var lastRho, lastBend Interval
		end, lastRho, lastBend = at(xs.hi)
		rho, bend = rho.Hull(lastRho), bend.Hull(lastBend)
	}
	over := nu.Div(x)
	w.Log = interval.Derivs{First: over.Sub(x.Mul(rho)), Second: over.Div(x).Add(bend).Neg()}

	w.Value = start.Hull(end)
	if rising := max(order, xs.lo); order > 0 && xs.hi > rising { // J rises up to ν, and J/x^ν falls
		w.Value = w.Value.Hull(end.Mul(point(xs.hi).Div(point(rising)).Pow(rho.Mul(point(xs.hi).Square())))).Meet(between(0, 1))
	}
	if xs.below {
		w.Value = w.Value.Mul(nu.Mul(logBelow(x)).Exp())
	}
	w.Plain = w.Log.FromLog(w.Value)
	return w
}

// wavingJ bounds J over [lo, hi] by Bessel's equation, J″ = -J′/x - q·J with q = 1 - ν²/x².
func wavingJ(order, lo, hi float64) Wave {
	nu, x := point(order), between(lo, hi)
	q := one.Sub(nu.Div(x).Square())
	width := point(hi).Sub(point(lo))
	k := point(max(math.Sqrt(upper(q.Abs())), 0x1p-30))
	if !k.Mul(width).AtMost(point(3)) {
		return onlyValue(height(nu, x))
	}
	at := func(x float64) (value, slope Interval) {
		value, next := pairAt(order, x)
		return value, nu.Div(point(x)).Mul(value).Sub(next)
	}
	bend := func(value, slope Interval) Interval { return slope.Div(x).Add(q.Mul(value)).Neg() }
	start, startSlope := at(lo)
	if lo == hi {
		return Wave{Value: start, Plain: interval.Derivs{First: startSlope, Second: bend(start, startSlope)}}
	}
	end, endSlope := at(hi)

	// A first bound: hypot(k·J, J′) grows at a rate of at most |k² - q|/2k. Each round then feeds on the last.
	growth := k.Square().Sub(q).Abs().Div(two.Mul(k)).Mul(width).Exp()
	slope := eitherSign(k.Mul(start).Hypot(startSlope).Mul(growth))
	value := slope.Div(k).Meet(height(nu, x))
	for range 2 {
		second := bend(value, slope)
		slope = slope.Meet(interval.Derivs{First: second.Mul(width), Second: interval.Entire()}.Range(startSlope, endSlope))
		value = value.Meet(interval.Derivs{First: slope.Mul(width), Second: second.Mul(width.Square())}.Range(start, end))
	}
	return Wave{Value: value, Plain: interval.Derivs{First: slope, Second: bend(value, slope)}}
}

func upper(a Interval) float64 {
	_, hi := a.Bounds()
	return hi
}
