package rewrite

import (
	"github.com/winnow/winnow/internal/formula/graph"
	"github.com/winnow/winnow/internal/formula/op"
	"github.com/winnow/winnow/internal/formula/syntax"
)

// Derivative returns the derivative of root in an input. A jump counts as flat, a kink takes the
// slope of one side, and a derivative that the table does not know is NaN.
func Derivative(g *graph.Graph, root, input graph.Ref) graph.Ref {
	d := differentiator{rewriter{g}, input, map[ref]ref{}, map[ref]ref{}}
	return Lower(g, d.of(root))
}

type differentiator struct {
	rewriter
	input         ref
	plain, logged map[ref]ref
}

func remembered(results map[ref]ref, r ref, find func(ref) ref) ref {
	d, ok := results[r]
	if !ok {
		d = find(r)
		results[r] = d
	}
	return d
}

func (g differentiator) of(r ref) ref    { return remembered(g.plain, r, g.plainRule) }
func (g differentiator) ofLog(r ref) ref { return remembered(g.logged, r, g.logRule) }

func (g differentiator) plainRule(r ref) ref {
	n, sum := g.At(r), g.Number(0)
	switch {
	case r == g.input:
		return g.Number(1)
	case n.Op == op.If:
		return g.choose(n.A, g.of(n.B), g.of(n.C))
	case n.Op == op.Log:
		return g.ofLog(n.A)
	case n.Op == op.Mul && n.A == n.B:
		return g.times(g.times(g.Number(2), g.of(n.A)), n.A)
	case n.Op == op.Div:
		return g.over(g.minus(g.of(n.A), g.times(r, g.of(n.B))), n.B)
	}
	operands := n.Operands()
	for i, operand := range operands[:n.Op.Arity] {
		if d := g.of(operand); !g.Is(d, 0) {
			text := n.Op.Derivative[i]
			if text == "" {
				text = "0/0"
			}
			sum = g.add(sum, g.times(syntax.Expand(g.Graph, text, operands, r), d))
		}
	}
	return sum
}

// logRule differentiates log|r| factor by factor, so that nothing overflows.
func (g differentiator) logRule(r ref) ref {
	switch n := g.At(r); {
	case n.Op == op.Mul:
		return g.add(g.ofLog(n.A), g.ofLog(n.B))
	case n.Op == op.Div:
		return g.minus(g.ofLog(n.A), g.ofLog(n.B))
	case n.Op == op.Neg || n.Op == op.Abs:
		return g.ofLog(n.A)
	case n.Op == op.Exp:
		return g.of(n.A)
	case n.Op == op.Sqrt:
		return g.times(g.Number(0.5), g.ofLog(n.A))
	case n.Op == op.Pow:
		return g.add(g.times(n.B, g.ofLog(n.A)), g.times(g.of(n.B), g.Apply(op.Log, n.A)))
	case n.Op == op.If:
		return g.choose(n.A, g.ofLog(n.B), g.ofLog(n.C))
	}
	return g.over(g.of(r), r)
}

// These leave out what is zero, and move signs and constants to where they cost least.

func (g differentiator) add(a, b ref) ref {
	if n := g.At(b); n.Op == op.Neg && !g.Is(a, 0) {
		return g.Apply(op.Sub, a, n.A)
	}
	return g.plus(a, b)
}

func (g differentiator) minus(a, b ref) ref { return g.add(a, g.Apply(op.Neg, b)) }

func (g differentiator) times(a, b ref) ref {
	if g.IsConstant(b) {
		a, b = b, a
	}
	switch n := g.At(b); {
	case g.Is(a, 0) || g.Is(b, 0):
		return g.Number(0)
	case g.Is(a, -1):
		return g.Apply(op.Neg, b)
	case g.IsConstant(a) && n.Op == op.Mul && g.IsConstant(n.A):
		return g.times(g.Apply(op.Mul, a, n.A), n.B)
	case g.At(a).Op.Condition:
		return g.Apply(op.If, a, b, g.Number(0))
	}
	return g.Apply(op.Mul, a, b)
}

func (g differentiator) over(a, b ref) ref {
	switch {
	case g.Is(a, 0):
		return a
	case g.IsConstant(b):
		return g.times(g.Apply(op.Div, g.Number(1), b), a)
	}
	return g.Apply(op.Div, a, b)
}

func (g differentiator) choose(condition, a, b ref) ref {
	if a == b {
		return a
	}
	return g.Apply(op.If, condition, a, b)
}
