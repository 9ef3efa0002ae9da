package op

import (
	"github.com/winnow/winnow/internal/interval"
	"github.com/winnow/winnow/internal/interval/taylor"
	"github.com/winnow/winnow/kernels"
)

// Add is a + b.
var Add = define(Func{
	Name: "+", Arity: 2,
	Value:      func(a, b, _ float64) float64 { return a + b },
	Batch:      batchOfTwo(kernels.Kernel.Add),
	Slope:      func(_ float64, _, dx [3]float64) float64 { return dx[0] + dx[1] },
	Derivative: [3]string{"1", "1"},
	Bound:      totalOfTwo(Interval.Add),
	Partials:   func(_, _, _, _ Interval) Partials { return Partials{First: [3]Interval{one, one}} },
	Germ:       func(a, b, _ taylor.Germ) taylor.Germ { return a.Add(b) },
	derivs:     func(_ Interval, a, b, _ *Jet) interval.Derivs { return a.Plain.Add(b.Plain) },
})

// Sub is a - b.
var Sub = define(Func{
	Name: "-", Arity: 2,
	Value:      func(a, b, _ float64) float64 { return a - b },
	Batch:      batchOfTwo(kernels.Kernel.Sub),
	Slope:      func(_ float64, _, dx [3]float64) float64 { return dx[0] - dx[1] },
	Derivative: [3]string{"1", "-1"},
	Bound:      totalOfTwo(Interval.Sub),
	Partials:   func(_, _, _, _ Interval) Partials { return Partials{First: [3]Interval{one, one.Neg()}} },
	Germ:       func(a, b, _ taylor.Germ) taylor.Germ { return a.Add(b.Neg()) },
	derivs:     func(_ Interval, a, b, _ *Jet) interval.Derivs { return a.Plain.Add(b.Plain.Neg()) },
})

// Neg is -a.
var Neg = define(Func{
	Name: "neg", Arity: 1, Hidden: true,
	Value:      func(a, _, _ float64) float64 { return -a },
	Slope:      func(_ float64, _, dx [3]float64) float64 { return -dx[0] },
	Derivative: [3]string{"-1"},
	Bound:      total(Interval.Neg),
	Rates:      func(_, _, _, _ Interval) (first, second Interval) { return one.Neg(), second },
	Germ:       germOf(taylor.Germ.Neg),
	derivs:     func(_ Interval, a, _, _ *Jet) interval.Derivs { return a.Plain.Neg() },
	logDerivs:  logOfFirst,
})

func logOfFirst(a, _, _ *Jet) interval.Derivs { return a.Log }

// Mul is a·b.
var Mul = define(Func{
	Name: "*", Arity: 2,
	Value:      func(a, b, _ float64) float64 { return float64(a * b) },
	Batch:      batchOfTwo(kernels.Kernel.Mul),
	Slope:      func(_ float64, x, dx [3]float64) float64 { return float64(dx[0]*x[1]) + float64(x[0]*dx[1]) },
	Derivative: [3]string{"b", "a"},
	Bound:      totalOfTwo(Interval.Mul),
	Partials:   func(_, a, b, _ Interval) Partials { return partialsOfTwo(b, a, Interval{}, one, Interval{}) },
	Germ:       func(a, b, _ taylor.Germ) taylor.Germ { return a.Mul(b) },
	derivs: func(_ Interval, a, b, _ *Jet) interval.Derivs {
		return interval.Product(a.Value, a.Plain, b.Value, b.Plain)
	},
	logDerivs: func(a, b, _ *Jet) interval.Derivs { return a.Log.Add(b.Log) },
})

// Div is a/b.
var Div = define(Func{
	Name: "/", Arity: 2,
	Value:      func(a, b, _ float64) float64 { return a / b },
	Batch:      batchOfTwo(kernels.Kernel.Div),
	Slope:      func(v float64, x, dx [3]float64) float64 { return (dx[0] - float64(v*dx[1])) / x[1] },
	Derivative: [3]string{"1/b", "-v/b"},
	Bound: func(a, b, _ Interval) (Interval, Domain) {
		return a.Div(b), DomainIf(!b.HasZero(), b.IsZero())
	},
	Partials: func(v, _, b, _ Interval) Partials {
		over := one.Div(b)
		return partialsOfTwo(over, v.Div(b).Neg(), Interval{}, over.Square().Neg(), two.Mul(v).Mul(over.Square()))
	},
	Germ:     func(a, b, _ taylor.Germ) taylor.Germ { return a.Div(b) },
	Singular: lastIsZero,
	derivs: func(v Interval, a, b, _ *Jet) interval.Derivs {
		return interval.Quotient(v, a.Plain, b.Value, b.Plain)
	},
	logDerivs: func(a, b, _ *Jet) interval.Derivs { return a.Log.Add(b.Log.Neg()) },
})
