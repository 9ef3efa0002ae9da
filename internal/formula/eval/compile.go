// Package eval evaluates expressions in float64: at one point, with a slope, or in batches.
package eval

import (
	"math"
	"slices"
	"sync"

	"github.com/winnow/winnow/internal/formula/graph"
	"github.com/winnow/winnow/internal/formula/op"
)

// affine is a·scale + shift, of which at most one step rounds.
var affine = &op.Func{Name: "affine", Arity: 1}

// An instruction sets register dst to op of the registers args.
type instruction struct {
	op           *op.Func
	dst          graph.Ref
	args         [3]graph.Ref
	scale, shift float64 // of affine; a constant has its value in shift
	passing      bool    // only the next instruction reads its value
}

// A Program computes outputs from inputs. It is safe for concurrent use, and does not allocate once warm.
// Its registers are first the inputs that it reads, then the outputs, then what lies between.
type Program struct {
	code      []instruction
	passes    []pass // the code, for batches
	inputs    int
	reads     []int // the input in each of the first registers
	outputs   int
	registers int
	chunk     int       // the length of a register in a batch
	scratch   sync.Pool // of *room
}

// room is the memory for one run of a program.
type room struct {
	values    []float64   // for the registers, and one row of inputs
	registers [][]float64 // each is its part of values, or of an input or an output
}

var negativeZero = math.Copysign(0, -1)

// Compile returns the program that has the roots as its outputs.
func Compile(g *graph.Graph, roots ...graph.Ref) *Program {
	code, outputs := instructions(g, roots)
	p := &Program{code: code, inputs: g.Inputs(), outputs: len(roots)}
	nodes := g.Len() + len(roots)
	arranged, more := arrange(g, code, outputs, nodes)
	p.reads, p.registers = assignRegisters(code, p.inputs, outputs, nodes)
	_, columns := assignRegisters(arranged, p.inputs, outputs, more)
	p.registers = max(p.registers, columns)
	p.passes, p.chunk = fuse(arranged), chunkLength(p.registers)
	p.scratch.New = func() any {
		return &room{make([]float64, p.registers*p.chunk+p.inputs), make([][]float64, p.registers)}
	}
	return p
}

// instructions returns code in which each node still has a register of its own, and the registers
// of the outputs.
func instructions(g *graph.Graph, roots []graph.Ref) (code []instruction, outputs []graph.Ref) {
	needed := make([]bool, g.Len())
	for i, r := range roots {
		output := r
		if g.IsInput(r) || needed[r] {
			output = graph.Ref(g.Len() + i)
			code = append(code, instruction{op: affine, dst: output, args: [3]graph.Ref{r, r, r}, scale: 1, shift: negativeZero})
		}
		needed[r], outputs = true, append(outputs, output)
	}
	// Going backwards leaves out the constants and signs that were absorbed.
	for _, r := range slices.Backward(g.Order(roots...)[g.Inputs():]) {
		if needed[r] {
			in := instructionFor(g, r)
			for _, arg := range in.args {
				needed[arg] = true
			}
			code = append(code, in)
		}
	}
	slices.Reverse(code)
	return code, outputs
}

// instructionFor takes a constant operand into affine wherever that gives the same bits.
func instructionFor(g *graph.Graph, r graph.Ref) instruction {
	line := func(a graph.Ref, scale, shift float64) instruction {
		if n := g.At(a); n.Op == op.Neg {
			a, scale = n.A, -scale
		} else if c, ok := g.Constant(n.B); ok && n.Op == op.Div && c >= 1 && hasExactInverse(c) && math.Abs(scale) == 1 && math.Abs(shift) > 0x1p-900 {
			a, scale = n.A, scale/c // halving is exact, or else lost beside the shift
		}
		return instruction{op: affine, dst: r, args: [3]graph.Ref{a, a, a}, scale: scale, shift: shift}
	}
	n := g.At(r)
	left, fixedLeft := g.Constant(n.A)
	right, fixedRight := g.Constant(n.B)
	switch {
	case n.Op == op.Const:
		c, _ := g.Constant(r)
		return instruction{op: op.Const, dst: r, args: [3]graph.Ref{r, r, r}, shift: c}
	case n.Op == op.Neg:
		return line(n.A, -1, negativeZero)
	case n.Op == op.Add && fixedLeft:
		return line(n.B, 1, left)
	case n.Op == op.Add && fixedRight:
		return line(n.A, 1, right)
	case n.Op == op.Sub && fixedLeft:
		return line(n.B, -1, left)
	case n.Op == op.Sub && fixedRight:
		return line(n.A, 1, -right)
	case n.Op == op.Mul && fixedLeft:
		return line(n.B, left, negativeZero)
	case n.Op == op.Mul && fixedRight:
		return line(n.A, right, negativeZero)
	case n.Op == op.Div && fixedRight && hasExactInverse(right):
		return line(n.A, 1/right, negativeZero)
	}
	return instruction{op: n.Op, dst: r, args: n.Operands()}
}

func hasExactInverse(v float64) bool {
	m, _ := math.Frexp(v)
	return math.Abs(m) == 0.5 && op.Finite(1/v)
}

// assignRegisters renumbers the code so that a register is used again once its value is dead.
func assignRegisters(code []instruction, inputs int, outputs []graph.Ref, nodes int) (reads []int, registers int) {
	const never = -1
	lastUse, register := slices.Repeat([]int{never}, nodes), slices.Repeat([]graph.Ref{never}, nodes)
	for i, in := range code {
		for _, arg := range in.args {
			lastUse[arg] = i
		}
	}
	reserve := func(r graph.Ref) {
		register[r], lastUse[r] = graph.Ref(registers), never
		registers++
	}
	for i := range inputs {
		if lastUse[i] != never {
			reads = append(reads, i)
			reserve(graph.Ref(i))
		}
	}
	for _, r := range outputs {
		reserve(r)
	}
	var free []graph.Ref
	for i, in := range code {
		for _, arg := range in.args[:in.op.Arity] {
			if lastUse[arg] == i {
				free, lastUse[arg] = append(free, register[arg]), never
			}
		}
		if register[in.dst] == never {
			if len(free) == 0 {
				free = append(free, graph.Ref(registers))
				registers++
			}
			register[in.dst], free = free[len(free)-1], free[:len(free)-1]
		}
		code[i].dst, code[i].passing = register[in.dst], lastUse[in.dst] == i+1
		code[i].args = [3]graph.Ref{register[in.args[0]], register[in.args[1]], register[in.args[2]]}
	}
	return reads, registers
}
