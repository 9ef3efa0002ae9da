package formula

// rewrite replaces expressions by equal ones on which interval arithmetic loses less.
func (g *graph) rewrite(root ref) ref {
	return g.transform(root, func(_ ref, n node) ref {
		switch n.op {
		case opAdd, opSub:
			if r, ok := g.rewriteSum(n); ok {
				return r
			}
			if r, ok := g.rewriteGammas(n); ok {
				return r
			}
		case opMul:
			return g.rewriteProduct(n)
		case opLog:
			if u, ok := g.besideOne(g.nodes[n.a]); ok {
				return g.apply(opLog1p, u, n.a)
			}
		case opLog1p:
			// The prover takes the value from the first operand and the derivatives from the second.
			return g.apply(opLog1p, n.a, g.apply(opAdd, g.number(1), n.a))
		}
		return g.apply(n.op, n.a, n.b)
	})
}

// besideOne returns u if n is 1 + u.
func (g *graph) besideOne(n node) (ref, bool) {
	switch {
	case n.op == opAdd && g.is(n.a, 1):
		return n.b, true
	case n.op == opAdd && g.is(n.b, 1):
		return n.a, true
	case n.op == opSub && g.is(n.a, 1):
		return g.call(opNeg, n.b), true
	}
	return 0, false
}

// scaled splits r into a constant factor and a core.
func (g *graph) scaled(r ref) (factor, core ref) {
	factor = g.number(1)
	// The limit keeps the work on a long product linear.
	for range 4 {
		switch n := g.nodes[r]; {
		case n.op == opConst:
			return g.apply(opMul, factor, r), g.number(1)
		case n.op == opNeg:
			factor, r = g.call(opNeg, factor), n.a
		case n.op == opMul && g.isConstant(n.a):
			factor, r = g.apply(opMul, factor, n.a), n.b
		case (n.op == opMul || n.op == opDiv) && g.isConstant(n.b) && !g.is(n.b, 0):
			factor, r = g.apply(n.op, factor, n.b), n.a
		}
	}
	return factor, r
}

// rewriteProduct finds squares, and multiples of u·log(u), which is bounded where log(u) is not.
func (g *graph) rewriteProduct(n node) ref {
	mul := func(a, b ref) ref { return g.apply(opMul, a, b) }
	ka, a := g.scaled(n.a)
	kb, b := g.scaled(n.b)
	if a == b {
		return mul(mul(ka, kb), g.apply(opPow, a, g.number(2)))
	}
	if g.nodes[a].op == opLog {
		a, b = b, a
	}
	if log := g.nodes[b]; log.op == opLog || log.op == opLog1p {
		if k, core := g.scaled(log.b); core == a && !g.is(k, 0) {
			entropy := mul(g.apply(opDiv, mul(ka, kb), k), g.call(opXLogX, log.b))
			return g.apply(opMeet, mul(n.a, n.b), entropy)
		}
	}
	return mul(n.a, n.b)
}

// rewriteSum looks for k·(u ± v) in which u and v tend to cancel.
func (g *graph) rewriteSum(n node) (ref, bool) {
	ku, u := g.scaled(n.a)
	kv, v := g.scaled(n.b)
	if n.op == opSub {
		kv = g.call(opNeg, kv)
	}
	if g.is(v, 1) {
		ku, u, kv, v = kv, v, ku, u
	}
	minus := ku != kv
	if minus && ku != g.call(opNeg, kv) {
		return 0, false
	}
	switch o := g.nodes[v].op; {
	case g.is(u, 1):
		r, ok := g.complement(g.nodes[v], minus)
		return g.apply(opMul, ku, r), ok
	case (o == opErf || o == opTanh) && g.nodes[u].op == o:
		// A difference of two steps cancels in both tails, and each has its own remedy.
		a, b := g.nodes[u].a, g.signed(g.nodes[v].a, !minus)
		right := g.apply(opSub, g.tail(o, b), g.tail(o, a))
		left := g.apply(opSub, g.tail(o, g.call(opNeg, a)), g.tail(o, g.call(opNeg, b)))
		return g.apply(opMeet, g.intern(n), g.apply(opMul, ku, g.apply(opMeet, left, right))), true
	}
	return 0, false
}

// complement returns a form of 1 + v, or of 1 - v, that does not cancel.
func (g *graph) complement(v node, minus bool) (ref, bool) {
	two, inner := g.number(2), g.nodes[v.a]
	switch {
	case v.op == opErf || v.op == opTanh:
		return g.tail(v.op, g.signed(v.a, !minus)), true
	case !minus:
	case v.op == opExp:
		return g.call(opNeg, g.call(opExpm1, v.a)), true
	case v.op == opCos:
		sine := g.call(opSin, g.apply(opMul, v.a, g.number(0.5)))
		return g.apply(opMul, two, g.apply(opPow, sine, two)), true
	case v.op == opPow && v.b == two && inner.op == opTanh:
		sum := g.apply(opAdd, g.call(opExp, inner.a), g.call(opExp, g.call(opNeg, inner.a)))
		return g.apply(opDiv, g.number(4), g.apply(opPow, sum, two)), true
	case v.op == opDiv && g.nodes[v.b].op == opAdd && g.nodes[v.b].a == v.a:
		return g.apply(opDiv, g.nodes[v.b].b, v.b), true
	case v.op == opDiv && g.nodes[v.b].op == opAdd && g.nodes[v.b].b == v.a:
		return g.apply(opDiv, g.nodes[v.b].a, v.b), true
	}
	return 0, false
}

// tail returns 1 - erf(u) or 1 - tanh(u).
func (g *graph) tail(step op, u ref) ref {
	if step == opErf {
		return g.call(opErfc, u)
	}
	two := g.number(2)
	return g.apply(opDiv, two, g.apply(opAdd, g.number(1), g.call(opExp, g.apply(opMul, two, u))))
}

func (g *graph) signed(r ref, negate bool) ref {
	if negate {
		return g.call(opNeg, r)
	}
	return r
}
