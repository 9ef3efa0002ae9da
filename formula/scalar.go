package formula

import (
	"math"

	"github.com/winnow/winnow/internal/interval"
	"github.com/winnow/winnow/kernels"
)

// stackRegisters is enough for all but very large formulas, which borrow a batch's scratch.
const stackRegisters = 8

func (p *program) borrow() *[]float64 { return p.scratch.Get().(*[]float64) }

func (p *program) value(x float64) float64 {
	if p.registers <= stackRegisters {
		var registers [stackRegisters]float64
		return p.valueIn(registers[:], x)
	}
	scratch := p.borrow()
	defer p.scratch.Put(scratch)
	return p.valueIn(*scratch, x)
}

func (p *program) valueIn(registers []float64, x float64) (v float64) {
	registers[0] = x
	for i := range p.code {
		in := &p.code[i]
		v = in.eval(registers[in.a], registers[in.b])
		registers[in.dst] = v
	}
	return v
}

func (in *instruction) eval(a, b float64) float64 {
	switch in.op {
	case opConst:
		return in.shift
	case opAffine:
		return float64(a*in.scale) + in.shift
	}
	return in.op.eval(a, b)
}

// slope returns the value and its derivative, by forward differentiation.
func (p *program) slope(x float64) (v, slope float64) {
	if p.registers <= stackRegisters {
		var values, slopes [stackRegisters]float64
		return p.slopeIn(values[:], slopes[:], x)
	}
	scratch := p.borrow()
	defer p.scratch.Put(scratch)
	return p.slopeIn(*scratch, (*scratch)[p.registers:], x)
}

func (p *program) slopeIn(values, slopes []float64, x float64) (v, slope float64) {
	values[0], slopes[0] = x, 1
	for i := range p.code {
		in := &p.code[i]
		a, b := values[in.a], values[in.b]
		v = in.eval(a, b)
		slope = in.slope(v, a, slopes[in.a], b, slopes[in.b])
		values[in.dst], slopes[in.dst] = v, slope
	}
	return v, slope
}

// slope differentiates v = op(a, b). Every kink takes its slope from the right, so that several at
// one point add up to a slope that the whole has.
func (in *instruction) slope(v, a, da, b, db float64) float64 {
	switch in.op {
	case opConst:
		return 0
	case opAffine:
		return in.scale * da
	case opAdd:
		return da + db
	case opSub:
		return da - db
	case opMul:
		return float64(da*b) + float64(a*db)
	case opDiv:
		return (da - float64(v*db)) / b
	case opPow:
		rate := b * da / a
		if db != 0 {
			rate += float64(db * kernels.Log(a))
		}
		return v * rate
	case opMin:
		return choose(a < b || a == b && da < db, da, db)
	case opMax:
		return choose(a > b || a == b && da > db, da, db)
	case opAbs:
		return choose(a > 0 || a == 0 && da > 0, da, -da)
	case opSqrt:
		return da / (2 * v)
	case opExp:
		return da * v
	case opExpm1:
		return da * kernels.Exp(a)
	case opLog:
		return da / a
	case opLog1p:
		return da / (1 + a)
	case opSin:
		return da * kernels.Cos(a)
	case opCos:
		return -da * kernels.Sin(a)
	case opTan:
		return da * (1 + float64(v*v))
	case opAtan:
		return da / (1 + float64(a*a))
	case opTanh:
		t := kernels.Exp(float64(-2 * math.Abs(a)))
		return da * 4 * t / ((1 + t) * (1 + t))
	case opLgamma:
		return da * digamma(a)
	case opErf:
		return da * erfSlope(a)
	case opErfc:
		return -da * erfSlope(a)
	}
	return da // a guard
}

func choose(first bool, a, b float64) float64 {
	if first {
		return a
	}
	return b
}

func erfSlope(a float64) float64 { return 2 / math.SqrtPi * kernels.Exp(float64(-a*a)) }

func digamma(a float64) float64 {
	if !finite(a) {
		return math.NaN()
	}
	return middle(interval.Point(a).Digamma().Bounds())
}

func middle(lo, hi float64) float64 { return lo + float64((hi-lo)/2) }
