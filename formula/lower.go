package formula

// lower rewrites powers into operations that the kernels have. What stays a power has special
// cases that exp(b·log a) would get wrong.
func (g *graph) lower(root ref) ref {
	mul := func(a, b ref) ref { return g.apply(opMul, a, b) }
	invert := func(a ref) ref { return g.apply(opDiv, g.number(1), a) }
	return g.transform(root, func(_ ref, n node) ref {
		if n.op != opPow {
			return g.apply(n.op, n.a, n.b)
		}
		base, fixedBase := g.constant(n.a)
		p, fixedPower := g.constant(n.b)
		if k, ok := wholePower(p); ok && fixedPower && k != 0 {
			return multiplyOut(n.a, k, mul, invert)
		}
		switch {
		case fixedPower && p == -0.5:
			return invert(g.call(opSqrt, n.a))
		case fixedPower && !isWhole(p), fixedBase && base > 0 && base != 1:
			return g.call(opExp, mul(n.b, g.call(opLog, n.a)))
		}
		return g.apply(opPow, n.a, n.b)
	})
}
