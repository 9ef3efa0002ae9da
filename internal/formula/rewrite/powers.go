package rewrite

import (
	"github.com/winnow/winnow/internal/formula/graph"
	"github.com/winnow/winnow/internal/formula/op"
)

// Lower rewrites powers into operations that the kernels have. What stays a power has special
// cases that exp(b·log a) would get wrong.
func Lower(g *graph.Graph, root graph.Ref) graph.Ref {
	mul := func(a, b ref) ref { return g.Apply(op.Mul, a, b) }
	invert := func(a ref) ref { return g.Apply(op.Div, g.Number(1), a) }
	return g.Transform(root, func(_ ref, n node) ref {
		if n.Op != op.Pow {
			return g.Add(n)
		}
		base, fixedBase := g.Constant(n.A)
		p, fixedPower := g.Constant(n.B)
		if k, ok := op.WholePower(p); ok && fixedPower && k != 0 {
			return graph.MultiplyOut(n.A, k, mul, invert)
		}
		switch {
		case fixedPower && p == -0.5:
			return invert(g.Apply(op.Sqrt, n.A))
		case fixedPower && !op.IsWhole(p), fixedBase && base > 0 && base != 1:
			return g.Apply(op.Exp, mul(n.B, g.Apply(op.Log, n.A)))
		}
		return g.Apply(op.Pow, n.A, n.B)
	})
}
