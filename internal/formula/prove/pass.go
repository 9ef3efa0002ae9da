package prove

import (
	"github.com/winnow/winnow/internal/formula/op"
	"github.com/winnow/winnow/internal/interval"
	"github.com/winnow/winnow/internal/interval/taylor"
)

// An effort says how much a pass works out.
type effort uint8

const (
	valuesOnly   effort = iota
	quickDerivs         // those that log|f| needs, each in one way
	crossChecked        // all derivatives, in every way
)

// A pass is one evaluation of all steps over the cell [lo, hi].
type pass struct {
	lo, hi float64
	effort effort
	unit   interval.Interval // the derivative of x

	// If set, the values at the ends of the cell. Together with the derivatives they bound each
	// step far more tightly when x occurs in it several times.
	atLo, atHi []op.Jet
}

// run fills in the jets that depend on x, and returns that of log|f|. It leaves stale the
// derivatives that nothing reads.
func (p *Prover) run(jets []op.Jet, pass pass) *op.Jet {
	x := &jets[0]
	x.Value = interval.Between(pass.lo, pass.hi)
	if pass.effort != valuesOnly {
		x.Plain = interval.Derivs{First: pass.unit}
		if pass.effort == crossChecked || p.steps[0].need&op.NeedLog != 0 {
			x.Log = x.Plain.OfLog(x.Value)
		}
	}
	forms, offset := p.formsNear(pass.lo, pass.hi)
	for i := 1; i < len(p.steps); i++ {
		s, j := &p.steps[i], &jets[i]
		if s.fixed {
			continue
		}
		a, b, c := s.operands(jets)
		s.Op.Evaluate(j, a, b, c)
		var form *taylor.Form
		if forms != nil && forms[i] != nil && forms[i].Covers(offset) {
			form = forms[i]
			j.Value = j.Value.Meet(form.Value(offset))
		}
		if pass.effort == valuesOnly {
			continue
		}
		if j.Domain != op.Everywhere {
			j.Plain, j.Log = interval.Unknown(), interval.Unknown()
			continue
		}
		if pass.effort == crossChecked {
			s.Op.Differentiate(j, a, b, c, op.NeedPlain|op.NeedLog)
		} else {
			s.Op.Differentiate(j, a, b, c, s.need)
		}
		if form != nil {
			plain, log := form.Derivs(offset, pass.unit)
			j.Plain, j.Log = j.Plain.Meet(plain), j.Log.Meet(log)
		}
		if pass.effort == crossChecked {
			s.crossCheck(j, a, b)
			if pass.atLo != nil {
				j.Value = j.Value.Meet(j.Plain.Range(pass.atLo[i].Value, pass.atHi[i].Value))
			}
			j.Log = j.Log.Meet(j.Plain.OfLog(j.Value))
		}
	}
	return &jets[p.root]
}

// crossCheck tightens j = op(a, b) by bounding its derivatives in more than one way.
// It needs all derivatives of all three.
func (s *step) crossCheck(j, a, b *op.Jet) {
	switch s.Op {
	case op.Add:
		j.Log = j.Log.Meet(interval.LogOfSum(a.Value, a.Log, b.Value, b.Log))
	case op.Sub:
		j.Log = j.Log.Meet(interval.LogOfSum(a.Value, a.Log, b.Value.Neg(), b.Log))
	}
	j.Plain = j.Plain.Meet(j.Log.FromLog(j.Value))
}
