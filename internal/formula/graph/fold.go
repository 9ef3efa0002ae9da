package graph

import (
	"math"

	"github.com/winnow/winnow/internal/formula/op"
	"github.com/winnow/winnow/internal/interval"
)

// Apply returns f of the operands, simplified only in ways that change no result.
func (g *Graph) Apply(f *op.Func, operands ...Ref) Ref { return g.Add(NewNode(f, operands...)) }

// Add is Apply for a node.
func (g *Graph) Add(n Node) Ref {
	switch f := n.Op; {
	case f == op.Pow && g.Is(n.B, 0):
		return g.Number(1)
	case f == op.Mul && g.Is(n.A, 1):
		return n.B
	case (f == op.Mul || f == op.Div || f == op.Pow) && g.Is(n.B, 1):
		return n.A
	case f == op.Pow && g.Is(n.B, 0.5):
		return g.Apply(op.Sqrt, n.A)
	case f == op.Neg && g.nodes[n.A].Op == op.Neg:
		return g.nodes[n.A].A
	case f == op.If && g.Is(n.A, 0):
		return n.C
	case f == op.If && g.IsConstant(n.A):
		return n.B
	}
	if v, ok := g.fold(n); ok {
		return g.Number(v)
	}
	return g.Intern(n)
}

// Exactly runs build while folding that rounds is forbidden, so that what it rewrites for a proof
// keeps its real value.
func (g *Graph) Exactly(build func()) {
	was := g.exact
	g.exact = true
	build()
	g.exact = was
}

// fold works out an operation on constants. It leaves alone what overflows, underflows or is
// undefined, so that exp(-1000)*x keeps its meaning.
func (g *Graph) fold(n Node) (float64, bool) {
	a, fixedA := g.Constant(n.A)
	b, fixedB := g.Constant(n.B)
	c, fixedC := g.Constant(n.C)
	if !fixedA || !fixedB || !fixedC || n.Op.Value == nil {
		return 0, false
	}
	v := n.Op.Value(a, b, c)
	if k, ok := op.WholePower(b); ok && n.Op == op.Pow {
		v = MultiplyOut(a, k, func(p, q float64) float64 { return float64(p * q) }, func(p float64) float64 { return 1 / p })
	}
	if !op.Finite(v) {
		return 0, false
	}
	if !g.exact && math.Abs(v) >= 0x1p-1022 {
		return v, true
	}
	if n.Op.Bound == nil {
		return 0, false
	}
	truth, domain := n.Op.Bound(interval.Point(a), interval.Point(b), interval.Point(c))
	lo, hi := truth.Bounds()
	return v, domain == op.Everywhere && lo == v && hi == v
}

// MultiplyOut raises base to a power other than 0 by repeated squaring.
func MultiplyOut[T float64 | Ref](base T, n int, mul func(T, T) T, invert func(T) T) T {
	switch {
	case n < 0:
		return invert(MultiplyOut(base, -n, mul, invert))
	case n == 1:
		return base
	case n%2 == 1:
		return mul(MultiplyOut(base, n-1, mul, invert), base)
	}
	half := MultiplyOut(base, n/2, mul, invert)
	return mul(half, half)
}
