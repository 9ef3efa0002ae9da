package op

import (
	"math"

	"github.com/winnow/winnow/internal/interval"
	"github.com/winnow/winnow/internal/special"
)

// Lgamma is log|Γ(a)|.
var Lgamma = define(Func{
	Name: "lgamma", Arity: 1, LogGamma: true,
	Value: func(a, _, _ float64) float64 {
		if math.Abs(a) < 0x1p-1022 { // on amd64, package math takes the logarithm of a subnormal wrongly
			return special.Lgamma(a)
		}
		v, _ := math.Lgamma(a)
		return v
	},
	Slope:      func(_ float64, x, dx [3]float64) float64 { return dx[0] * lgammaSlope(x[0]) },
	Derivative: [3]string{"digamma(a)"},
	Bound:      betweenPoles(Interval.Lgamma),
	Rates:      func(_, a, _, _ Interval) (first, second Interval) { return a.Digamma(), a.Trigamma() },
	Singular:   lastIsZero,
})

// The derivatives of lgamma.
var (
	_ = define(Func{
		Name: "digamma", Arity: 1, Hidden: true,
		Value:      valueOf(special.Digamma),
		Derivative: [3]string{"trigamma(a)"},
		Bound:      betweenPoles(Interval.Digamma),
		Rates:      func(_, a, _, _ Interval) (first, second Interval) { return a.Trigamma(), interval.Entire() },
	})
	_ = define(Func{
		Name: "trigamma", Arity: 1, Hidden: true,
		Value: valueOf(special.Trigamma),
		Bound: betweenPoles(Interval.Trigamma),
	})
)

func betweenPoles(f func(Interval) Interval) func(a, b, c Interval) (Interval, Domain) {
	return func(a, _, _ Interval) (Interval, Domain) { return f(a), DomainIf(!a.HasGammaPole(), a.IsPoint()) }
}

// lgammaSlope has the bits of stream version 1, which special.Digamma does not.
func lgammaSlope(a float64) float64 {
	if !Finite(a) {
		return math.NaN()
	}
	return Middle(interval.Point(a).Digamma())
}
