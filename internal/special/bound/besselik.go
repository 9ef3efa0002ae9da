package bound

import "github.com/winnow/winnow/internal/interval"

// ScaledK bounds log(K(ν, x)·eˣ) where x > 0.
func ScaledK(nu, x Interval) Interval {
	if x.NonPositive() {
		return interval.Entire()
	}
	return besselK.log(nu.Abs(), x.Meet(nonNegative))
}

// ScaledKRates bounds the derivatives of ScaledK in x > 0.
func ScaledKRates(nu, x Interval) interval.Derivs { return besselK.rates(nu.Abs(), x) }

// ScaledKOrderRates bounds the derivatives of ScaledK in the order, of which K is an even function.
func ScaledKOrderRates(nu, x Interval) OrderRates {
	r := besselK.orderRates(nu.Abs(), x)
	r.First, r.Mixed = r.First.Mul(nu.Sign()), r.Mixed.Mul(nu.Sign())
	return r
}

// isSymmetric reports whether I(ν) is I(|ν|).
func isSymmetric(nu Interval) bool { return nu.NonNegative() || IsWhole(nu) }

// ScaledI bounds log(|I(ν, x)|·e⁻ˣ) and the sign of I, where I is defined.
func ScaledI(nu, x Interval) (log, sign Interval) {
	switch {
	case x.IsZero() && nu.IsZero():
		return x, one
	case x.IsZero() || x.NonPositive() && !nu.HasInteger():
		return interval.Entire(), between(-1, 1)
	case !x.NonNegative() && nu.HasInteger():
		log, sign = besselI.log(nu.Abs(), x.Neg().Meet(nonNegative)).Sub(two.Mul(x.Min(Interval{}))), Parity(nu)
		switch {
		case x.Negative():
			return log, sign
		case x.NonPositive():
			return log, sign.Hull(one)
		}
		rightLog, rightSign := ScaledI(nu, x.Meet(nonNegative))
		return log.Hull(rightLog), sign.Hull(rightSign)
	}
	x = x.Meet(nonNegative)
	log = besselI.log(nu.Abs(), x)
	if isSymmetric(nu) {
		return log, one
	}
	// Take out the larger of the two terms, so that the rest is near 1.
	factor, second := reflection(nu, x)
	byFirst, bySecond := one.Add(factor.Mul(second.Sub(log).Exp())), log.Sub(second).Exp().Add(factor)
	sum := log.Exp().Add(factor.Mul(second.Exp()))
	log = sum.Abs().Log().Meet(log.Add(byFirst.Abs().Log())).Meet(second.Add(bySecond.Abs().Log()))
	if point(-1).AtMost(nu) {
		return log, one
	}
	return log, sum.Sign().Meet(byFirst.Sign()).Meet(bySecond.Sign())
}

// reflection bounds what a negative order adds to the scaled I(|ν|), which is factor·exp(log).
func reflection(nu, x Interval) (factor, log Interval) {
	return twoOverPi.Mul(nu.Neg().Max(Interval{}).SinPi()), besselK.log(nu.Abs(), x).Sub(two.Mul(x))
}

// ScaledIRates bounds the derivatives of ScaledI in x, where I is defined and not zero.
func ScaledIRates(nu, x Interval) interval.Derivs {
	if !x.NonNegative() {
		d := besselI.rates(nu.Abs(), x.Neg().Meet(nonNegative))
		d.First = d.First.Add(two).Neg()
		if x.NonPositive() {
			return d
		}
		return hull(d, ScaledIRates(nu, x.Meet(nonNegative)))
	}
	d := besselI.rates(nu.Abs(), x)
	if isSymmetric(nu) {
		return d
	}
	factor, log := reflection(nu, x)
	e := besselK.rates(nu.Abs(), x)
	e.First = e.First.Sub(two)
	return interval.LogOfSum(one, d, factor.Mul(log.Sub(besselI.log(nu.Abs(), x)).Exp()), e)
}

// ScaledIOrderRates bounds the derivatives of ScaledI in the order. They are known for ν ≥ 0 and x > 0.
func ScaledIOrderRates(nu, x Interval) OrderRates {
	if !nu.NonNegative() {
		return unknownOrderRates()
	}
	return besselI.orderRates(nu, x)
}
