package formula

// maxSpine is how many terms back a sum is searched, which keeps the work on a long one linear.
const maxSpine = 8

// rewriteGammas finds lgamma(u+d) - lgamma(u) among the terms of a sum whose last term is one of the two. The
// difference grows like d·log(u), while the rounding of each term grows like u·log(u).
func (g *graph) rewriteGammas(n node) (ref, bool) {
	k, last := g.scaled(n.b)
	if g.nodes[last].op != opLgamma {
		return 0, false
	}
	k = g.signed(k, n.op == opSub)
	base, offset := g.shifted(g.nodes[last].a)
	var other ref
	rest, ok := g.without(n.a, maxSpine, func(factor, term ref) bool {
		if other = term; factor != g.call(opNeg, k) || g.nodes[term].op != opLgamma {
			return false
		}
		otherBase, _ := g.shifted(g.nodes[term].a)
		return otherBase == base
	})
	if !ok {
		return 0, false
	}
	_, otherOffset := g.shifted(g.nodes[other].a)
	step := g.apply(opLgammaStep, g.nodes[other].a, g.apply(opSub, offset, otherOffset))
	difference := g.apply(opMeet, g.apply(opSub, last, other), step)
	return g.apply(opAdd, rest, g.apply(opMul, k, difference)), true
}

// shifted splits r into a base and a constant that is added to it.
func (g *graph) shifted(r ref) (base, offset ref) {
	offset = g.number(0)
	for range maxSpine {
		switch n := g.nodes[r]; {
		case n.op == opAdd && g.isConstant(n.a):
			r, offset = n.b, g.apply(opAdd, offset, n.a)
		case (n.op == opAdd || n.op == opSub) && g.isConstant(n.b):
			r, offset = n.a, g.apply(n.op, offset, n.b)
		}
	}
	return r, offset
}

// without returns the sum less its last term that matches.
func (g *graph) without(sum ref, depth int, matches func(factor, term ref) bool) (ref, bool) {
	n := g.nodes[sum]
	if n.op != opAdd && n.op != opSub || depth == 0 {
		return g.number(0), matches(g.scaled(sum))
	}
	if k, term := g.scaled(n.b); matches(g.signed(k, n.op == opSub), term) {
		return n.a, true
	}
	rest, ok := g.without(n.a, depth-1, matches)
	if !ok {
		return 0, false
	}
	return g.apply(n.op, rest, n.b), true
}
