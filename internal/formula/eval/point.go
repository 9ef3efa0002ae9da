package eval

import "github.com/winnow/winnow/internal/formula/op"

// stackRegisters is enough for all but very large formulas, which borrow a batch's scratch.
const stackRegisters = 10

func (p *Program) borrow() *room { return p.scratch.Get().(*room) }

// Value returns the first output for one row of inputs.
func (p *Program) Value(in []float64) float64 {
	if p.registers <= stackRegisters {
		var registers [stackRegisters]float64
		return p.valueIn(registers[:], in)
	}
	scratch := p.borrow()
	defer p.scratch.Put(scratch)
	return p.valueIn(scratch.values, in)
}

func (p *Program) valueIn(registers, in []float64) float64 {
	for r, i := range p.reads {
		registers[r] = in[i]
	}
	for i := range p.code {
		c := &p.code[i]
		registers[c.dst] = c.value(registers[c.args[0]], registers[c.args[1]], registers[c.args[2]])
	}
	return registers[len(p.reads)]
}

func (in *instruction) value(a, b, c float64) float64 {
	switch in.op {
	case op.Const:
		return in.shift
	case affine:
		return float64(a*in.scale) + in.shift
	}
	return in.op.Value(a, b, c)
}

// Slope returns the first output and its derivative in the first input, by forward differentiation.
func (p *Program) Slope(in []float64) (v, slope float64) {
	if p.registers <= stackRegisters {
		var values, slopes [stackRegisters]float64
		return p.slopeIn(values[:], slopes[:], in)
	}
	scratch := p.borrow()
	defer p.scratch.Put(scratch)
	return p.slopeIn(scratch.values, scratch.values[p.registers:], in)
}

func (p *Program) slopeIn(values, slopes, in []float64) (v, slope float64) {
	for r, i := range p.reads {
		values[r], slopes[r] = in[i], 0
		if i == 0 {
			slopes[r] = 1
		}
	}
	for i := range p.code {
		c := &p.code[i]
		x := [3]float64{values[c.args[0]], values[c.args[1]], values[c.args[2]]}
		dx := [3]float64{slopes[c.args[0]], slopes[c.args[1]], slopes[c.args[2]]}
		switch v = c.value(x[0], x[1], x[2]); c.op {
		case op.Const:
			slope = 0
		case affine:
			slope = c.scale * dx[0]
		default:
			slope = c.op.SlopeAt(v, x, dx)
		}
		values[c.dst], slopes[c.dst] = v, slope
	}
	return values[len(p.reads)], slopes[len(p.reads)]
}
