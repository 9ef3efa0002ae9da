package interval

import (
	"math"

	"github.com/winnow/winnow/kernels"
)

// The errors assumed of the functions underneath, in ulps.
const (
	kernelUlps  = 2  // Exp, Log, Sin, Cos
	derivedUlps = 4  // Tan, Log1p, Expm1
	mathUlps    = 16 // Atan, Erf, Erfc, Lgamma
)

var (
	ln2   = around(math.Ln2, 0)
	log2e = around(math.Log2E, 0)
)

// Exp bounds e^a.
func (a Interval) Exp() Interval { return a.increasing(expAt) }

func expAt(a number) Interval {
	switch {
	case a.m == 0:
		return one
	case a.tiny() && a.m > 0:
		return Between(1, 1+0x1p-52)
	case a.tiny():
		return Between(1-0x1p-53, 1)
	case a.e > 0 || math.Abs(a.m) > 0x1p50:
		return expHuge(a)
	case math.Abs(a.m) > 300:
		return expReduced(a.m)
	case a.m > 0:
		return around(kernels.Exp(a.m), kernelUlps).from(1)
	}
	return around(kernels.Exp(a.m), kernelUlps).upTo(1)
}

// expReduced uses e^x = 2^k·e^(x - k·ln 2). The reduced argument is off by less than 2^-52.
func expReduced(x float64) Interval {
	const (
		head = 0x1.62e42fefa39efp-1
		tail = math.Ln2 - head
	)
	k := math.Round(x * math.Log2E)
	r := math.FMA(-k, tail, math.FMA(-k, head, x))
	m, e := around(kernels.Exp(r), kernelUlps+2), float64(k*unit)
	return Interval{scaleUp(-m.lo.m, e).neg(), scaleUp(m.hi.m, e)}
}

// expHuge settles for powers of two: an ulp of the argument is worth about as much.
func expHuge(a number) Interval {
	if a.isInf() {
		a = number{math.Copysign(0.5, a.m), maxExponent}
	}
	k := a.point().Mul(log2e)
	if k.lo.e == 0 && k.hi.e == 0 {
		k = Between(math.Floor(k.lo.m), math.Ceil(k.hi.m))
	}
	lo, hi := k.Mul(Point(unit)).Bounds()
	limit := func(e float64) float64 { return max(-2*maxExponent, min(e, 2*maxExponent)) }
	return Interval{scaleUp(-1, limit(lo)).neg(), scaleUp(1, limit(hi))}
}

// Expm1 bounds e^a - 1.
func (a Interval) Expm1() Interval { return a.increasing(expm1At) }

func expm1At(a number) Interval {
	switch {
	case a.tiny():
		return a.nearly()
	case a.e > 0 || math.Abs(a.m) > 30:
		return expAt(a).Sub(one)
	}
	return around(kernels.Expm1(a.m), derivedUlps)
}

// Log bounds the natural logarithm of a.
func (a Interval) Log() Interval {
	if a.NonPositive() {
		return Entire()
	}
	return a.increasing(logAt)
}

func logAt(a number) Interval {
	switch {
	case a.m <= 0 || a.isInf():
		return Entire()
	case a.e == 0:
		return around(kernels.Log(a.m), kernelUlps)
	}
	k := Point(a.e).Mul(Point(1 / unit))
	return around(kernels.Log(a.m), kernelUlps).Add(k.Mul(ln2))
}

// Log1p bounds log(1 + a).
func (a Interval) Log1p() Interval {
	if a.AtMost(one.Neg()) {
		return Entire()
	}
	return a.increasing(log1pAt)
}

func log1pAt(a number) Interval {
	switch {
	case a.tiny():
		return a.nearly()
	case a.isInf() || !(number{m: -1}).less(a):
		return Entire()
	case a.huge():
		return a.point().Add(one).Log()
	}
	return around(kernels.Log1p(a.m), derivedUlps)
}

// XLogX bounds a·log(a), which tends to zero with a.
func (a Interval) XLogX() Interval {
	if a.NonPositive() {
		return Entire()
	}
	at := func(x number) Interval {
		if x.isInf() {
			return Interval{hi: infinity}
		}
		return x.point().Mul(logAt(x))
	}
	a = a.from(0)
	ends := at(a.lo).Hull(at(a.hi))
	// The function is convex, and least at 1/e, where it is -1/e.
	if turn := around(1/math.E, 0); !a.AtMost(turn) && !turn.AtMost(a) {
		return ends.Hull(turn.Neg())
	}
	return ends
}

// Tanh bounds the hyperbolic tangent of a.
func (a Interval) Tanh() Interval { return a.increasing(tanhAt) }

func tanhAt(a number) Interval {
	switch {
	case a.tiny():
		return a.nearly()
	case a.m < 0:
		return tanhAt(a.neg()).Neg()
	case a.huge():
		return Between(1-0x1p-53, 1)
	}
	return one.Div(one.Add(two.Div(expm1At(exactly(2 * a.m)))))
}
