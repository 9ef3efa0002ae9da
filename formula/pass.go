package formula

import (
	"github.com/winnow/winnow/internal/interval"
	"github.com/winnow/winnow/internal/interval/taylor"
)

// An effort says how much a pass works out.
type effort uint8

const (
	valuesOnly   effort = iota
	quickDerivs         // those that the last step needs, each in one way
	crossChecked        // all derivatives, in every way
)

// A pass is one evaluation of all steps over the cell [lo, hi].
type pass struct {
	lo, hi float64
	effort effort
	unit   interval.Interval // the derivative of x

	// If set, the values at the ends of the cell. Together with the derivatives they bound each
	// step far more tightly when x occurs in it several times.
	atLo, atHi []jet
}

// run fills in the jets and returns the last.
func (p *prover) run(jets []jet, pass pass) *jet {
	x := &jets[0]
	x.value = interval.Between(pass.lo, pass.hi)
	if pass.effort != valuesOnly {
		x.plain = interval.Derivs{First: pass.unit}
		if pass.effort == crossChecked || p.steps[0].need&needLog != 0 {
			x.log = x.plain.OfLog(x.value)
		}
	}
	forms, offset := p.formsNear(pass.lo, pass.hi)
	for i := 1; i < len(p.steps); i++ {
		s, j := &p.steps[i], &jets[i]
		if s.fixed {
			continue
		}
		a, b := &jets[s.a], &jets[s.b]
		s.evaluate(j, a, b)
		var form *taylor.Form
		if forms != nil && forms[i] != nil && forms[i].Covers(offset) {
			form = forms[i]
			j.value = j.value.Meet(form.Value(offset))
		}
		if pass.effort == valuesOnly {
			continue
		}
		if j.domain != everywhere {
			j.plain, j.log = interval.Unknown(), interval.Unknown()
			continue
		}
		s.differentiate(j, a, b, pass.effort)
		if form != nil {
			plain, log := form.Derivs(offset, pass.unit)
			j.plain, j.log = j.plain.Meet(plain), j.log.Meet(log)
		}
		if pass.effort == crossChecked {
			s.crossCheck(j, a, b)
			if pass.atLo != nil {
				j.value = j.value.Meet(j.plain.Range(pass.atLo[i].value, pass.atHi[i].value))
			}
			j.log = j.log.Meet(j.plain.OfLog(j.value))
		}
	}
	return &jets[len(jets)-1]
}

// evaluate sets the value and the domain of j = op(a, b).
func (s *step) evaluate(j, a, b *jet) {
	j.value, j.domain = s.op.bound(a.value, b.value)
	j.domain = max(j.domain, a.domain, b.domain)
	if s.op == opPow && s.a == s.b && a.value.NonNegative() {
		j.value = j.value.Meet(a.value.XLogX().Exp())
	}
}

// differentiate sets the derivatives of j = op(a, b). It leaves stale those that nothing reads.
func (s *step) differentiate(j, a, b *jet, effort effort) {
	need := s.need
	if effort == crossChecked {
		need = needPlain | needLog
	}
	if need&needPlain != 0 {
		j.plain = s.plainDerivs(j.value, a, b)
	}
	switch {
	case need&needLog == 0:
	case s.op.hasLogRule():
		j.log = s.logDerivs(a, b)
	default:
		j.log = j.plain.OfLog(j.value)
	}
}
