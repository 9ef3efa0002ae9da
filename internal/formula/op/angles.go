package op

import (
	"github.com/winnow/winnow/internal/interval/taylor"
	"github.com/winnow/winnow/internal/loops/elementary"
)

var _ = define(Func{
	Name: "asin", Arity: 1,
	Value:      valueOf(elementary.Asin),
	Batch:      batchOf(elementary.Asins),
	Derivative: [3]string{"1/sqrt((1-a)*(1+a))"},
	Bound:      withinOne(Interval.Asin),
	Rates:      asinRates,
	Germ:       germOf(taylor.Germ.Asin),
})

var _ = define(Func{
	Name: "acos", Arity: 1, NonNegative: true,
	Value:      valueOf(elementary.Acos),
	Batch:      batchOf(elementary.Acoses),
	Derivative: [3]string{"-1/sqrt((1-a)*(1+a))"},
	Bound:      withinOne(Interval.Acos),
	Rates: func(v, a, b, c Interval) (first, second Interval) {
		first, second = asinRates(v, a, b, c)
		return first.Neg(), second.Neg()
	},
	Germ: germOf(taylor.Germ.Acos),
})

func withinOne(f func(Interval) Interval) func(a, b, c Interval) (Interval, Domain) {
	return func(a, _, _ Interval) (Interval, Domain) {
		room := one.Sub(a.Abs())
		return f(a), DomainIf(room.NonNegative(), room.Negative())
	}
}

func asinRates(_, a, _, _ Interval) (first, second Interval) {
	first = one.Div(oneLessSquare(a).Sqrt())
	return first, a.Mul(first.PowInt(3))
}

// oneLessSquare bounds 1 - a², with relative accuracy near ±1.
func oneLessSquare(a Interval) Interval {
	return one.Sub(a.Square()).Meet(one.Sub(a).Mul(one.Add(a)))
}

var _ = define(Func{
	Name: "atan2", Arity: 2,
	Value: valueOfTwo(elementary.Atan2),
	Batch: batchOfTwo(elementary.Atan2s),
	// The second is unknown where it underflows, since the rate of b may make up for that.
	Derivative: [3]string{"b/hypot(a,b)/hypot(a,b)", "if(a!=0 && abs(v)<1e-300*b, 0/0, -a/hypot(a,b)/hypot(a,b))"},
	Bound:      totalOfTwo(Interval.Atan2),
	Partials: func(_, y, x, _ Interval) Partials {
		// The angle jumps across the negative x axis, and at the origin.
		if y.HasZero() && !x.Positive() && !(y.NonNegative() && x.Negative()) {
			return unknownPartials(2)
		}
		r, cos, sin := y.Hypot(x), cosine(x, y), cosine(y, x)
		both := two.Mul(cos).Mul(sin).Div(r.Square())
		return partialsOfTwo(cos.Div(r), sin.Div(r).Neg(), both.Neg(), sin.Square().Sub(cos.Square()).Div(r.Square()), both)
	},
	Germ: func(y, x, _ taylor.Germ) taylor.Germ { return y.Div(x.Sqrt().PowInt(2)).Atan() }, // only for x > 0
})
