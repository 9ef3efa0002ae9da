package interval

import (
	"math"

	"github.com/winnow/winnow/internal/loops/elementary"
)

// elementaryUlps is the error assumed of package elementary.
const elementaryUlps = 4

var log10e = around(math.Log10E, 0)

// startsAsLine bounds a rising function that is x to first order. Beyond far, wide takes over.
func (a Interval) startsAsLine(f func(float64) float64, far float64, wide func(Interval) Interval) Interval {
	return a.increasing(func(x number) Interval {
		switch {
		case x.tiny():
			return x.nearly()
		case x.e == 0 && math.Abs(x.m) <= far:
			return around(f(x.m), elementaryUlps)
		case x.m < 0:
			return wide(x.neg().orBeyond()).Neg()
		}
		return wide(x.orBeyond())
	})
}

// orBeyond is point for a > 0, which takes infinity as all that is very large.
func (a number) orBeyond() Interval {
	if a.isInf() {
		return Interval{number{0.5, maxExponent}, infinity}
	}
	return a.point()
}

// halfExp and logOfTwice bound sinh and cosh, and their inverses, where the rest is lost in rounding.
func halfExp(a Interval) Interval    { return a.Exp().Mul(around(0.5, 0)) }
func logOfTwice(a Interval) Interval { return a.Log().Add(ln2) }

// Sinh bounds the hyperbolic sine of a.
func (a Interval) Sinh() Interval { return a.startsAsLine(elementary.Sinh, 300, halfExp) }

// Cosh bounds the hyperbolic cosine of a.
func (a Interval) Cosh() Interval { return one.Add(a.coshLessOne()) }

func (a Interval) coshLessOne() Interval { return a.Mul(Point(0.5)).Sinh().Square().Mul(two) }

// LogCosh bounds log(cosh a).
func (a Interval) LogCosh() Interval {
	return a.Abs().increasing(func(x number) Interval {
		if x.less(number{m: 300}) {
			return x.point().coshLessOne().Log1p()
		}
		return x.orBeyond().Sub(ln2)
	})
}

// Asinh bounds the inverse hyperbolic sine of a.
func (a Interval) Asinh() Interval { return a.startsAsLine(elementary.Asinh, 0x1p60, logOfTwice) }

// Acosh bounds the inverse hyperbolic cosine of a.
func (a Interval) Acosh() Interval {
	if a.hi.less(one.lo) {
		return Entire()
	}
	return a.from(1).increasing(func(x number) Interval {
		if x.huge() {
			return logOfTwice(x.orBeyond())
		}
		return around(elementary.Acosh(x.m), elementaryUlps)
	})
}

// Atanh bounds the inverse hyperbolic tangent of a.
func (a Interval) Atanh() Interval {
	if one.AtMost(a.Abs()) {
		return Entire()
	}
	return a.startsAsLine(elementary.Atanh, 1-0x1p-53, func(Interval) Interval { return Entire() })
}

// Asin bounds the arcsine of a.
func (a Interval) Asin() Interval {
	return a.Meet(plusMinus).startsAsLine(elementary.Asin, 1, func(Interval) Interval { return Entire() })
}

// Acos bounds the arccosine of a.
func (a Interval) Acos() Interval {
	if one.hi.less(a.Abs().lo) {
		return Entire()
	}
	return a.Meet(plusMinus).decreasing(func(x number) Interval { return around(elementary.Acos(x.floatUp()), elementaryUlps) })
}

// Atan2 bounds the angle of the point (x, y), where the receiver is y.
func (a Interval) Atan2(x Interval) Interval {
	atan := func(t Interval) Interval {
		quarter := func(Interval) Interval { return pi.Mul(Point(0.5)) }
		return t.startsAsLine(func(t float64) float64 { return elementary.Atan2(t, 1) }, 0x1p60, quarter)
	}
	switch {
	case a.Negative():
		return a.Neg().Atan2(x).Neg()
	case x.Positive():
		return atan(a.Div(x))
	case a.NonNegative() && x.Negative():
		return pi.Add(atan(a.Div(x)))
	case a.Positive():
		return pi.Mul(Point(0.5)).Sub(atan(x.Div(a))).from(0)
	case a.IsZero() && x.NonNegative():
		return a
	}
	widest := pi
	if x.NonNegative() {
		widest = pi.Mul(Point(0.5))
	}
	if a.NonNegative() {
		return widest.Hull(Interval{})
	}
	return widest.Hull(widest.Neg())
}

// Hypot bounds √(a² + b²).
func (a Interval) Hypot(b Interval) Interval {
	return a.Square().Add(b.Square()).Sqrt().Max(a.Abs()).Max(b.Abs())
}

// Cbrt bounds the cube root of a, and is exact at cubes.
func (a Interval) Cbrt() Interval { return a.increasing(cbrtAt) }

func cbrtAt(a number) Interval {
	switch {
	case a.m < 0:
		return cbrtAt(a.neg()).Neg()
	case a.e != 0 || a.isInf():
		return a.orBeyond().Log().Div(Point(3)).Exp()
	}
	root := elementary.Cbrt(a.m)
	if Point(root).PowInt(3) == a.point() {
		return Point(root)
	}
	return around(root, elementaryUlps)
}

// Log2 bounds the logarithm of a to base 2, and is exact at the powers of two.
func (a Interval) Log2() Interval { return a.logTo(two, log2e, elementary.Log2) }

// Log10 bounds the logarithm of a to base 10, and is exact at the powers of ten that a float64 holds.
func (a Interval) Log10() Interval { return a.logTo(Point(10), log10e, elementary.Log10) }

func (a Interval) logTo(base, factor Interval, log func(float64) float64) Interval {
	if a.NonPositive() {
		return Entire()
	}
	return a.increasing(func(x number) Interval {
		if v := log(x.floatUp()); v == math.Floor(v) && math.Abs(v) < 2000 && base.PowInt(int(v)) == x.point() {
			return Point(v)
		}
		return logAt(x).Mul(factor)
	})
}
