package op

import (
	"math"

	"github.com/winnow/winnow/internal/interval"
	"github.com/winnow/winnow/internal/interval/taylor"
	"github.com/winnow/winnow/kernels"
)

// Abs is |a|.
var Abs = define(Func{
	Name: "abs", Arity: 1, NonNegative: true,
	Value: valueOf(math.Abs),
	Batch: batchOf(kernels.Kernel.Abs),
	Slope: func(_ float64, x, dx [3]float64) float64 {
		return either(x[0] > 0 || x[0] == 0 && dx[0] > 0, dx[0], -dx[0])
	},
	Derivative: [3]string{"if(a<0,-1,1)"},
	Bound:      total(Interval.Abs),
	Rates: func(_, a, _, _ Interval) (first, second Interval) {
		d := branchDerivs(a.NonNegative(), interval.Derivs{First: one}, a.NonPositive(), interval.Derivs{First: one.Neg()})
		return d.First, d.Second
	},
	Germ: germOf(taylor.Germ.Abs),
	derivs: func(_ Interval, a, _, _ *Jet) interval.Derivs {
		return branchDerivs(a.Value.NonNegative(), a.Plain, a.Value.NonPositive(), a.Plain.Neg())
	},
	logDerivs: logOfFirst,
})

// Min is the lesser of a and b.
var Min = define(Func{
	Name: "min", Arity: 2, Variadic: true,
	Value: func(a, b, _ float64) float64 { return min(a, b) },
	Batch: batchOfTwo(kernels.Kernel.Min),
	Slope: func(_ float64, x, dx [3]float64) float64 {
		return either(x[0] < x[1] || x[0] == x[1] && dx[0] < dx[1], dx[0], dx[1])
	},
	Derivative: [3]string{"a<b", "a>=b"},
	Bound:      totalOfTwo(Interval.Min),
	Partials:   func(_, a, b, _ Interval) Partials { return branchPartials(a.AtMost(b), b.AtMost(a)) },
	derivs: func(_ Interval, a, b, _ *Jet) interval.Derivs {
		return branchDerivs(a.Value.AtMost(b.Value), a.Plain, b.Value.AtMost(a.Value), b.Plain)
	},
})

// Max is the greater of a and b.
var Max = define(Func{
	Name: "max", Arity: 2, Variadic: true,
	Value: func(a, b, _ float64) float64 { return max(a, b) },
	Batch: batchOfTwo(kernels.Kernel.Max),
	Slope: func(_ float64, x, dx [3]float64) float64 {
		return either(x[0] > x[1] || x[0] == x[1] && dx[0] > dx[1], dx[0], dx[1])
	},
	Derivative: [3]string{"a>b", "a<=b"},
	Bound:      totalOfTwo(Interval.Max),
	Partials:   func(_, a, b, _ Interval) Partials { return branchPartials(b.AtMost(a), a.AtMost(b)) },
	derivs: func(_ Interval, a, b, _ *Jet) interval.Derivs {
		return branchDerivs(b.Value.AtMost(a.Value), a.Plain, a.Value.AtMost(b.Value), b.Plain)
	},
})

func either(first bool, a, b float64) float64 {
	if first {
		return a
	}
	return b
}

// branchDerivs differentiates a function that follows one of two branches, and has a kink unless
// one of them holds throughout.
func branchDerivs(first bool, d interval.Derivs, second bool, e interval.Derivs) interval.Derivs {
	switch {
	case first:
		return d
	case second:
		return e
	}
	return interval.Derivs{First: d.First.Hull(e.First), Second: interval.Entire()}
}

// branchPartials is branchDerivs for a function that equals one of its two operands.
func branchPartials(first, second bool) (p Partials) {
	switch {
	case first:
		p.First[0] = one
	case second:
		p.First[1] = one
	default:
		p = kinkedPartials(2)
		p.First[0], p.First[1] = interval.Between(0, 1), interval.Between(0, 1)
	}
	return p
}
