package op

import (
	"github.com/winnow/winnow/internal/interval"
	"github.com/winnow/winnow/internal/interval/taylor"
	"github.com/winnow/winnow/internal/loops/logic"
	"github.com/winnow/winnow/kernels"
)

// Only package rewrite brings in the operations of this file.

// Guard is a, or NaN if that is negligible beside b. Proofs do not use it.
var Guard = &Func{
	Name: "guard", Arity: 2,
	Value: valueOfTwo(logic.Guard),
	Batch: batchOfTwo(logic.GuardRows),
	Slope: func(_ float64, _, dx [3]float64) float64 { return dx[0] },
}

// PowerSign is a^b over |a|^b. Proofs do not use it.
var PowerSign = &Func{
	Name: "powersign", Arity: 2,
	Value:      valueOfTwo(logic.PowerSign),
	Batch:      batchOfTwo(logic.PowerSignRows),
	Slope:      func(float64, [3]float64, [3]float64) float64 { return 0 },
	Derivative: [3]string{"0", "0"},
}

// LogAbs is log|a|.
var LogAbs = &Func{
	Name: "logabs", Arity: 1,
	Bound: func(a, _, _ Interval) (Interval, Domain) {
		return a.Abs().Log(), DomainIf(!a.HasZero(), a.IsZero())
	},
	Rates:    logRates,
	Singular: lastIsZero,
	derivs:   logOfLast,
	needs:    needLogOfLast,
}

// Log1pOf is log(b) for b = 1 + a. It takes its value from a and its derivatives from b.
var Log1pOf = &Func{
	Name: "log1pof", Arity: 2,
	Value: valueOf(kernels.Log1p),
	Bound: boundLog1p,
	Partials: func(v, a, b, _ Interval) (p Partials) {
		p.First[1], p.Second[1][1] = logRates(v, a, b, b)
		return p
	},
	Germ:     func(_, b, _ taylor.Germ) taylor.Germ { return b.Log() },
	Singular: lastIsZero,
	derivs:   logOfLast,
	needs:    needLogOfLast,
}

// XLogX is a·log(a).
var XLogX = &Func{
	Name: "xlogx", Arity: 1,
	Bound: func(a, _, _ Interval) (Interval, Domain) {
		return a.XLogX(), DomainIf(a.Positive(), a.NonPositive())
	},
	Rates: func(_, a, _, _ Interval) (first, second Interval) { return a.Log().Add(one), one.Div(a) },
}

// Meet is a, which equals b.
var Meet = &Func{
	Name: "meet", Arity: 2,
	Bound:    totalOfTwo(Interval.Meet),
	Partials: func(_, _, _, _ Interval) Partials { return Partials{First: [3]Interval{one}} },
	Germ:     func(a, _, _ taylor.Germ) taylor.Germ { return a },
	derivs:   func(_ Interval, a, b, _ *Jet) interval.Derivs { return a.Plain.Meet(b.Plain) },
}

// LgammaStep is lgamma(a+b) - lgamma(a). The other operand of the Meet above it knows the domain
// and the derivatives.
var LgammaStep = &Func{
	Name: "lgammastep", Arity: 2,
	Bound: func(a, b, _ Interval) (Interval, Domain) {
		// By the mean value theorem.
		if between := a.Hull(a.Add(b)); between.Positive() {
			return b.Mul(between.Digamma()), Everywhere
		}
		return interval.Entire(), Everywhere
	},
	derivs: func(_ Interval, a, _, _ *Jet) interval.Derivs {
		return a.Plain.Chain(interval.Entire(), interval.Entire())
	},
}
