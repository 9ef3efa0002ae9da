package eval

import (
	"slices"

	"github.com/winnow/winnow/internal/formula/graph"
	"github.com/winnow/winnow/internal/formula/op"
	"github.com/winnow/winnow/internal/loops"
	"github.com/winnow/winnow/internal/loops/steps"
	"github.com/winnow/winnow/kernels"
)

// A pass goes over a batch once, and does one instruction or a short run of them.
type pass struct {
	run  loop
	dst  graph.Ref
	args [3]graph.Ref
}

type loop = func(k kernels.Kernel, dst, a, b, c []float64)

// arrange puts lines and simple products just before their readers, where fuse looks for them. A product of inputs that
// several lines read is repeated for each. It returns new code, and a new bound on the numbers of its nodes.
func arrange(g *graph.Graph, code []instruction, outputs []graph.Ref, nodes int) (arranged []instruction, _ int) {
	readers, lines := make([]int, nodes), make([]int, nodes)
	for _, in := range code {
		for i, arg := range in.args[:in.op.Arity] {
			if !slices.Contains(in.args[:i], arg) {
				readers[arg]++
			}
		}
		if in.op == affine {
			lines[in.args[0]]++
		}
	}
	for _, r := range outputs {
		readers[r] += 2 // which keeps it in its place
	}
	waiting := make([]*instruction, nodes)
	var emit func(in instruction)
	emit = func(in instruction) {
		args := in.args
		for i, arg := range args[:in.op.Arity] {
			if waiting[arg] == nil || slices.Contains(args[:i], arg) {
				continue
			}
			first := *waiting[arg]
			first.dst = graph.Ref(nodes)
			nodes++
			for j := range args {
				if args[j] == arg {
					in.args[j] = first.dst
				}
			}
			emit(first)
		}
		arranged = append(arranged, in)
	}
	for i, in := range code {
		// To wait, each of these keeps at most one column alive in place of its own.
		ofInputs := in.op == op.Mul && g.IsInput(in.args[0]) && g.IsInput(in.args[1])
		light := ofInputs || in.op == affine || in.op == op.Mul && in.args[0] == in.args[1]
		if light && readers[in.dst] == 1 || ofInputs && readers[in.dst] == lines[in.dst] {
			waiting[in.dst] = &code[i]
		} else {
			emit(in)
		}
	}
	return arranged, nodes
}

// fuse turns code into passes that give the same bits.
func fuse(code []instruction) (passes []pass) {
	for len(code) > 0 {
		p, length := parabola(code)
		if length == 0 {
			p, length = lineRun(code)
		}
		if length < 2 {
			p, length = alone(code[0]), 1
		}
		p.dst = code[length-1].dst
		passes, code = append(passes, p), code[length:]
	}
	return passes
}

func alone(in instruction) pass {
	p, scale, shift := pass{run: in.op.Batch, args: in.args}, in.scale, in.shift
	switch {
	case in.op == op.Const:
		p.run = func(k kernels.Kernel, dst, _, _, _ []float64) { loops.Fill(k, dst, shift) }
	case in.op == affine:
		p.run = func(k kernels.Kernel, dst, a, _, _ []float64) { k.Affine(dst, a, scale, shift) }
	case p.run == nil:
		p.run = in.op.Run
	}
	return p
}

// goesOn reports whether instruction i applies f, and is either the first or the only reader of the one before.
func goesOn(code []instruction, i int, f *op.Func) bool {
	return i < len(code) && code[i].op == f && (i == 0 || code[i-1].passing)
}

// parabola matches the square of a line, and a line of that if one follows. It returns how many instructions it takes.
func parabola(code []instruction) (pass, int) {
	if !goesOn(code, 0, affine) || !goesOn(code, 1, op.Mul) || code[1].args[0] != code[1].args[1] {
		return pass{}, 0
	}
	inner, scale, shift, length := code[0], 1.0, negativeZero, 2
	if goesOn(code, 2, affine) {
		scale, shift, length = code[2].scale, code[2].shift, 3
	}
	return pass{args: inner.args, run: func(k kernels.Kernel, dst, a, _, _ []float64) {
		steps.Parabola(k, dst, a, inner.scale, inner.shift, scale, shift)
	}}, length
}

// lineRun matches a product, a line, and then a root, a factor or a term. Any of the three may be absent.
func lineRun(code []instruction) (p pass, length int) {
	p.args = code[0].args
	product, s, t := goesOn(code, 0, op.Mul), 1.0, negativeZero
	if product {
		length++
	}
	if goesOn(code, length, affine) {
		s, t = code[length].scale, code[length].shift
		length++
	}
	if length == 0 {
		return p, 0
	}
	choose := func(ofProduct, ofOne loop) (pass, int) {
		if p.run = ofOne; product {
			p.run = ofProduct
		}
		return p, length + 1
	}
	if goesOn(code, length, op.Sqrt) {
		return choose(
			func(k kernels.Kernel, dst, a, b, _ []float64) { steps.ProductLineRoot(k, dst, a, b, s, t) },
			func(k kernels.Kernel, dst, a, _, _ []float64) { steps.LineRoot(k, dst, a, s, t) })
	}
	if length < len(code) && code[length].args[0] != code[length].args[1] {
		last, lineSign, sign := code[length], 1.0, 1.0
		lineFirst := last.args[0] == code[length-1].dst
		if p.args[2] = last.args[0]; lineFirst {
			p.args[2] = last.args[1]
		}
		switch {
		case goesOn(code, length, op.Mul):
			return choose(
				func(k kernels.Kernel, dst, a, b, c []float64) { steps.ProductLineTimes(k, dst, a, b, c, s, t) },
				func(k kernels.Kernel, dst, a, _, c []float64) { steps.LineTimes(k, dst, a, c, s, t) })
		case goesOn(code, length, op.Add), goesOn(code, length, op.Sub):
			if last.op == op.Sub && lineFirst {
				sign = -1
			} else if last.op == op.Sub {
				lineSign = -1
			}
			return choose(
				func(k kernels.Kernel, dst, a, b, c []float64) {
					steps.ProductLinePlus(k, dst, a, b, c, s, t, lineSign, sign)
				},
				func(k kernels.Kernel, dst, a, _, c []float64) { steps.LinePlus(k, dst, a, c, s, t, lineSign, sign) })
		}
	}
	p.run = func(k kernels.Kernel, dst, a, b, _ []float64) { steps.ProductLine(k, dst, a, b, s, t) }
	return p, length
}
