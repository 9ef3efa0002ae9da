// Package prove bounds log f and its derivatives along one variable, in interval arithmetic.
package prove

import (
	"slices"
	"sync"

	"github.com/winnow/winnow/internal/formula/op"
	"github.com/winnow/winnow/internal/interval"
)

type step struct {
	Step
	need  op.Need // for the derivatives of log|f|
	fixed bool    // does not depend on x
}

func (s *step) operands(jets []op.Jet) (a, b, c *op.Jet) {
	return &jets[s.Args[0]], &jets[s.Args[1]], &jets[s.Args[2]]
}

// A Prover works along the first input, which is called x. It is safe for concurrent use, and does
// not allocate once warm.
type Prover struct {
	steps   []step
	inputs  int
	start   []op.Jet // with those of the constant steps filled in
	derived []int    // the steps that depend on other inputs, but not on x
	anchors []anchor
	tangled bool // some step has two operands that both depend on x

	root, exponent, rest int
	signed               bool

	work sync.Pool // of *workspace
}

// A workspace holds the jets of all steps over a cell, and at its two ends.
type workspace struct{ cell, atLo, atHi []op.Jet }

var one = interval.Point(1)

// New returns the prover of the steps.
func New(list Steps) *Prover {
	n := len(list.List)
	p := &Prover{steps: make([]step, n), start: make([]op.Jet, n), root: list.Root, exponent: list.Exponent, rest: list.Rest, signed: list.Signed}
	constant := make([]bool, n)
	for i, listed := range list.List {
		s, j := &p.steps[i], &p.start[i]
		s.Step = listed
		switch a, b, c := s.operands(p.start); {
		case s.Op == op.Input:
			p.inputs, s.fixed = i+1, i > 0
		case s.Op == op.Const:
			j.Value, s.fixed, constant[i] = interval.Point(s.Value), true, true
		case constant[s.Args[0]] && constant[s.Args[1]] && constant[s.Args[2]]:
			s.Op.Evaluate(j, a, b, c)
			s.fixed, constant[i] = true, true
		case a.Fixed && b.Fixed && c.Fixed:
			s.fixed, p.derived = true, append(p.derived, i)
		default:
			p.tangled = p.tangled || s.isTangled(p.start)
		}
		j.Fixed, j.Log = s.fixed, j.Plain.OfLog(j.Value)
	}
	p.markNeeds()
	p.work.New = func() any {
		return &workspace{slices.Clone(p.start), slices.Clone(p.start), slices.Clone(p.start)}
	}
	p.anchors = p.findAnchors()
	return p
}

func (s *step) isTangled(jets []op.Jet) bool {
	varying := 0
	for _, arg := range s.Args[:s.Op.Arity] {
		if !jets[arg].Fixed {
			varying++
		}
	}
	return varying > 1 && s.Op != op.Log1pOf
}

func (p *Prover) markNeeds() {
	p.steps[p.root].need = op.NeedPlain
	for i := len(p.steps) - 1; i > 0; i-- {
		if s := &p.steps[i]; !s.fixed {
			a, b, c := s.operands(p.start)
			var needs [3]op.Need
			s.need, needs = s.Op.Needs(s.need, [3]bool{a.Fixed, b.Fixed, c.Fixed})
			for k, arg := range s.Args {
				p.steps[arg].need |= needs[k]
			}
		}
	}
}

func (p *Prover) borrow() *workspace { return p.work.Get().(*workspace) }

// bind fills in the jets that depend on the other inputs, given the value of each.
func (p *Prover) bind(jets []op.Jet, input func(i int) interval.Interval) {
	for i := 1; i < p.inputs; i++ {
		j := &jets[i]
		j.Value = input(i)
		j.Log = j.Plain.OfLog(j.Value)
	}
	for _, i := range p.derived {
		s, j := &p.steps[i], &jets[i]
		a, b, c := s.operands(jets)
		s.Op.Evaluate(j, a, b, c)
		j.Log = j.Plain.OfLog(j.Value)
	}
}
