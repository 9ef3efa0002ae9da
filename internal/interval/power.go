package interval

import "math"

// Square bounds a², which is tighter than a.Mul(a) when a contains zero.
func (a Interval) Square() Interval {
	a = a.Abs()
	return Interval{mulDown(a.lo, a.lo), mulUp(a.hi, a.hi)}
}

// PowInt bounds a^n.
func (a Interval) PowInt(n int) Interval {
	switch {
	case n < 0:
		return one.Div(a.PowInt(-n))
	case n == 0:
		return one
	case n == 1:
		return a
	case n%2 == 0:
		return a.PowInt(n / 2).Square()
	case a.NonNegative() || a.NonPositive():
		return a.PowInt(n - 1).Mul(a)
	}
	return a.upTo(0).PowInt(n).Hull(a.from(0).PowInt(n))
}

// Pow bounds a^b. A negative base needs a whole exponent, and 0^0 is 1.
func (a Interval) Pow(b Interval) Interval {
	if a.NonNegative() || !a.Negative() && !b.HasInteger() {
		return a.from(0).powNonNegative(b)
	}
	size := a.upTo(0).Neg().powNonNegative(b)
	signed := size.Hull(size.Neg())
	switch {
	case !b.HasInteger():
		return Entire()
	case !b.IsPoint():
	case b.Mul(Point(0.5)).HasInteger():
		signed = size
	default:
		signed = size.Neg()
	}
	if a.Negative() {
		return signed
	}
	return signed.Hull(a.from(0).powNonNegative(b))
}

func (a Interval) powNonNegative(b Interval) Interval {
	switch {
	case !a.IsZero():
		return b.Mul(a.Log()).Exp()
	case b.Positive():
		return a
	case b.IsZero():
		return one
	case b.Negative():
		return Entire()
	}
	return Between(0, 1)
}

// HasInteger reports whether any member is a whole number.
func (a Interval) HasInteger() bool {
	a = a.Abs()
	return a.HasZero() || a.hi.huge() || math.Ceil(a.lo.floatUp()) <= a.hi.floatDown()
}

// Sqrt bounds √a.
func (a Interval) Sqrt() Interval {
	if a.Negative() {
		return Entire()
	}
	return a.from(0).increasing(sqrtAt)
}

func sqrtAt(a number) Interval {
	if a.m == 0 || a.isInf() {
		return a.point()
	}
	m, half := a.m, float64(a.e/2)
	if math.Abs(a.e) < 0x1p53*unit && int64(a.e/unit)%2 != 0 {
		m, half = 2*m, float64((a.e-unit)/2)
	}
	root := math.Sqrt(m)
	excess := math.FMA(-root, root, m)
	lo, hi := bump(-root, -excess), bump(root, excess)
	if a.e == 0 {
		return Between(-lo, hi)
	}
	return Interval{scaleUp(lo, half).neg(), scaleUp(hi, half)}
}
