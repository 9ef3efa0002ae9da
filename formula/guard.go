package formula

import (
	"math"
	"slices"
)

// negligible is the share of its terms below which a sum has lost half its digits.
const negligible = 0x1p-26

func guarded(a, b float64) float64 {
	// This is |a| < |limit| in the form that compiles best.
	if limit := negligible * b; (a < limit) != (a < -limit) {
		return math.NaN()
	}
	return a
}

// guard makes root NaN wherever a value that needs relative accuracy has lost it. Overflow and
// complete underflow show by themselves, but cancellation and subnormals give plausible numbers.
func (g *graph) guard(root ref) ref {
	cancels := g.cancellations(root)
	normal := func(old, r ref) ref {
		if !g.mayUnderflow(old) {
			return r
		}
		return g.apply(opGuard, r, g.number(0x1p-1022/negligible))
	}
	return g.transform(root, func(old ref, n node) ref {
		// These can bring a subnormal back into range, without the digits it has lost.
		if was := g.nodes[old]; n.op == opLog || n.op == opSqrt || n.op == opDiv && !g.isConstant(n.b) {
			n.a, n.b = normal(was.a, n.a), normal(was.b, n.b)
		}
		r := g.intern(n)
		switch {
		case !cancels[old]:
			return r
		case n.op == opLog:
			return g.apply(opGuard, r, g.number(1))
		}
		return g.apply(opGuard, r, n.a)
	})
}

func (g *graph) mayUnderflow(r ref) bool {
	n := g.nodes[r]
	return n.op != opX && n.op != opConst && n.op != opSqrt && !g.isShift(n)
}

func (g *graph) isLgamma(r ref) bool {
	if n := g.nodes[r]; n.op == opMul && g.isConstant(n.a) {
		r = n.b
	}
	return g.nodes[r].op == opLgamma
}

// isShift reports whether n adds or subtracts a constant.
func (g *graph) isShift(n node) bool {
	return (n.op == opAdd || n.op == opSub) && (g.isConstant(n.a) || g.isConstant(n.b))
}

// isLargeShift reports whether n adds a constant beside which the rounding of ordinary terms is lost.
func (g *graph) isLargeShift(n node) bool {
	a, fixedLeft := g.constant(n.a)
	b, fixedRight := g.constant(n.b)
	return fixedLeft && math.Abs(a) > negligible || fixedRight && math.Abs(b) > negligible
}

// cancellations marks the nodes that can cancel, and whose relative error a logarithm or a
// quotient further on would turn into an error of the log-density.
func (g *graph) cancellations(root ref) []bool {
	order := g.order(root)
	unsigned := g.nonNegatives(order)
	matters := make([]bool, len(g.nodes))
	cancels := make([]bool, len(g.nodes))
	for _, r := range slices.Backward(order) {
		n := g.nodes[r]
		handOn := matters[r]
		switch n.op {
		case opAdd, opSub:
			// Near zero, x plus a constant is exact.
			exact := g.isShift(n) && (n.a == variable || n.b == variable)
			cancels[r] = matters[r] && !exact && !unsigned[r]
			handOn = cancels[r] && !g.isLargeShift(n)
			// Far out, the rounding of lgamma swamps even the logarithm of a ratio of two.
			cancels[r] = cancels[r] || g.isLgamma(n.b) && !g.isConstant(n.a)
		case opLog:
			cancels[r] = matters[r] && n.a != variable
			handOn = true
		case opDiv:
			handOn = handOn || !g.isConstant(n.b)
		case opPow, opLgamma:
			handOn = true
		case opExp, opCos, opErfc:
			handOn = false
		}
		if handOn {
			matters[n.a], matters[n.b] = true, true
		}
	}
	return cancels
}

// nonNegatives marks the nodes whose form alone shows that they are never below zero.
func (g *graph) nonNegatives(order []ref) []bool {
	marks := make([]bool, len(g.nodes))
	for _, r := range order {
		switch n := g.nodes[r]; n.op {
		case opConst:
			c, _ := g.constant(r)
			marks[r] = c >= 0
		case opExp, opAbs, opSqrt, opErfc:
			marks[r] = true
		case opAdd, opMul, opDiv:
			marks[r] = marks[n.a] && marks[n.b] || n.op == opMul && n.a == n.b
		}
	}
	return marks
}
