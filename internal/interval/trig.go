package interval

import (
	"math"

	"github.com/winnow/winnow/kernels"
)

var (
	pi        = around(math.Pi, 0)
	plusMinus = Between(-1, 1)
)

// Sin bounds the sine of a.
func (a Interval) Sin() Interval { return a.wave(sinAt, cosAt) }

// Cos bounds the cosine of a.
func (a Interval) Cos() Interval {
	return a.wave(cosAt, func(x number) Interval { return sinAt(x).Neg() })
}

// wave bounds a sine or cosine. Within less than π there is at most one turning point, and the
// slopes at the ends show it, so no multiple of π is ever needed.
func (a Interval) wave(at, slopeAt func(number) Interval) Interval {
	lo, hi := a.Bounds()
	switch width := hi - lo; {
	case !(width < 6):
		return plusMinus
	case a.IsPoint():
		return at(a.lo)
	case width > 3:
		mid := exactly(lo + float64(width/2))
		if mid == a.lo || mid == a.hi {
			return plusMinus
		}
		return Interval{a.lo, mid}.wave(at, slopeAt).Hull(Interval{mid, a.hi}.wave(at, slopeAt))
	}
	ends := at(a.lo).Hull(at(a.hi))
	switch first, last := slopeAt(a.lo), slopeAt(a.hi); {
	case first.Positive() && last.Negative():
		return ends.Hull(one)
	case first.Negative() && last.Positive():
		return ends.Hull(one.Neg())
	}
	return ends
}

func sinAt(a number) Interval {
	if a.tiny() {
		return a.nearly()
	}
	return around(kernels.Sin(a.floatUp()), kernelUlps).Meet(plusMinus)
}

func cosAt(a number) Interval {
	switch {
	case a.m == 0:
		return one
	case a.tiny():
		return Between(1-0x1p-53, 1)
	}
	return around(kernels.Cos(a.floatUp()), kernelUlps).Meet(plusMinus)
}

// Tan bounds the tangent of a. The result is Entire exactly when a may contain a pole.
func (a Interval) Tan() Interval {
	if a.Cos().HasZero() {
		return Entire()
	}
	return a.increasing(func(x number) Interval {
		if x.tiny() {
			return x.nearly()
		}
		return around(kernels.Tan(x.floatUp()), derivedUlps)
	})
}

// Atan bounds the arctangent of a.
func (a Interval) Atan() Interval {
	return a.increasing(func(x number) Interval {
		if x.tiny() {
			return x.nearly()
		}
		return around(math.Atan(x.floatUp()), mathUlps)
	})
}
