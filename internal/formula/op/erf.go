package op

import (
	"math"

	"github.com/winnow/winnow/internal/interval/taylor"
	"github.com/winnow/winnow/kernels"
)

// Erf is the error function.
var Erf = define(Func{
	Name: "erf", Arity: 1,
	Value:      valueOf(math.Erf),
	Slope:      func(_ float64, x, dx [3]float64) float64 { return dx[0] * erfSlope(x[0]) },
	Derivative: [3]string{"2/sqrt(pi)*exp(-a*a)"},
	Bound:      total(Interval.Erf),
	Rates: func(_, a, _, _ Interval) (first, second Interval) {
		first = a.ErfSlope()
		return first, two.Mul(a).Mul(first).Neg()
	},
	Germ: germOf(taylor.Germ.Erf),
})

// Erfc is 1 - erf(a).
var Erfc = define(Func{
	Name: "erfc", Arity: 1, NonNegative: true,
	Value:      valueOf(math.Erfc),
	Slope:      func(_ float64, x, dx [3]float64) float64 { return -dx[0] * erfSlope(x[0]) },
	Derivative: [3]string{"-2/sqrt(pi)*exp(-a*a)"},
	Bound:      total(Interval.Erfc),
	Rates: func(_, a, _, _ Interval) (first, second Interval) {
		first = a.ErfSlope().Neg()
		return first, two.Mul(a).Mul(first).Neg()
	},
	Germ: germOf(taylor.Germ.Erfc),
})

func erfSlope(a float64) float64 { return 2 / math.SqrtPi * kernels.Exp(float64(-a*a)) }
