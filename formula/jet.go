package formula

import "github.com/winnow/winnow/internal/interval"

// A jet bounds one subexpression u over a cell.
type jet struct {
	value  interval.Interval
	domain domain
	plain  interval.Derivs // of u
	log    interval.Derivs // of log|u|, which stay tight where u spans many magnitudes
}

// A need says which of a jet's derivatives are wanted.
type need uint8

const (
	needPlain need = 1 << iota
	needLog
)

// hasLogRule reports whether logDerivs knows the operation. For the others, the derivatives of the
// logarithm come from the plain ones.
func (o op) hasLogRule() bool {
	switch o {
	case opMul, opDiv, opPow, opNeg, opAbs, opSqrt, opExp, opExpm1:
		return true
	}
	return false
}

// operandNeeds says what plainDerivs and logDerivs read.
func (s *step) operandNeeds() (a, b need) {
	switch {
	case s.need == 0:
		return 0, 0
	case s.op == opLog || s.op == opLogAbs || s.op == opLog1p:
		return 0, needLog
	case s.op == opExp || s.op == opExpm1:
		return needPlain, needPlain
	case s.op == opPow && !s.fixedRight:
		return needLog, needPlain
	case !s.op.hasLogRule():
		return needPlain, needPlain
	}
	return s.need, s.need
}

// plainDerivs differentiates v = op(a, b), which must be defined throughout.
func (s *step) plainDerivs(v interval.Interval, a, b *jet) interval.Derivs {
	u, du := a.value, a.plain
	switch s.op {
	case opAdd:
		return du.Add(b.plain)
	case opSub:
		return du.Add(b.plain.Neg())
	case opNeg:
		return du.Neg()
	case opMul:
		return interval.Product(u, du, b.value, b.plain)
	case opDiv:
		return interval.Quotient(v, du, b.value, b.plain)
	case opPow:
		return s.powerDerivs(v, a, b)
	case opMin:
		return branchDerivs(u.AtMost(b.value), du, b.value.AtMost(u), b.plain)
	case opMax:
		return branchDerivs(b.value.AtMost(u), du, u.AtMost(b.value), b.plain)
	case opAbs:
		return branchDerivs(u.NonNegative(), du, u.NonPositive(), du.Neg())
	case opMeet:
		return du.Meet(b.plain)
	case opLog, opLogAbs, opLog1p:
		return b.log
	case opExp:
		return du.FromLog(v)
	case opExpm1:
		return du.FromLog(u.Exp())
	}
	return du.Chain(s.op.rates(v, u))
}

// rates bounds the first two derivatives of the function that takes u to v.
func (o op) rates(v, u interval.Interval) (first, second interval.Interval) {
	switch o {
	case opSqrt:
		first = interval.Point(0.5).Div(v)
		return first, first.PowInt(3).Mul(two).Neg()
	case opXLogX:
		return u.Log().Add(one), one.Div(u)
	case opSin:
		return u.Cos(), v.Neg()
	case opCos:
		return u.Sin().Neg(), v.Neg()
	case opTan:
		first = one.Add(v.Square())
		return first, two.Mul(v).Mul(first)
	case opAtan:
		first = one.Div(one.Add(u.Square()))
		return first, two.Mul(u).Mul(first.Square()).Neg()
	case opTanh:
		// Far out, 1 - tanh² cancels; near zero, 4t/(1+t)² with t = exp(-2|u|) is the looser.
		t := u.Abs().Mul(two).Neg().Exp()
		first = one.Sub(v.Square()).Meet(t.Mul(two.Div(one.Add(t)).Square()))
		return first, two.Mul(v).Mul(first).Neg()
	case opLgamma:
		return u.Digamma(), u.Trigamma()
	case opErf:
		first = u.ErfSlope()
		return first, two.Mul(u).Mul(first).Neg()
	case opErfc:
		first = u.ErfSlope().Neg()
		return first, two.Mul(u).Mul(first).Neg()
	}
	return interval.Entire(), interval.Entire()
}

func (s *step) powerDerivs(v interval.Interval, a, b *jet) interval.Derivs {
	if !s.fixedRight {
		return s.logDerivs(a, b).FromLog(v)
	}
	if n, ok := wholeBound(b.value); ok {
		return a.plain.PowInt(a.value, n)
	}
	p, less := b.value, b.value.Sub(one)
	return a.plain.Chain(p.Mul(a.value.Pow(less)), p.Mul(less).Mul(a.value.Pow(p.Sub(two))))
}

// branchDerivs differentiates a function that follows one of two branches, and has a kink unless
// one of them holds throughout.
func branchDerivs(first bool, d interval.Derivs, second bool, e interval.Derivs) interval.Derivs {
	switch {
	case first:
		return d
	case second:
		return e
	}
	return interval.Derivs{First: d.First.Hull(e.First), Second: interval.Entire()}
}

// logDerivs differentiates log|op(a, b)|. An operand that may be zero has unknown derivatives of
// its logarithm, which carries over to the result.
func (s *step) logDerivs(a, b *jet) interval.Derivs {
	switch s.op {
	case opMul:
		return a.log.Add(b.log)
	case opDiv:
		return a.log.Add(b.log.Neg())
	case opPow:
		if s.fixedRight {
			return a.log.Scale(b.value)
		}
		return interval.Product(b.value, b.plain, a.value.Abs().Log(), a.log)
	case opSqrt:
		return a.log.Scale(interval.Point(0.5))
	case opExp:
		return a.plain
	case opExpm1:
		if a.value.HasZero() {
			return interval.Unknown()
		}
		over := one.Div(a.value.Expm1())
		first := one.Div(a.value.Neg().Expm1()).Neg()
		return a.plain.Chain(first, first.Mul(over).Neg())
	}
	return a.log // of -u or |u|
}

// crossCheck tightens j = op(a, b) by bounding its derivatives in more than one way.
// It needs all derivatives of all three.
func (s *step) crossCheck(j, a, b *jet) {
	switch s.op {
	case opAdd:
		j.log = j.log.Meet(interval.LogOfSum(a.value, a.log, b.value, b.log))
	case opSub:
		j.log = j.log.Meet(interval.LogOfSum(a.value, a.log, b.value.Neg(), b.log))
	}
	j.plain = j.plain.Meet(j.log.FromLog(j.value))
}
