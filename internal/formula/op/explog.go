package op

import (
	"math"

	"github.com/winnow/winnow/internal/interval"
	"github.com/winnow/winnow/internal/interval/taylor"
	"github.com/winnow/winnow/internal/loops/elementary"
	"github.com/winnow/winnow/kernels"
)

// Exp is e^a.
var Exp = define(Func{
	Name: "exp", Arity: 1, NonNegative: true,
	Value:      valueOf(kernels.Exp),
	Batch:      batchOf(kernels.Kernel.Exp),
	Slope:      func(v float64, _, dx [3]float64) float64 { return dx[0] * v },
	Derivative: [3]string{"v"},
	Bound:      total(Interval.Exp),
	Rates:      func(v, _, _, _ Interval) (first, second Interval) { return v, v },
	Germ:       germOf(taylor.Germ.Exp),
	derivs:     func(v Interval, a, _, _ *Jet) interval.Derivs { return a.Plain.FromLog(v) },
	logDerivs:  func(a, _, _ *Jet) interval.Derivs { return a.Plain },
	needs:      needPlain,
})

// Expm1 is e^a - 1.
var Expm1 = define(Func{
	Name: "expm1", Arity: 1,
	Value:      valueOf(kernels.Expm1),
	Batch:      batchOf(elementary.Expm1s),
	Slope:      func(_ float64, x, dx [3]float64) float64 { return dx[0] * kernels.Exp(x[0]) },
	Derivative: [3]string{"exp(a)"},
	Bound:      total(Interval.Expm1),
	Rates: func(_, a, _, _ Interval) (first, second Interval) {
		first = a.Exp()
		return first, first
	},
	Germ:   germOf(taylor.Germ.Expm1),
	derivs: func(_ Interval, a, _, _ *Jet) interval.Derivs { return a.Plain.FromLog(a.Value.Exp()) },
	logDerivs: func(a, _, _ *Jet) interval.Derivs {
		if a.Value.HasZero() {
			return interval.Unknown()
		}
		over := one.Div(a.Value.Expm1())
		first := one.Div(a.Value.Neg().Expm1()).Neg()
		return a.Plain.Chain(first, first.Mul(over).Neg())
	},
	needs: needPlain,
})

// Log is the natural logarithm.
var Log = define(Func{
	Name: "log", Arity: 1,
	Value:      valueOf(kernels.Log),
	Batch:      batchOf(kernels.Kernel.Log),
	Slope:      func(_ float64, x, dx [3]float64) float64 { return dx[0] / x[0] },
	Derivative: [3]string{"1/a"},
	Bound: func(a, _, _ Interval) (Interval, Domain) {
		return a.Log(), DomainIf(a.Positive(), a.NonPositive())
	},
	Rates:    logRates,
	Germ:     germOf(taylor.Germ.Log),
	Singular: lastIsZero,
	derivs:   logOfLast,
	needs:    needLogOfLast,
})

// Log1p is log(1 + a).
var Log1p = define(Func{
	Name: "log1p", Arity: 1,
	Value:      valueOf(kernels.Log1p),
	Batch:      batchOf(elementary.Log1ps),
	Slope:      func(_ float64, x, dx [3]float64) float64 { return dx[0] / (1 + x[0]) },
	Derivative: [3]string{"1/(1+a)"},
	Bound:      boundLog1p,
	Rates:      func(v, a, _, _ Interval) (first, second Interval) { return logRates(v, a, a, one.Add(a)) },
})

func boundLog1p(a, _, _ Interval) (Interval, Domain) {
	sum := one.Add(a)
	return a.Log1p(), DomainIf(sum.Positive(), sum.NonPositive())
}

func logRates(_, _, _, c Interval) (first, second Interval) {
	first = one.Div(c)
	return first, first.Square().Neg()
}

func logOfLast(_ Interval, _, _, c *Jet) interval.Derivs { return c.Log }
func needLogOfLast(Need, [3]bool) [3]Need                { return [3]Need{2: NeedLog} }

// Tanh is the hyperbolic tangent.
var Tanh = define(Func{
	Name: "tanh", Arity: 1,
	Value: valueOf(elementary.Tanh),
	Batch: batchOf(elementary.Tanhs),
	Slope: func(_ float64, x, dx [3]float64) float64 {
		t := kernels.Exp(float64(-2 * math.Abs(x[0])))
		return dx[0] * 4 * t / ((1 + t) * (1 + t))
	},
	Derivative: [3]string{"4*exp(-2*abs(a))/(1+exp(-2*abs(a)))^2"},
	Bound:      total(Interval.Tanh),
	Rates: func(v, a, _, _ Interval) (first, second Interval) {
		// Far out, 1 - tanh² cancels; near zero, 4t/(1+t)² with t = exp(-2|a|) is the looser.
		t := a.Abs().Mul(two).Neg().Exp()
		first = one.Sub(v.Square()).Meet(t.Mul(two.Div(one.Add(t)).Square()))
		return first, two.Mul(v).Mul(first).Neg()
	},
	Germ: germOf(taylor.Germ.Tanh),
})
