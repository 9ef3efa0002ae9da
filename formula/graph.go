package formula

import (
	"math"

	"github.com/winnow/winnow/internal/interval"
)

// A ref is the index of a node. Operands come before the nodes that use them.
type ref int32

// variable is the ref of x.
const variable ref = 0

// A node is one operation. With one operand b equals a, and with none both are variable.
type node struct {
	op   op
	a, b ref
	bits uint64 // of a constant; as a map key, a float64 would mistake -0 for 0
}

// A graph holds expressions, with each distinct subexpression stored once.
type graph struct {
	nodes []node
	index map[node]ref

	// exact forbids folding that rounds. It is set once the typed formula's own constants are
	// settled, so that what is rewritten for the prover keeps its real value.
	exact bool
}

func newGraph() *graph {
	g := &graph{index: map[node]ref{}}
	g.intern(node{op: opX})
	return g
}

func (g *graph) intern(n node) ref {
	r, ok := g.index[n]
	if !ok {
		r = ref(len(g.nodes))
		g.nodes = append(g.nodes, n)
		g.index[n] = r
	}
	return r
}

// number returns the constant v, which must be finite.
func (g *graph) number(v float64) ref { return g.intern(node{op: opConst, bits: math.Float64bits(v)}) }

func (g *graph) constant(r ref) (float64, bool) {
	return math.Float64frombits(g.nodes[r].bits), g.nodes[r].op == opConst
}

func (g *graph) isConstant(r ref) bool { return g.nodes[r].op == opConst }

func (g *graph) is(r ref, v float64) bool {
	c, ok := g.constant(r)
	return ok && c == v
}

func (g *graph) call(o op, a ref) ref { return g.apply(o, a, a) }

// apply returns o(a, b), simplified only in ways that change no result.
func (g *graph) apply(o op, a, b ref) ref {
	switch {
	case o == opPow && g.is(b, 0):
		return g.number(1)
	case o == opMul && g.is(a, 1):
		return b
	case (o == opMul || o == opDiv || o == opPow) && g.is(b, 1):
		return a
	case o == opPow && g.is(b, 0.5):
		return g.call(opSqrt, a)
	case o == opNeg && g.nodes[a].op == opNeg:
		return g.nodes[a].a
	}
	if v, ok := g.fold(o, a, b); ok {
		return g.number(v)
	}
	return g.intern(node{op: o, a: a, b: b})
}

// fold works out an operation on constants. It leaves alone what overflows, underflows or is
// undefined, so that exp(-1000)*x keeps its meaning.
func (g *graph) fold(o op, a, b ref) (float64, bool) {
	if !g.isConstant(a) || !g.isConstant(b) {
		return 0, false
	}
	u, _ := g.constant(a)
	w, _ := g.constant(b)
	v := o.eval(u, w)
	if n, ok := wholePower(w); ok && o == opPow {
		v = multiplyOut(u, n, opMul.eval, func(p float64) float64 { return 1 / p })
	}
	if !finite(v) {
		return 0, false
	}
	if !g.exact && math.Abs(v) >= 0x1p-1022 {
		return v, true
	}
	truth, def := o.bound(interval.Point(u), interval.Point(w))
	lo, hi := truth.Bounds()
	return v, def == everywhere && lo == v && hi == v
}

// multiplyOut raises base to a power other than 0 by repeated squaring.
func multiplyOut[T float64 | ref](base T, n int, mul func(T, T) T, invert func(T) T) T {
	switch {
	case n < 0:
		return invert(multiplyOut(base, -n, mul, invert))
	case n == 1:
		return base
	case n%2 == 1:
		return mul(multiplyOut(base, n-1, mul, invert), base)
	}
	half := multiplyOut(base, n/2, mul, invert)
	return mul(half, half)
}

// order lists x and all that root depends on, each as late as it can be computed.
func (g *graph) order(root ref) []ref {
	seen := make([]bool, len(g.nodes))
	seen[variable] = true
	list := []ref{variable}
	var visit func(ref)
	visit = func(r ref) {
		if !seen[r] {
			seen[r] = true
			visit(g.nodes[r].a)
			visit(g.nodes[r].b)
			list = append(list, r)
		}
	}
	visit(root)
	return list
}

// transform rebuilds root from the leaves up. The rule gets each operation's old ref, and its node
// with the operands already rebuilt.
func (g *graph) transform(root ref, rule func(old ref, n node) ref) ref {
	rebuilt := make([]ref, len(g.nodes))
	for _, r := range g.order(root) {
		rebuilt[r] = r
		if n := g.nodes[r]; n.op != opX && n.op != opConst {
			rebuilt[r] = rule(r, node{op: n.op, a: rebuilt[n.a], b: rebuilt[n.b]})
		}
	}
	return rebuilt[root]
}
