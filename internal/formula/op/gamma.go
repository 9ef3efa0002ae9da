package op

import (
	"math"
	"strings"

	"github.com/winnow/winnow/internal/interval"
	"github.com/winnow/winnow/internal/special"
	"github.com/winnow/winnow/internal/special/bound"
)

// At its poles gamma is +Inf, so that its reciprocal is zero.
var _ = define(Func{
	Name: "gamma", Arity: 1,
	Value: func(a, _, _ float64) float64 {
		return either(a <= 0 && IsWhole(a), math.Inf(1), special.Gamma(a))
	},
	Derivative: [3]string{"v*digamma(a)"},
	Bound:      betweenPoles(Interval.Gamma),
	Singular:   lastIsZero,
	Log:        "logabsgamma(a)",
	Sign:       "gammasign(a)",
	Case:       func(a, _, _ Known) string { return onlyIf(a.Whole && a.Varies, "wholegamma(a)") },
}.withLogRates(logGammaRates))

var _ = define(Func{
	Name: "factorial", Arity: 1,
	Means: "gamma(a+1)",
	Case:  func(a, _, _ Known) string { return onlyIf(a.Whole && a.Varies, "wholegamma(a+1)") },
})

// Between its poles gamma comes close to zero. wholegamma is +Inf there too, which bounds 1/gamma at whole numbers.
var _ = define(Func{
	Name: "wholegamma", Arity: 1, Hidden: true, NonNegative: true,
	Value:      func(a, _, _ float64) float64 { return either(a <= 0, math.Inf(1), special.Gamma(a)) },
	Derivative: [3]string{"v*digamma(a)"},
	Bound: func(a, _, _ Interval) (Interval, Domain) {
		if a.NonPositive() {
			return interval.Between(math.MaxFloat64, math.Inf(1)).Exp(), Everywhere
		}
		return a.Max(Interval{}).Gamma(), Everywhere
	},
	Log: "logabsgamma(a)+if(a>0,0,-log(0))",
}.withLogRates(func(a, b, c Interval) interval.Derivs {
	if !a.Positive() {
		return interval.Unknown()
	}
	return logGammaRates(a, b, c)
}))

func logGammaRates(a, _, _ Interval) interval.Derivs {
	return interval.Derivs{First: a.Digamma(), Second: a.Trigamma()}
}

// logabsgamma is lgamma with the same bits on every CPU.
var _ = define(Func{
	Name: "logabsgamma", Arity: 1, Hidden: true, LogGamma: true,
	Value:      valueOf(special.Lgamma),
	Slope:      func(_ float64, x, dx [3]float64) float64 { return dx[0] * special.Digamma(x[0]) },
	Derivative: Lgamma.Derivative,
	Bound:      betweenPoles(Interval.LogGamma),
	Rates:      Lgamma.Rates,
	Singular:   lastIsZero,
})

var _ = staircase(Func{
	Name: "gammasign", Hidden: true,
	Value: func(a, _, _ float64) float64 {
		return either(a > 0 || IsWhole(a), 1, math.Copysign(1, special.SinPi(a)))
	},
	Bound: total(Interval.GammaSign),
})

var _ = define(Func{
	Name: "lbeta", Arity: 2,
	Value:      valueOfTwo(special.LogBeta),
	Derivative: [3]string{lbetaSlope("a", "b"), lbetaSlope("b", "a")},
	Bound: func(a, b, _ Interval) (Interval, Domain) {
		return a.LogBeta(b), DomainIf(a.Positive() && b.Positive(), a.NonPositive() || b.NonPositive())
	},
	Partials: func(_, a, b, _ Interval) Partials {
		byA, aa := a.DigammaStep(b)
		byB, bb := b.DigammaStep(a)
		return partialsOfTwo(byA.Neg(), byB.Neg(), aa, a.Add(b).Trigamma().Neg(), bb)
	},
})

// lbetaSlope is the derivative in one operand. Far out the two digammas cancel, and their series takes over.
func lbetaSlope(own, other string) string {
	const slope = "if(U>1e4, -log1p(W/U)-W/U/(U+W)*(6+1/U+1/(U+W))/12, digamma(U)-digamma(U+W))"
	return strings.NewReplacer("U", own, "W", other).Replace(slope)
}

// choose is zero unless a, b and a-b are all above -1. Only a constant a that is negative or not whole asks for
// the coefficients of the binomial series, which go on for ever.
var _ = define(Func{
	Name: "choose", Arity: 2, NonNegative: true,
	Value:      valueOfTwo(special.Choose),
	Derivative: [3]string{"if(v==0,0,v*(digamma(a+1)-digamma(a-b+1)))", "if(v==0,0,v*(digamma(a-b+1)-digamma(b+1)))"},
	Bound: func(a, b, _ Interval) (Interval, Domain) {
		n, k, rest := a.Add(one), b.Add(one), a.Sub(b).Add(one)
		least := n.Min(k).Min(rest)
		if least.NonPositive() {
			return Interval{}, Everywhere
		}
		if v := special.Choose(Middle(a), Middle(b)); v < 0x1p53 && bound.IsWhole(a) && bound.IsWhole(b) {
			return interval.Point(v), Everywhere
		}
		v := k.LogBeta(rest).Neg().Exp().Div(n.Max(Interval{}))
		if !least.Positive() {
			v = v.Hull(Interval{})
		}
		return v, Everywhere
	},
	Partials: func(v, a, b, _ Interval) Partials {
		n, k, rest := a.Add(one), b.Add(one), a.Sub(b).Add(one)
		switch {
		case v.IsZero():
			return Partials{}
		case !n.Min(k).Min(rest).Positive():
			return unknownPartials(2)
		}
		slope, bend := rest.Digamma(), rest.Trigamma()
		return partialsOfTwo(n.Digamma().Sub(slope), slope.Sub(k.Digamma()), n.Trigamma().Sub(bend), bend, k.Trigamma().Add(bend).Neg()).fromLog(v)
	},
	Log: "if(min(a,b,a-b)>-1, -log1p(a)-lbeta(b+1,a-b+1), log(0))",
	Case: func(a, _, _ Known) string {
		if a.Value < 0 {
			return "(-1)^b*choose(b-a-1,b)"
		}
		return onlyIf(a.Value > 0 && !IsWhole(a.Value), "gamma(a+1)/(wholegamma(b+1)*gamma(a-b+1))")
	},
})

func onlyIf(holds bool, formula string) string {
	if holds {
		return formula
	}
	return ""
}
