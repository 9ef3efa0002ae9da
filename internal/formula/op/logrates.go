package op

import "github.com/winnow/winnow/internal/interval"

// A rateRule bounds derivatives in the last operand. The functions that span many magnitudes have one for their
// logarithm, from which this file makes the rules of their entries.
type rateRule func(a, b, c Interval) interval.Derivs

// ratesBy makes the Rates of the logarithm itself.
func ratesBy(rule rateRule) func(v, a, b, c Interval) (first, second Interval) {
	return func(_, a, b, c Interval) (first, second Interval) { return ratesOf(rule(a, b, c)) }
}

// withLogRates gives f its logDerivs, and its Rates unless it has some.
func (f Func) withLogRates(rule rateRule) Func {
	if f.Rates == nil {
		f.Rates = func(v, a, b, c Interval) (first, second Interval) {
			if v.HasZero() {
				return ratesOf(interval.Unknown())
			}
			return ratesOf(rule(a, b, c).FromLog(v))
		}
	}
	f.logDerivs = func(a, b, c *Jet) interval.Derivs {
		if f.Arity > 1 && !a.Fixed || f.Arity > 2 && !b.Fixed {
			return interval.Unknown()
		}
		return c.Plain.Chain(ratesOf(rule(a.Value, b.Value, c.Value)))
	}
	f.needs = needPlain
	return f
}

// withLogPartials gives f its Partials from those of its logarithm.
func (f Func) withLogPartials(log func(v, a, b, c Interval) Partials) Func {
	f.Partials = func(v, a, b, c Interval) Partials {
		if v.HasZero() {
			return unknownPartials(f.Arity)
		}
		return log(v, a, b, c).fromLog(v)
	}
	return f
}

func ratesOf(d interval.Derivs) (first, second Interval) { return d.First, d.Second }

// fromLog returns the partials of v from those of log|v|.
func (p Partials) fromLog(v Interval) (plain Partials) {
	for i, first := range p.First {
		plain.First[i] = v.Mul(first)
		for j, other := range p.First {
			plain.Second[i][j] = v.Mul(p.Second[i][j].Add(first.Mul(other)))
		}
	}
	return plain
}
