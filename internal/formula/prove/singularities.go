package prove

import (
	"math"
	"slices"

	"github.com/winnow/winnow/internal/formula/op"
	"github.com/winnow/winnow/internal/interval"
	"github.com/winnow/winnow/internal/interval/taylor"
)

// An anchor is a point at which the formula is singular and some steps cancel, as at 0 in
// (x - sin(x))/x^3. Near it those steps are also bounded by their Taylor forms.
type anchor struct {
	centre, radius float64
	forms          []*taylor.Form // by step; nil where none is needed
}

// The limits on the search keep compilation quick for any formula.
const (
	maxAnchoredSteps = 1000
	maxCandidates    = 96
	maxSingularities = 8
	maxRadiusTrials  = 8
)

// formsNear returns the forms of the nearest anchor that reaches over the cell, if there is one,
// and the cell's offsets from it.
func (p *Prover) formsNear(lo, hi float64) (forms []*taylor.Form, offset interval.Interval) {
	least := math.Inf(1)
	for _, a := range p.anchors {
		if d := max(hi-a.centre, a.centre-lo); d <= a.radius && d < least {
			least, forms = d, a.forms
			offset = interval.Between(lo, hi).Sub(interval.Point(a.centre))
		}
	}
	return forms, offset
}

func (p *Prover) findAnchors() (anchors []anchor) {
	if len(p.steps) > maxAnchoredSteps || p.inputs > 1 {
		return nil
	}
	jets := slices.Clone(p.start)
	tried := 0
	for _, c := range p.candidates() {
		p.run(jets, pass{lo: c, hi: c})
		if !p.isSingular(jets) {
			continue
		}
		if a := p.anchorAt(c); a.radius > 0 {
			anchors = append(anchors, a)
		}
		if tried++; tried == maxSingularities {
			break
		}
	}
	return anchors
}

// candidates guesses where something may be exactly zero: at 0 and ±1, at the roots of linear
// steps, and at the constants and their square roots.
func (p *Prover) candidates() []float64 {
	list := []float64{0, 1, -1}
	add := func(c float64) {
		if op.Finite(c) && len(list) < maxCandidates && !slices.Contains(list, c) {
			list = append(list, c)
		}
	}
	jets := slices.Clone(p.start)
	p.run(jets, pass{effort: crossChecked, unit: one})
	for _, j := range jets {
		if j.Plain.Second.IsZero() {
			add(-op.Middle(j.Value) / op.Middle(j.Plain.First))
		}
	}
	for i, s := range p.steps {
		if s.Op == op.Const {
			c, _ := p.start[i].Value.Abs().Bounds()
			for _, v := range []float64{c, -c, math.Sqrt(c), -math.Sqrt(c)} {
				add(v)
			}
		}
	}
	return list
}

// isSingular reports whether an exact zero reaches a step that magnifies its neighbourhood.
func (p *Prover) isSingular(jets []op.Jet) bool {
	return slices.ContainsFunc(p.steps, func(s step) bool {
		a, b, c := s.operands(jets)
		return s.Op.Singular != nil && s.Op.Singular(a.Value, b.Value, c.Value)
	})
}

// anchorAt gives each step that cancels at c a form, with as large a radius as suits that step.
func (p *Prover) anchorAt(c float64) anchor {
	a := anchor{centre: c, forms: make([]*taylor.Form, len(p.steps))}
	germs := p.germs(c, interval.Interval{}, len(p.steps))
	type trial struct{ step, exponent int }
	var open []trial
	for i, s := range p.steps {
		if reach := germs[i].Reach(); reach > -1000 && s.cancels(germs[i], germs[s.Args[0]], germs[s.Args[1]], p.steps) {
			if reach > 1000 {
				reach = 0
			}
			open = append(open, trial{i, int(reach) - 3})
		}
	}
	for n := 0; n < maxRadiusTrials && len(open) > 0; n++ {
		exponent := slices.MaxFunc(open, func(s, t trial) int { return s.exponent - t.exponent }).exponent
		radius := math.Ldexp(1, exponent)
		germs = p.germs(c, interval.Between(-radius, radius), open[len(open)-1].step+1)
		var left []trial
		for _, t := range open {
			if form, ok := germs[t.step].Form(); ok {
				a.forms[t.step], a.radius = &form, max(a.radius, radius)
			} else {
				left = append(left, trial{t.step, min(t.exponent, exponent-2-n)})
			}
		}
		open = left
	}
	return a
}

// cancels reports whether leading terms or powers of the offset cancel in g = op(a, b).
func (s step) cancels(g, a, b taylor.Germ, steps []step) bool {
	if s.fixed || !g.Exists() {
		return false
	}
	switch s.Op {
	case op.Add, op.Sub:
		exact := s.Args[0] == 0 && steps[s.Args[1]].fixed || s.Args[1] == 0 && steps[s.Args[0]].fixed
		return !exact && g.Order() > min(a.Order(), b.Order())
	case op.Mul:
		return a.Order()*b.Order() < 0
	case op.Div:
		return a.Order()*b.Order() > 0
	case op.Pow:
		return b.Order() < 0 // 1 to an infinite power
	case op.Log:
		return s.Args[0] != 0 && g.Order() > 0
	}
	return false
}

// germs expands the first n steps about c.
func (p *Prover) germs(c float64, offset interval.Interval, n int) []taylor.Germ {
	germs := make([]taylor.Germ, n)
	germs[0] = taylor.Variable(c, offset)
	for i := 1; i < n; i++ {
		if s := p.steps[i]; s.fixed {
			germs[i] = taylor.Constant(p.start[i].Value, offset)
		} else if power, ok := op.WholeBound(p.start[s.Args[1]].Value); ok && s.Op == op.Pow && p.steps[s.Args[1]].fixed {
			germs[i] = germs[s.Args[0]].PowInt(power)
		} else if s.Op.Germ != nil {
			germs[i] = s.Op.Germ(germs[s.Args[0]], germs[s.Args[1]], germs[s.Args[2]])
		}
	}
	return germs
}
