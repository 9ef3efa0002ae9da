package op

import (
	"github.com/winnow/winnow/internal/interval"
	"github.com/winnow/winnow/internal/interval/taylor"
	"github.com/winnow/winnow/internal/loops/elementary"
)

// The logarithmic form of sinh leaves its zero to tanh, whose Taylor form can cancel it.
var _ = define(Func{
	Name: "sinh", Arity: 1,
	Value:      valueOf(elementary.Sinh),
	Batch:      batchOf(elementary.Sinhs),
	Derivative: [3]string{"cosh(a)"},
	Bound:      total(Interval.Sinh),
	Rates:      func(v, a, _, _ Interval) (first, second Interval) { return a.Cosh(), v },
	Germ:       germOf(taylor.Germ.Sinh),
	Log:        "logcosh(a)",
	Sign:       "tanh(a)",
}.withLogRates(logSinhRates))

var _ = define(Func{
	Name: "cosh", Arity: 1, NonNegative: true,
	Value:      valueOf(elementary.Cosh),
	Batch:      batchOf(elementary.Coshes),
	Derivative: [3]string{"sinh(a)"},
	Bound:      total(Interval.Cosh),
	Rates:      func(v, a, _, _ Interval) (first, second Interval) { return a.Sinh(), v },
	Germ:       germOf(taylor.Germ.Cosh),
	Log:        "logcosh(a)",
}.withLogRates(logCoshRates))

var _ = define(Func{
	Name: "logcosh", Arity: 1, Hidden: true, NonNegative: true,
	Value:      valueOf(elementary.LogCosh),
	Batch:      batchOf(elementary.LogCoshes),
	Derivative: [3]string{"tanh(a)"},
	Bound:      total(Interval.LogCosh),
	Rates:      ratesBy(logCoshRates),
	Germ:       func(a, _, _ taylor.Germ) taylor.Germ { return a.Cosh().Log() },
})

func logSinhRates(a, _, _ Interval) interval.Derivs {
	return interval.Derivs{First: one.Div(a.Tanh()), Second: one.Div(a.Sinh().Square()).Neg()}
}

func logCoshRates(a, _, _ Interval) interval.Derivs {
	return interval.Derivs{First: a.Tanh(), Second: one.Div(one.Add(a.Sinh().Square()))}
}

var _ = define(Func{
	Name: "asinh", Arity: 1,
	Value:      valueOf(elementary.Asinh),
	Batch:      batchOf(elementary.Asinhs),
	Derivative: [3]string{"1/hypot(1,a)"},
	Bound:      total(Interval.Asinh),
	Rates: func(_, a, _, _ Interval) (first, second Interval) {
		first = one.Div(one.Hypot(a))
		return first, cosine(a, one).Mul(first.Square()).Neg()
	},
	Germ: germOf(taylor.Germ.Asinh),
})

var _ = define(Func{
	Name: "acosh", Arity: 1, NonNegative: true,
	Value:      valueOf(elementary.Acosh),
	Batch:      batchOf(elementary.Acoshes),
	Derivative: [3]string{"1/(sqrt(a-1)*sqrt(a+1))"},
	Bound: func(a, _, _ Interval) (Interval, Domain) {
		return a.Acosh(), DomainIf(one.AtMost(a), a.Sub(one).Negative())
	},
	Rates: func(_, a, _, _ Interval) (first, second Interval) {
		first = one.Div(a.Sub(one).Mul(a.Add(one)).Sqrt())
		return first, a.Mul(first.PowInt(3)).Neg()
	},
	Germ: germOf(taylor.Germ.Acosh),
})

var _ = define(Func{
	Name: "atanh", Arity: 1,
	Value:      valueOf(elementary.Atanh),
	Batch:      batchOf(elementary.Atanhs),
	Derivative: [3]string{"1/((1-a)*(1+a))"},
	Bound: func(a, _, _ Interval) (Interval, Domain) {
		room := one.Sub(a.Abs())
		return a.Atanh(), DomainIf(room.Positive(), room.NonPositive())
	},
	Rates: func(_, a, _, _ Interval) (first, second Interval) {
		first = one.Div(oneLessSquare(a))
		return first, two.Mul(a).Mul(first.Square())
	},
	Germ: germOf(taylor.Germ.Atanh),
})
