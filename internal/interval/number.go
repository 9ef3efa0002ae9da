package interval

import "math"

// A number is m·2^(e/unit). Zero, the infinities and ordinary magnitudes have e == 0, so that most
// operations are one float64 operation and a test. All others have 0.5 ≤ |m| < 1.
//
// Only upward rounding is written out: rounding down is rounding the negative up.
type number struct{ m, e float64 }

const (
	// The product of two ordinary numbers, and its rounding error, are both within float64's range.
	ordinaryBits = 450
	ordinaryMin  = 1.0 / (1 << ordinaryBits)
	ordinaryMax  = 1 << ordinaryBits

	// Exponents are whole multiples of unit. Counting in ones would not hold exp(MaxFloat64).
	unit        = 0x1p-960
	maxExponent = 0x1p1020
)

var infinity = number{m: math.Inf(1)}

func ordinary(v float64) bool {
	v = math.Abs(v)
	return v >= ordinaryMin && v <= ordinaryMax
}

func exactly(v float64) number {
	if ordinary(v) || v == 0 || math.IsInf(v, 0) {
		return number{m: v}
	}
	m, k := math.Frexp(v)
	return number{m, float64(float64(k) * unit)}
}

func (a number) neg() number { return number{-a.m, a.e} }
func (a number) isInf() bool { return math.Abs(a.m) > math.MaxFloat64 }

// split returns a finite, nonzero a with its mantissa in [0.5, 1).
func (a number) split() (m, e float64) {
	if a.e != 0 {
		return a.m, a.e
	}
	const field = 0x7ff << 52
	bits := math.Float64bits(a.m)
	k := int(bits&field>>52) - 1022
	return math.Float64frombits(bits&^field | 1022<<52), float64(float64(k) * unit)
}

// twoTo returns 2^k for |k| < 1023.
func twoTo(k int) float64 { return math.Float64frombits(uint64(k+1023) << 52) }

func (a number) less(b number) bool {
	if a.e == b.e {
		return a.m < b.m
	}
	return lessWide(a, b)
}

func lessWide(a, b number) bool {
	if a.m == 0 || b.m == 0 || a.isInf() || b.isInf() || (a.m < 0) != (b.m < 0) {
		return a.m < b.m
	}
	am, ae := a.split()
	bm, be := b.split()
	if ae == be {
		return am < bm
	}
	return (ae < be) == (am > 0)
}

func lesser(a, b number) number {
	if b.less(a) {
		return b
	}
	return a
}

func greater(a, b number) number {
	if a.less(b) {
		return b
	}
	return a
}

// bump returns the float after v if the true result exceeds v, and otherwise v. It is written to
// compile to a conditional move, since the sign of a rounding error cannot be predicted.
func bump(v, excess float64) float64 {
	bits := math.Float64bits(v)
	next := bits + uint64(int64(bits)>>63|1)
	if excess > 0 {
		bits = next
	}
	return math.Float64frombits(bits)
}

// sumUp finds the rounding error with Knuth's TwoSum.
func sumUp(a, b float64) float64 {
	s := a + b
	t := s - a
	return bump(s, (a-(s-t))+(b-t))
}

func productUp(a, b float64) float64 {
	p := float64(a * b)
	return bump(p, math.FMA(a, b, -p))
}

// quotientUp needs b > 0.
func quotientUp(a, b float64) float64 {
	q := a / b
	return bump(q, math.FMA(-q, b, a))
}

// addExponents rounds a sum that is too long for a float64 so that m·2^sum goes up.
func addExponents(a, b, m float64) float64 {
	if m > 0 {
		return sumUp(a, b)
	}
	return -sumUp(-a, -b)
}

// scaleUp returns m·2^(e/unit) rounded up, for a normal, nonzero m.
func scaleUp(m, e float64) number {
	m, k := number{m: m}.split()
	e = addExponents(e, k, m)
	switch {
	case math.Abs(e) < ordinaryBits*unit:
		return number{m: m * twoTo(int(e/unit))}
	case math.Abs(e) <= maxExponent:
		return number{m, e}
	}
	return saturateUp(m, e)
}

// saturateUp bounds a number of m's sign whose exponent e is out of range.
func saturateUp(m, e float64) number {
	switch {
	case e > 0 && m > 0:
		return infinity
	case e > 0:
		return number{-0.5, maxExponent}
	case m > 0:
		return number{0.5, -maxExponent}
	}
	return number{}
}

func addUp(a, b number) number {
	if a.e == 0 && b.e == 0 {
		if s := sumUp(a.m, b.m); ordinary(s) || s == 0 {
			return number{m: s}
		}
	}
	return addUpWide(a, b)
}

func addUpWide(a, b number) number {
	switch {
	case a.isInf() || b.m == 0:
		return a
	case b.isInf() || a.m == 0:
		return b
	}
	am, ae := a.split()
	bm, be := b.split()
	if ae < be {
		am, ae, bm, be = bm, be, am, ae
	}
	// Far below the last place only the sign of the smaller term counts.
	shift := int(min(ae-be, 200*unit) / unit)
	s := sumUp(am, float64(bm*twoTo(-shift)))
	if s == 0 {
		return number{}
	}
	return scaleUp(s, ae)
}

// mulUp takes 0·∞ as 0: an infinite bound stands for large finite values.
func mulUp(a, b number) number {
	if a.e == 0 && b.e == 0 {
		if p := productUp(a.m, b.m); ordinary(p) || p == 0 {
			return number{m: p}
		}
	}
	return mulUpWide(a, b)
}

func mulUpWide(a, b number) number {
	switch {
	case a.m == 0 || b.m == 0:
		return number{}
	case a.isInf() || b.isInf():
		return number{m: a.m * b.m}
	}
	am, ae := a.split()
	bm, be := b.split()
	p := productUp(am, bm)
	return scaleUp(p, addExponents(ae, be, p))
}

// divUp needs b ≥ 0, and a and b not both infinite.
func divUp(a, b number) number {
	if a.e == 0 && b.e == 0 {
		if q := quotientUp(a.m, b.m); ordinary(q) {
			return number{m: q}
		}
	}
	switch {
	case a.m == 0 || b.isInf():
		return number{}
	case b.m == 0 || a.isInf():
		return number{m: math.Copysign(math.Inf(1), a.m)}
	}
	am, ae := a.split()
	bm, be := b.split()
	q := quotientUp(am, bm)
	return scaleUp(q, addExponents(ae, -be, q))
}

func addDown(a, b number) number { return addUp(a.neg(), b.neg()).neg() }
func mulDown(a, b number) number { return mulUp(a.neg(), b).neg() }
func divDown(a, b number) number { return divUp(a.neg(), b).neg() }

// floatUp returns the least float64 that is not below a.
func (a number) floatUp() float64 {
	if a.e == 0 {
		return a.m
	}
	k := int(max(-1100*unit, min(a.e, 1100*unit)) / unit)
	v := math.Ldexp(a.m, k)
	if exactly(v).less(a) {
		return math.Nextafter(v, math.Inf(1))
	}
	return v
}

func (a number) floatDown() float64 { return -a.neg().floatUp() }
