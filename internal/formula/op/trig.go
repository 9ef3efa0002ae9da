package op

import (
	"math"

	"github.com/winnow/winnow/internal/interval"
	"github.com/winnow/winnow/internal/interval/taylor"
	"github.com/winnow/winnow/kernels"
)

// Sin is the sine.
var Sin = define(Func{
	Name: "sin", Arity: 1,
	Value:      valueOf(kernels.Sin),
	Batch:      batchOf(kernels.Kernel.Sin),
	Slope:      func(_ float64, x, dx [3]float64) float64 { return dx[0] * kernels.Cos(x[0]) },
	Derivative: [3]string{"cos(a)"},
	Bound:      total(Interval.Sin),
	Rates:      func(v, a, _, _ Interval) (first, second Interval) { return a.Cos(), v.Neg() },
	Germ:       germOf(taylor.Germ.Sin),
})

// Cos is the cosine.
var Cos = define(Func{
	Name: "cos", Arity: 1,
	Value:      valueOf(kernels.Cos),
	Batch:      batchOf(kernels.Kernel.Cos),
	Slope:      func(_ float64, x, dx [3]float64) float64 { return -dx[0] * kernels.Sin(x[0]) },
	Derivative: [3]string{"-sin(a)"},
	Bound:      total(Interval.Cos),
	Rates:      func(v, a, _, _ Interval) (first, second Interval) { return a.Sin().Neg(), v.Neg() },
	Germ:       germOf(taylor.Germ.Cos),
})

// Tan is the tangent.
var Tan = define(Func{
	Name: "tan", Arity: 1,
	Value:      valueOf(kernels.Tan),
	Batch:      batchOf(kernels.Kernel.Tan),
	Slope:      func(v float64, _, dx [3]float64) float64 { return dx[0] * (1 + float64(v*v)) },
	Derivative: [3]string{"1+v*v"},
	Bound: func(a, _, _ Interval) (Interval, Domain) {
		v := a.Tan()
		return v, DomainIf(v != interval.Entire(), false)
	},
	Rates: func(v, _, _, _ Interval) (first, second Interval) {
		first = one.Add(v.Square())
		return first, two.Mul(v).Mul(first)
	},
	Germ: func(a, _, _ taylor.Germ) taylor.Germ { return a.Sin().Div(a.Cos()) },
})

// Atan is the arctangent.
var Atan = define(Func{
	Name: "atan", Arity: 1,
	Value:      valueOf(math.Atan),
	Slope:      func(_ float64, x, dx [3]float64) float64 { return dx[0] / (1 + float64(x[0]*x[0])) },
	Derivative: [3]string{"1/(1+a*a)"},
	Bound:      total(Interval.Atan),
	Rates: func(_, a, _, _ Interval) (first, second Interval) {
		first = one.Div(one.Add(a.Square()))
		return first, two.Mul(a).Mul(first.Square()).Neg()
	},
	Germ: germOf(taylor.Germ.Atan),
})
