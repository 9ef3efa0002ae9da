package op

import (
	"github.com/winnow/winnow/internal/interval"
	"github.com/winnow/winnow/internal/interval/taylor"
	"github.com/winnow/winnow/internal/special"
	"github.com/winnow/winnow/internal/special/bound"
)

// The logarithmic forms of I and K keep the exponential apart, so that it can cancel against another.

var _ = define(Func{
	Name: "besseli", Arity: 2,
	Value:      valueOfTwo(special.BesselI),
	Derivative: [3]string{1: "(besseli(a-1,b)+besseli(a+1,b))/2"},
	Bound: func(nu, x, _ Interval) (Interval, Domain) {
		if vanishesAtZero(nu) && x.IsZero() {
			return x, Everywhere
		}
		log, sign := bound.ScaledI(nu, x)
		return log.Add(x).Exp().Mul(sign), firstKindDomain(nu, x)
	},
	Germ: besselGerm(one),
	Log:  "b+logscaledi(a,b)",
	Sign: "besselisign(a,b)",
	Case: func(a, _, _ Known) string { return onlyIf(a.Whole && a.Varies, "besseli(abs(a),b)") },
}.withLogRates(logIRates).withLogPartials(func(_, nu, x, _ Interval) Partials {
	return withOrder(bound.ScaledIOrderRates(nu, x), logIRates(nu, x, x))
}))

func logIRates(nu, x, _ Interval) interval.Derivs {
	return bound.ScaledIRates(nu, x).Add(interval.Derivs{First: one})
}

var _ = define(Func{
	Name: "logscaledi", Arity: 2, Hidden: true,
	Value: func(nu, x, _ float64) float64 {
		log, _ := special.SignedScaledI(nu, x)
		return log
	},
	Derivative: [3]string{1: "(besselisign(a-1,b)*exp(logscaledi(a-1,b)-v)+besselisign(a+1,b)*exp(logscaledi(a+1,b)-v))/(2*besselisign(a,b))-1"},
	Bound: func(nu, x, _ Interval) (Interval, Domain) {
		log, sign := bound.ScaledI(nu, x)
		nonZero := DomainIf(nu.IsZero() || !x.HasZero() && (!sign.HasZero() || bound.IsWhole(nu)), x.IsZero() && !nu.HasZero())
		return log, max(firstKindDomain(nu, x), nonZero)
	},
	Rates: func(_, nu, x, _ Interval) (first, second Interval) { return ratesOf(bound.ScaledIRates(nu, x)) },
	Partials: func(_, nu, x, _ Interval) Partials {
		return withOrder(bound.ScaledIOrderRates(nu, x), bound.ScaledIRates(nu, x))
	},
})

var _ = staircase(Func{
	Name: "besselisign", Arity: 2, Hidden: true,
	Value: func(nu, x, _ float64) float64 {
		if nu > -1 && x >= 0 {
			return 1
		}
		_, sign := special.SignedScaledI(nu, x)
		return sign
	},
	Bound: func(nu, x, _ Interval) (Interval, Domain) {
		if one.Neg().AtMost(nu) && (x.NonNegative() || !nu.HasInteger()) {
			return one, Everywhere
		}
		_, sign := bound.ScaledI(nu, x)
		return sign, Everywhere
	},
})

var _ = define(Func{
	Name: "besselk", Arity: 2, NonNegative: true,
	Value:      valueOfTwo(special.BesselK),
	Derivative: [3]string{1: "-(besselk(a-1,b)+besselk(a+1,b))/2"},
	Bound: func(nu, x, _ Interval) (Interval, Domain) {
		return bound.ScaledK(nu, x).Sub(x.Max(Interval{})).Exp(), DomainIf(x.Positive(), x.NonPositive())
	},
	Log: "logscaledk(a,b)-b",
}.withLogRates(logKRates).withLogPartials(func(_, nu, x, _ Interval) Partials {
	return withOrder(bound.ScaledKOrderRates(nu, x), logKRates(nu, x, x))
}))

func logKRates(nu, x, _ Interval) interval.Derivs {
	return bound.ScaledKRates(nu, x).Add(interval.Derivs{First: one.Neg()})
}

var _ = define(Func{
	Name: "logscaledk", Arity: 2, Hidden: true,
	Value: func(nu, x, _ float64) float64 {
		log, _ := special.ScaledK(nu, x)
		return log
	},
	Derivative: [3]string{1: "1-(exp(logscaledk(a-1,b)-v)+exp(logscaledk(a+1,b)-v))/2"},
	Bound: func(nu, x, _ Interval) (Interval, Domain) {
		return bound.ScaledK(nu, x), DomainIf(x.Positive(), x.NonPositive())
	},
	Rates: func(_, nu, x, _ Interval) (first, second Interval) { return ratesOf(bound.ScaledKRates(nu, x)) },
	Partials: func(_, nu, x, _ Interval) Partials {
		return withOrder(bound.ScaledKOrderRates(nu, x), bound.ScaledKRates(nu, x))
	},
})

func withOrder(order bound.OrderRates, x interval.Derivs) Partials {
	return partialsOfTwo(order.First, x.First, order.Second, order.Mixed, x.Second)
}

// J needs no logarithmic form: where it underflows, its bounds still have relative accuracy. They converge only for
// one order at a time, which serves a whole order in a mass function.
var _ = define(Func{
	Name: "besselj", Arity: 2,
	Value:      valueOfTwo(special.BesselJ),
	Derivative: [3]string{1: "(besselj(a-1,b)-besselj(a+1,b))/2"},
	Bound: func(nu, x, _ Interval) (Interval, Domain) {
		return bound.ValueOfJ(nu, x), firstKindDomain(nu, x)
	},
	Rates: func(_, nu, x, _ Interval) (first, second Interval) { return ratesOf(bound.BesselJ(nu, x).Plain) },
	Fixed: [3]string{"order"},
	Germ:  besselGerm(one.Neg()),
	Case: func(a, _, _ Known) string {
		return onlyIf(a.Whole && a.Varies, "if(a<0,cos(pi*a),1)*besselj(abs(a),b)")
	},
}.withLogRates(func(nu, x, _ Interval) interval.Derivs { return bound.BesselJ(nu, x).Log }))

func vanishesAtZero(nu Interval) bool { return nu.Positive() || nu.Negative() && bound.IsWhole(nu) }

// firstKindDomain is that of I and J. Unless the order is whole they need x ≥ 0, and x > 0 if it is negative.
func firstKindDomain(nu, x Interval) Domain {
	return DomainIf(
		bound.IsWhole(nu) || x.Positive() || x.NonNegative() && nu.NonNegative(),
		!nu.HasInteger() && (x.Negative() || x.NonPositive() && nu.Negative()),
	)
}

// besselGerm is the power series about x = 0 of I, for sign 1, or of J. It needs a whole order.
func besselGerm(sign Interval) func(nu, x, _ taylor.Germ) taylor.Germ {
	return func(order, x, _ taylor.Germ) taylor.Germ {
		nu, fixed := order.Constant()
		n, whole := WholeBound(nu.Abs())
		if !fixed || !whole {
			return taylor.Germ{}
		}
		half, factor := x.Times(interval.Point(0.5)), one.Div(nu.Abs().Add(one).Gamma())
		if nu.Negative() {
			factor = factor.Mul(sign.PowInt(n))
		}
		series := half.Mul(half).PowerSeries(func(k int) Interval { return sign.Div(interval.Point(float64(k * (n + k)))) })
		return half.PowInt(n).Mul(series).Times(factor)
	}
}
