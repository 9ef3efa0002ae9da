package formula

// A peeled expression is exp(exponent)·rest. The logarithm of the first factor is at hand, however
// far the factor itself would overflow or underflow.
type peeled struct{ exponent, rest ref }

// peel moves exponentials and positive constants out of the products and quotients at the top of root.
func (g *graph) peel(root ref) peeled {
	zero, one := g.number(0), g.number(1)
	parts := make([]peeled, len(g.nodes))
	for _, r := range g.order(root) {
		n := g.nodes[r]
		a, b := parts[n.a], parts[n.b]
		p := peeled{zero, r}
		switch c, _ := g.constant(r); {
		case n.op == opConst && c > 0:
			p = peeled{g.call(opLog, r), one}
		case n.op == opExp:
			p = peeled{n.a, one}
		case n.op == opMul:
			p = peeled{g.plus(a.exponent, b.exponent), g.apply(opMul, a.rest, b.rest)}
		case n.op == opDiv:
			p = peeled{g.plus(a.exponent, g.call(opNeg, b.exponent)), g.apply(opDiv, a.rest, b.rest)}
		case n.op == opNeg || n.op == opAbs:
			p = peeled{a.exponent, g.call(n.op, a.rest)}
		case n.op == opSqrt:
			p = peeled{g.apply(opMul, a.exponent, g.number(0.5)), g.call(opSqrt, a.rest)}
		case n.op == opPow && g.isConstant(n.b):
			p = peeled{g.apply(opMul, a.exponent, n.b), g.apply(opPow, a.rest, n.b)}
		}
		parts[r] = p
	}
	return parts[root]
}

// logOf returns the logarithm of p, using the operation log for the rest.
func (g *graph) logOf(p peeled, log op) ref {
	if g.is(p.rest, 1) {
		return p.exponent
	}
	return g.plus(p.exponent, g.call(log, p.rest))
}

// plus drops terms that are zero. Unlike apply, it may change the sign of a zero.
func (g *graph) plus(a, b ref) ref {
	switch {
	case g.is(a, 0):
		return b
	case g.is(b, 0):
		return a
	}
	return g.apply(opAdd, a, b)
}
