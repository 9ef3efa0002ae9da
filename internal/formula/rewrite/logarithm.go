package rewrite

import (
	"github.com/winnow/winnow/internal/formula/op"
	"github.com/winnow/winnow/internal/formula/syntax"
)

// A peeled expression is exp(exponent)·rest. The logarithm of the first factor is at hand, however
// far the factor itself would overflow or underflow.
type peeled struct {
	exponent, rest ref
	formed         bool // a function's logarithmic form is in it
}

// A peeler moves exponentials and positive constants out of the products and quotients at the top
// of expressions. It remembers its results, which keeps the work linear.
type peeler struct {
	rewriter
	forms  bool // also take functions in their logarithmic forms
	powers bool // and powers whose exponent varies
	parts  map[ref]peeled
	logs   map[ref]ref
}

func (g rewriter) peeler() *peeler {
	return &peeler{rewriter: g, parts: map[ref]peeled{}, logs: map[ref]ref{}}
}

func (g *peeler) peel(r ref) peeled {
	p, ok := g.parts[r]
	if !ok {
		p = g.peelNode(r)
		g.parts[r] = p
	}
	return p
}

func (g *peeler) peelNode(r ref) peeled {
	zero, one := g.Number(0), g.Number(1)
	n := g.At(r)
	switch c, _ := g.Constant(r); {
	case n.Op == op.Const && c > 0:
		return peeled{exponent: g.Apply(op.Log, r), rest: one}
	case n.Op == op.Exp:
		return peeled{exponent: n.A, rest: one}
	case n.Op == op.Mul || n.Op == op.Div:
		a, b := g.peel(n.A), g.peel(n.B)
		return peeled{g.plus(a.exponent, g.signed(b.exponent, n.Op == op.Div)), g.Apply(n.Op, a.rest, b.rest), a.formed || b.formed}
	case n.Op == op.Neg || n.Op == op.Abs:
		a := g.peel(n.A)
		return peeled{a.exponent, g.Apply(n.Op, a.rest), a.formed}
	case n.Op == op.Sqrt:
		a := g.peel(n.A)
		return peeled{g.Apply(op.Mul, a.exponent, g.Number(0.5)), g.Apply(op.Sqrt, a.rest), a.formed}
	case n.Op == op.Pow && g.IsConstant(n.B):
		a := g.peel(n.A)
		return peeled{g.Apply(op.Mul, a.exponent, n.B), g.Apply(op.Pow, a.rest, n.B), a.formed}
	case n.Op == op.Pow && g.powers:
		return peeled{exponent: g.Apply(op.Mul, n.B, g.Apply(op.Log, g.Apply(op.Abs, n.A))), rest: g.Apply(op.PowerSign, n.A, n.B)}
	case n.Op == op.Pow && g.forms && g.peel(n.A).formed && g.Is(g.peel(n.A).rest, 1):
		return peeled{g.Apply(op.Mul, g.peel(n.A).exponent, n.B), one, true}
	case n.Op == op.If && g.forms && (g.peel(n.B).formed || g.peel(n.C).formed):
		// One exponent for both branches would mix their bounds at a jump.
		return peeled{zero, g.Apply(op.If, n.A, g.inLogForm(n.B), g.inLogForm(n.C)), true}
	case n.Op.Log != "" && g.forms:
		p := peeled{syntax.Expand(g.Graph, n.Op.Log, n.Operands(), r), one, true}
		if n.Op.Sign != "" {
			p.rest = syntax.Expand(g.Graph, n.Op.Sign, n.Operands(), r)
		}
		return p
	}
	return peeled{exponent: zero, rest: r}
}

// logWith returns the logarithm of p, using the operation log for the rest.
func (g rewriter) logWith(log *op.Func, p peeled) ref {
	if g.Is(p.rest, 1) {
		return p.exponent
	}
	return g.plus(p.exponent, g.Apply(log, p.rest))
}

// logOf returns the logarithm of r, taken inside the branches if r is a choice.
func (g *peeler) logOf(r ref) ref {
	log, ok := g.logs[r]
	if ok {
		return log
	}
	p := g.peel(r)
	if n := g.At(p.rest); n.Op == op.If {
		log = g.plus(p.exponent, g.Apply(op.If, n.A, g.logOf(n.B), g.logOf(n.C)))
	} else {
		log = g.logWith(op.Log, p)
	}
	g.logs[r] = log
	return log
}

// logForms brings in the logarithmic forms of the functions that are factors of the density, or of
// a logarithm's operand, and the complements that the table has. It leaves a formula without such functions as it is.
func (g rewriter) logForms(root ref, isLog bool) ref {
	p := g.peeler()
	p.forms = true
	g.Exactly(func() {
		root = g.Transform(root, func(_ ref, n node) ref {
			if n.Op == op.Log && p.peel(n.A).formed {
				return g.logWith(op.Log, p.gathered(n.A))
			}
			if f := g.At(n.B); n.Op == op.Sub && g.Is(n.A, 1) && f.Op.Complement != "" {
				return g.complementOf(n.B)
			}
			return g.Intern(n)
		})
		if !isLog {
			root = p.inLogForm(root)
		}
	})
	return root
}

func (g *peeler) inLogForm(r ref) ref {
	if !g.peel(r).formed {
		return r
	}
	p := g.gathered(r)
	return g.Apply(op.Mul, g.Apply(op.Exp, p.exponent), p.rest)
}

func (g *peeler) gathered(r ref) peeled {
	p := g.peel(r)
	p.exponent = g.pairTerms(p.exponent)
	return p
}
