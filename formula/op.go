package formula

import (
	"math"

	"github.com/winnow/winnow/kernels"
)

type op uint8

const (
	opX op = iota
	opConst
	opAdd
	opSub
	opMul
	opDiv
	opPow
	opMin
	opMax
	opNeg
	opAbs
	opSqrt
	opExp
	opExpm1
	opLog
	opLog1p
	opSin
	opCos
	opTan
	opAtan
	opTanh
	opLgamma
	opErf
	opErfc

	// Only programs have these.
	opAffine // a·scale + shift, of which at most one step rounds
	opGuard  // a, or NaN if it is negligible beside b

	// Only provers have these.
	opLogAbs     // log|a|
	opXLogX      // a·log(a)
	opMeet       // a, which equals b
	opLgammaStep // lgamma(a+b) - lgamma(a)
)

func (o op) isBinary() bool { return opAdd <= o && o <= opMax }

// maxWholePower is the greatest exponent that is worked out by multiplication.
const maxWholePower = 1024

// wholePower returns p as an int, if it is a whole number that is small enough to multiply out.
func wholePower(p float64) (int, bool) {
	if !isWhole(p) || math.Abs(p) > maxWholePower {
		return 0, false
	}
	return int(p), true
}

// eval defines an operation on float64. A function of one argument ignores b.
func (o op) eval(a, b float64) float64 {
	switch o {
	case opAdd:
		return a + b
	case opSub:
		return a - b
	case opMul:
		return float64(a * b)
	case opDiv:
		return a / b
	case opPow:
		return pow(a, b)
	case opMin:
		return min(a, b)
	case opMax:
		return max(a, b)
	case opNeg:
		return -a
	case opAbs:
		return math.Abs(a)
	case opSqrt:
		return math.Sqrt(a)
	case opExp:
		return kernels.Exp(a)
	case opExpm1:
		return kernels.Expm1(a)
	case opLog:
		return kernels.Log(a)
	case opLog1p:
		return kernels.Log1p(a)
	case opSin:
		return kernels.Sin(a)
	case opCos:
		return kernels.Cos(a)
	case opTan:
		return kernels.Tan(a)
	case opAtan:
		return math.Atan(a)
	case opTanh:
		return tanh(a)
	case opLgamma:
		v, _ := math.Lgamma(a)
		return v
	case opErf:
		return math.Erf(a)
	case opErfc:
		return math.Erfc(a)
	case opGuard:
		return guarded(a, b)
	}
	return math.NaN()
}

func pow(a, b float64) float64 {
	switch {
	case math.IsNaN(a) || math.IsNaN(b):
		return math.NaN()
	case a == 1 || b == 0:
		return 1
	case a >= 0 || !isWhole(b):
		return kernels.Exp(float64(b * kernels.Log(a)))
	case isWhole(b / 2):
		return pow(-a, b)
	}
	return -pow(-a, b)
}

func tanh(a float64) float64 {
	if math.Abs(a) > 20 {
		return math.Copysign(1, a)
	}
	t := kernels.Expm1(float64(2 * math.Abs(a)))
	return math.Copysign(t/(t+2), a)
}

func isWhole(v float64) bool { return v == math.Trunc(v) }
