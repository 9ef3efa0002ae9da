package op

import (
	"math"
	"strconv"

	"github.com/winnow/winnow/internal/interval"
	"github.com/winnow/winnow/internal/interval/taylor"
	"github.com/winnow/winnow/internal/loops/elementary"
	"github.com/winnow/winnow/kernels"
)

var (
	_ = logarithm(2, elementary.Log2, elementary.Log2s, Interval.Log2)
	_ = logarithm(10, elementary.Log10, elementary.Log10s, Interval.Log10)
)

func logarithm(base int, value func(float64) float64, batch func(kernels.Kernel, []float64, []float64), bound func(Interval) Interval) *Func {
	digits, factor := strconv.Itoa(base), one.Div(interval.Point(float64(base)).Log())
	return define(Func{
		Name: "log" + digits, Arity: 1,
		Value:      valueOf(value),
		Batch:      batchOf(batch),
		Derivative: [3]string{"1/(a*log(" + digits + "))"},
		Bound: func(a, _, _ Interval) (Interval, Domain) {
			return bound(a), DomainIf(a.Positive(), a.NonPositive())
		},
		Rates: func(v, a, b, c Interval) (first, second Interval) {
			first, second = logRates(v, a, b, c)
			return first.Mul(factor), second.Mul(factor)
		},
		Germ:     func(a, _, _ taylor.Germ) taylor.Germ { return a.Log().Times(factor) },
		Singular: lastIsZero,
		derivs:   func(_ Interval, a, _, _ *Jet) interval.Derivs { return a.Log.Scale(factor) },
		needs:    needLogOfLast,
	})
}

var third = one.Div(interval.Point(3))

var _ = define(Func{
	Name: "cbrt", Arity: 1,
	Value:      valueOf(elementary.Cbrt),
	Batch:      batchOf(elementary.Cbrts),
	Derivative: [3]string{"1/(3*v*v)"},
	Bound:      total(Interval.Cbrt),
	Rates: func(v, a, _, _ Interval) (first, second Interval) {
		first = third.Div(v.Square())
		return first, two.Mul(third).Mul(first).Div(a).Neg()
	},
	Germ:      germOf(taylor.Germ.Cbrt),
	Singular:  lastIsZero,
	logDerivs: func(a, _, _ *Jet) interval.Derivs { return a.Log.Scale(third) },
})

var _ = define(Func{
	Name: "hypot", Arity: 2, Variadic: true, NonNegative: true,
	Value: valueOfTwo(elementary.Hypot),
	Batch: batchOfTwo(elementary.Hypots),
	Slope: func(v float64, x, dx [3]float64) float64 {
		if v == 0 {
			return elementary.Hypot(dx[0], dx[1])
		}
		return math.FMA(x[0]/v, dx[0], float64(x[1]/v*dx[1]))
	},
	Derivative: [3]string{"if(v==0,1,a/v)", "if(v==0,0,b/v)"},
	Bound:      totalOfTwo(Interval.Hypot),
	Partials: func(v, a, b, _ Interval) Partials {
		cos, sin := cosine(a, b), cosine(b, a)
		if v.HasZero() {
			p := kinkedPartials(2)
			p.First[0], p.First[1] = cos, sin
			return p
		}
		return partialsOfTwo(cos, sin, sin.Square().Div(v), cos.Mul(sin).Div(v).Neg(), cos.Square().Div(v))
	},
	Germ: func(a, b, _ taylor.Germ) taylor.Germ { return a.Mul(a).Add(b.Mul(b)).Sqrt() },
})

// cosine bounds a/hypot(a, b), in a form that has each operand once.
func cosine(a, b Interval) Interval {
	if a.HasZero() {
		return a.Div(a.Hypot(b)).Meet(interval.Between(-1, 1))
	}
	return a.Sign().Div(one.Hypot(b.Div(a)))
}
