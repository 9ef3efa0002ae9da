package formula

import (
	"slices"
	"sync"

	"github.com/winnow/winnow/internal/interval"
)

// A step is a node as the prover runs it, with the operands given as indices of steps.
type step struct {
	op         op
	a, b       int
	need       need // for the derivatives of the last step
	fixed      bool // does not depend on x
	fixedRight bool // b does not depend on x
}

// A prover evaluates log f in interval arithmetic. The first step is x and the last is log|f|.
type prover struct {
	steps   []step
	start   []jet // with those of the fixed steps filled in
	anchors []anchor
	tangled bool // some step has two operands that both depend on x

	// The steps of f = exp(exponent)·rest. Both are 0, and rest is ignored, unless signed is set.
	exponent, rest int
	signed         bool

	work sync.Pool // of *workspace
}

// A workspace holds the jets of all steps over a cell, and at its two ends.
type workspace struct{ cell, atLo, atHi []jet }

func (g *graph) proveLog(root ref) *prover {
	g.exact = true
	p, _ := g.prover(g.rewrite(root))
	return p
}

func (g *graph) proveDensity(root ref) *prover {
	g.exact = true
	parts := g.peel(g.rewrite(root))
	p, index := g.prover(g.logOf(parts, opLogAbs))
	if !g.is(parts.rest, 1) {
		p.signed, p.exponent, p.rest = true, index[parts.exponent], index[parts.rest]
	}
	return p
}

// prover also returns the step of each node. One that is not used has the step of x.
func (g *graph) prover(root ref) (*prover, []int) {
	order := g.order(root)
	index := make([]int, len(g.nodes))
	p := &prover{steps: make([]step, len(order)), start: make([]jet, len(order))}
	for i, r := range order {
		index[r] = i
		n := g.nodes[r]
		s, j := &p.steps[i], &p.start[i]
		*s = step{op: n.op, a: index[n.a], b: index[n.b]}
		fixedLeft := p.steps[s.a].fixed
		s.fixedRight = p.steps[s.b].fixed
		s.fixed = n.op == opConst || fixedLeft && s.fixedRight
		if c, ok := g.constant(r); ok {
			j.value = interval.Point(c)
		} else if s.fixed {
			s.evaluate(j, &p.start[s.a], &p.start[s.b])
		}
		j.log = j.plain.OfLog(j.value)
		p.tangled = p.tangled || !fixedLeft && !s.fixedRight && n.op.isBinary()
	}
	p.markNeeds()
	p.work.New = func() any {
		return &workspace{slices.Clone(p.start), slices.Clone(p.start), slices.Clone(p.start)}
	}
	p.anchors = p.findAnchors()
	return p, index
}

func (p *prover) markNeeds() {
	p.steps[len(p.steps)-1].need = needPlain
	for i := range slices.Backward(p.steps) {
		s := &p.steps[i]
		if s.need&needLog != 0 && !s.op.hasLogRule() {
			s.need |= needPlain
		}
		if s.fixed || s.op == opX {
			continue
		}
		a, b := s.operandNeeds()
		p.steps[s.a].need |= a
		p.steps[s.b].need |= b
	}
}

func (p *prover) borrow() *workspace { return p.work.Get().(*workspace) }
