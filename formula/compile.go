package formula

import (
	"math"
	"slices"
	"sync"
)

// An instruction sets register dst to op(a, b). Register 0 holds x and is never written.
type instruction struct {
	op           op
	dst, a, b    ref
	scale, shift float64 // of opAffine; opConst has its value in shift
}

// A program evaluates an expression in float64. Its last instruction gives the result.
type program struct {
	code      []instruction
	registers int
	chunk     int       // the length of a register in a batch
	scratch   sync.Pool // of *[]float64, each with room for registers·chunk values
}

var negativeZero = math.Copysign(0, -1)

func (g *graph) compile(root ref) *program {
	p := &program{code: g.instructions(root)}
	p.registers = assignRegisters(p.code, len(g.nodes))
	p.chunk = chunkLength(p.registers)
	p.scratch.New = func() any {
		buffer := make([]float64, p.registers*p.chunk)
		return &buffer
	}
	return p
}

// instructions returns code for root in which each node still has a register of its own.
func (g *graph) instructions(root ref) []instruction {
	if root == variable {
		return []instruction{{op: opAffine, scale: 1, shift: negativeZero}}
	}
	// Going backwards leaves out the constants and signs that were absorbed.
	var code []instruction
	needed := make([]bool, len(g.nodes))
	needed[root] = true
	for _, r := range slices.Backward(g.order(root)[1:]) {
		if needed[r] {
			in := g.instruction(r)
			needed[in.a], needed[in.b] = true, true
			code = append(code, in)
		}
	}
	slices.Reverse(code)
	return code
}

// instruction takes a constant operand into opAffine wherever that gives the same bits.
func (g *graph) instruction(r ref) instruction {
	affine := func(a ref, scale, shift float64) instruction {
		if n := g.nodes[a]; n.op == opNeg {
			a, scale = n.a, -scale
		} else if c, ok := g.constant(n.b); ok && n.op == opDiv && c >= 1 && hasExactInverse(c) && math.Abs(scale) == 1 && math.Abs(shift) > 0x1p-900 {
			a, scale = n.a, scale/c // halving is exact, or else lost beside the shift
		}
		return instruction{opAffine, r, a, a, scale, shift}
	}
	n := g.nodes[r]
	left, fixedLeft := g.constant(n.a)
	right, fixedRight := g.constant(n.b)
	switch {
	case n.op == opConst:
		c, _ := g.constant(r)
		return instruction{op: opConst, dst: r, shift: c}
	case n.op == opNeg:
		return affine(n.a, -1, negativeZero)
	case n.op == opAdd && fixedLeft:
		return affine(n.b, 1, left)
	case n.op == opAdd && fixedRight:
		return affine(n.a, 1, right)
	case n.op == opSub && fixedLeft:
		return affine(n.b, -1, left)
	case n.op == opSub && fixedRight:
		return affine(n.a, 1, -right)
	case n.op == opMul && fixedLeft:
		return affine(n.b, left, negativeZero)
	case n.op == opMul && fixedRight:
		return affine(n.a, right, negativeZero)
	case n.op == opDiv && fixedRight && hasExactInverse(right):
		return affine(n.a, 1/right, negativeZero)
	}
	return instruction{op: n.op, dst: r, a: n.a, b: n.b}
}

func hasExactInverse(v float64) bool {
	m, _ := math.Frexp(v)
	return math.Abs(m) == 0.5 && finite(1/v)
}

// assignRegisters renumbers code so that a register is used again once its value is dead, and
// returns the number of registers.
func assignRegisters(code []instruction, nodes int) int {
	lastUse := make([]int, nodes)
	for i, in := range code {
		lastUse[in.a], lastUse[in.b] = i, i
	}
	register := make([]ref, nodes)
	var free []ref
	count := 1
	for i, in := range code {
		code[i].a, code[i].b = register[in.a], register[in.b]
		if in.a != variable && lastUse[in.a] == i {
			free = append(free, register[in.a])
		}
		if in.b != variable && in.b != in.a && lastUse[in.b] == i {
			free = append(free, register[in.b])
		}
		if len(free) == 0 {
			free = append(free, ref(count))
			count++
		}
		code[i].dst, free = free[len(free)-1], free[:len(free)-1]
		register[in.dst] = code[i].dst
	}
	return count
}
