package op

import "github.com/winnow/winnow/internal/interval"

// A Domain says where in an interval an expression has a real value. The greater one prevails
// when expressions are combined.
type Domain uint8

// The domains.
const (
	Everywhere Domain = iota
	Partly            // or not known
	Nowhere
)

// DomainIf returns the domain of what is known to be defined at all points, or at none.
func DomainIf(all, none bool) Domain {
	switch {
	case all:
		return Everywhere
	case none:
		return Nowhere
	}
	return Partly
}

// A Jet bounds one subexpression u over a cell, and its derivatives along one variable.
type Jet struct {
	Value  Interval
	Domain Domain
	Fixed  bool            // u does not depend on that variable
	Plain  interval.Derivs // of u
	Log    interval.Derivs // of log|u|, which stay tight where u spans many magnitudes
}

// A Need says which of a jet's derivatives are wanted.
type Need uint8

// The needs.
const (
	NeedPlain Need = 1 << iota
	NeedLog
)

// Evaluate sets the value and the domain of j = f(a, b, c).
func (f *Func) Evaluate(j, a, b, c *Jet) {
	if f.evaluate != nil {
		f.evaluate(j, a, b, c)
		return
	}
	j.Value, j.Domain = f.Bound(a.Value, b.Value, c.Value)
	j.Domain = max(j.Domain, a.Domain, b.Domain, c.Domain)
}

// Needs returns what Differentiate must work out to meet the need, and what it reads of each operand.
func (f *Func) Needs(need Need, fixed [3]bool) (own Need, operands [3]Need) {
	if need&NeedLog != 0 && f.logDerivs == nil {
		need |= NeedPlain
	}
	switch {
	case need == 0:
		return 0, operands
	case f.needs != nil:
		return need, f.needs(need, fixed)
	case f.logDerivs != nil:
		return need, [3]Need{need, need, need}
	}
	return need, needPlain(need, fixed)
}

func needPlain(Need, [3]bool) [3]Need { return [3]Need{NeedPlain, NeedPlain, NeedPlain} }

// Differentiate sets the needed derivatives of j = f(a, b, c), which must be defined throughout.
// An operand that may be zero has unknown derivatives of its logarithm, which carries over.
func (f *Func) Differentiate(j, a, b, c *Jet, need Need) {
	if need&NeedPlain != 0 {
		j.Plain = f.plainDerivs(j.Value, a, b, c)
	}
	switch {
	case need&NeedLog == 0:
	case f.logDerivs != nil:
		j.Log = f.logDerivs(a, b, c)
	default:
		j.Log = j.Plain.OfLog(j.Value)
	}
}

func (f *Func) plainDerivs(v Interval, a, b, c *Jet) interval.Derivs {
	if f.derivs != nil {
		return f.derivs(v, a, b, c)
	}
	varies := [3]bool{!a.Fixed, !b.Fixed, !c.Fixed}
	if f.Rates != nil && f.onlyLast(varies) {
		return c.Plain.Chain(f.Rates(v, a.Value, b.Value, c.Value))
	}
	p := f.PartialsAt(v, a.Value, b.Value, c.Value, varies)
	return p.along([3]interval.Derivs{a.Plain, b.Plain, c.Plain})
}
