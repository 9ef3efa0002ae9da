// Package bound encloses the incomplete and Bessel functions, and their derivatives, over intervals.
//
// It evaluates package special at the corners, widens each value by several times its stated error, and covers
// what lies between by monotonicity or by the function's differential equation.
package bound

import (
	"math"

	"github.com/winnow/winnow/internal/interval"
	"github.com/winnow/winnow/internal/special"
)

// Interval shortens the signatures.
type Interval = interval.Interval

// Package special is asked only about x from tiny to huge. Beyond those each function is its leading term.
const tiny, huge = 0x1p-1000, 0x1p1000

var (
	point, between = interval.Point, interval.Between

	one, two, half = point(1), point(2), point(0.5)
	nonNegative    = between(0, math.Inf(1))
	twoOverPi      = near(2/math.Pi, 0x1p-51)
)

// near bounds a value that has a relative error of at most tolerance, or that has underflowed.
func near(v, tolerance float64) Interval {
	return within(v, math.FMA(math.Abs(v), tolerance, 0x1p-1060))
}

func within(v, slack float64) Interval {
	if !(slack <= math.MaxFloat64) {
		return interval.Entire()
	}
	return between(v-slack, v+slack)
}

// eitherSign returns the least interval around zero that contains a.
func eitherSign(a Interval) Interval { return a.Hull(a.Neg()) }

// A span is an interval whose ends were moved into the range that package special serves.
type span struct {
	lo, hi       float64
	below, above bool // that end was moved inwards
}

func spanOf(a Interval, least, most float64) span {
	lo, hi := a.Bounds()
	return span{min(max(lo, least), most), min(max(hi, least), most), lo < least, hi > most}
}

func spanOfX(x Interval) span      { return spanOf(x, tiny, huge) }
func spanOfOrder(nu Interval) span { return spanOf(nu, 0, special.MaxShape) }

func (s span) isPoint() bool  { return s.lo == s.hi }
func (s span) isSingle() bool { return s.isPoint() && s.isExact() }
func (s span) isExact() bool  { return !s.below && !s.above }

// logBelow bounds log(x/tiny) where x is below tiny, and 0 elsewhere.
func logBelow(x Interval) Interval { return x.Min(point(tiny)).Div(point(tiny)).Log() }

// andAbove and andBelow drop one bound.
func andAbove(a Interval) Interval { return a.Add(nonNegative) }
func andBelow(a Interval) Interval { return a.Sub(nonNegative) }

// IsWhole reports whether a is one whole number.
func IsWhole(a Interval) bool { return a.IsPoint() && a.HasInteger() }

// Parity bounds (-1)ⁿ for the whole numbers in n.
func Parity(n Interval) Interval {
	switch {
	case !IsWhole(n):
		return between(-1, 1)
	case n.Mul(half).HasInteger():
		return one
	}
	return one.Neg()
}

func hull(d, e interval.Derivs) interval.Derivs {
	return interval.Derivs{First: d.First.Hull(e.First), Second: d.Second.Hull(e.Second)}
}
