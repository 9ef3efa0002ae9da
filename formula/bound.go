package formula

import "github.com/winnow/winnow/internal/interval"

// A domain says where in an interval an expression has a real value. The greater one prevails
// when expressions are combined.
type domain uint8

const (
	everywhere domain = iota
	partly            // or not known
	nowhere
)

func domainIf(all, none bool) domain {
	switch {
	case all:
		return everywhere
	case none:
		return nowhere
	}
	return partly
}

var (
	one = interval.Point(1)
	two = interval.Point(2)
)

// bound defines an operation on intervals. The result holds wherever the operation is defined.
func (o op) bound(a, b interval.Interval) (interval.Interval, domain) {
	switch o {
	case opAdd:
		return a.Add(b), everywhere
	case opSub:
		return a.Sub(b), everywhere
	case opMul:
		return a.Mul(b), everywhere
	case opDiv:
		return a.Div(b), domainIf(!b.HasZero(), b.IsZero())
	case opPow:
		return boundPower(a, b)
	case opMin:
		return a.Min(b), everywhere
	case opMax:
		return a.Max(b), everywhere
	case opNeg:
		return a.Neg(), everywhere
	case opAbs:
		return a.Abs(), everywhere
	case opSqrt:
		return a.Sqrt(), domainIf(a.NonNegative(), a.Negative())
	case opExp:
		return a.Exp(), everywhere
	case opExpm1:
		return a.Expm1(), everywhere
	case opLog:
		return a.Log(), domainIf(a.Positive(), a.NonPositive())
	case opLog1p:
		sum := one.Add(a)
		return a.Log1p(), domainIf(sum.Positive(), sum.NonPositive())
	case opLogAbs:
		return a.Abs().Log(), domainIf(!a.HasZero(), a.IsZero())
	case opXLogX:
		return a.XLogX(), domainIf(a.Positive(), a.NonPositive())
	case opSin:
		return a.Sin(), everywhere
	case opCos:
		return a.Cos(), everywhere
	case opTan:
		v := a.Tan()
		return v, domainIf(v != interval.Entire(), false)
	case opAtan:
		return a.Atan(), everywhere
	case opTanh:
		return a.Tanh(), everywhere
	case opLgamma:
		return a.Lgamma(), domainIf(!a.HasGammaPole(), a.IsPoint())
	case opErf:
		return a.Erf(), everywhere
	case opErfc:
		return a.Erfc(), everywhere
	case opLgammaStep:
		// By the mean value theorem. The other operand of the opMeet above it knows the domain.
		if between := a.Hull(a.Add(b)); between.Positive() {
			return b.Mul(between.Digamma()), everywhere
		}
		return interval.Entire(), everywhere
	case opMeet:
		return a.Meet(b), everywhere
	}
	return interval.Entire(), partly
}

func boundPower(a, b interval.Interval) (interval.Interval, domain) {
	// Zero has no negative power, and a negative number has only whole ones.
	pole := a.HasZero() && !b.NonNegative()
	def := domainIf(
		!pole && (a.NonNegative() || b.IsPoint() && b.HasInteger()),
		b.Negative() && a.IsZero() || !b.HasInteger() && (a.Negative() || b.Negative() && a.NonPositive()),
	)
	if n, ok := wholeBound(b); ok {
		return a.PowInt(n), def
	}
	return a.Pow(b), def
}

// wholeBound is wholePower for an interval.
func wholeBound(b interval.Interval) (int, bool) {
	lo, hi := b.Bounds()
	n, ok := wholePower(lo)
	return n, ok && lo == hi
}
