package op

import (
	"github.com/winnow/winnow/internal/interval"
	"github.com/winnow/winnow/internal/special"
	"github.com/winnow/winnow/internal/special/bound"
)

// The logarithms of the two densities.
const (
	gammaDensity = "if(a==1,0,(a-1)*log(b))-b-logabsgamma(a)"
	betaDensity  = "if(a==1,0,(a-1)*log(c))+if(b==1,0,(b-1)*log1p(-c))-lbeta(a,b)"
)

var (
	_ = incomplete("gammainc", "gammaincc", bound.Tail{})
	_ = incomplete("gammaincc", "gammainc", bound.Tail{Upper: true})
	_ = incomplete("betainc", "betaincc", bound.Tail{Beta: true})
	_ = incomplete("betaincc", "betainc", bound.Tail{Beta: true, Upper: true})
)

// incomplete defines a tail of the gamma or beta distribution, and its logarithm. Users write an upper tail as 1
// less the lower.
func incomplete(name, complement string, t bound.Tail) *Func {
	arity, operands, density, sign := 2, "(a,b)", gammaDensity, onlyIf(t.Upper, "-")
	at := func(a, _, x float64) special.Tail { return special.GammaTail(a, x) }
	if t.Beta {
		arity, operands, density, at = 3, "(a,b,c)", betaDensity, special.BetaTail
	}
	log := Func{
		Name: "log" + name, Arity: arity, Hidden: true,
		Value: func(a, b, x float64) float64 { return at(a, b, x).LogOf(t.Upper) },
		Bound: func(a, b, x Interval) (Interval, Domain) {
			inside := distanceToEnd(t, x)
			return t.Log(a, b, x), max(tailDomain(t, a, b, x), DomainIf(inside.Positive(), inside.NonPositive()))
		},
		Rates:    ratesBy(t.Rates),
		Partials: func(_, a, b, x Interval) Partials { return tailPartials(t, a, b, x) },
	}
	log.Derivative[arity-1] = sign + "exp(" + density + "-v)"
	define(log)

	f := Func{
		Name: name, Arity: arity, Hidden: t.Upper, NonNegative: true,
		Value: func(a, b, x float64) float64 { return at(a, b, x).Of(t.Upper) },
		Bound: func(a, b, x Interval) (Interval, Domain) {
			if distanceToEnd(t, x).IsZero() {
				return Interval{}, tailDomain(t, a, b, x)
			}
			return t.Log(a, b, x).Exp(), tailDomain(t, a, b, x)
		},
		Log:        log.Name + operands,
		Complement: complement + operands,
	}
	f.Derivative[arity-1] = sign + "exp(" + density + ")"
	return define(f.withLogRates(t.Rates).withLogPartials(log.Partials))
}

func tailPartials(t bound.Tail, a, b, x Interval) Partials {
	byA, byX := t.ShapeRates(a, b, x), t.Rates(a, b, x)
	if !t.Beta {
		return withOrder(byA, byX)
	}
	byB, both := t.SecondShapeRates(a, b, x), interval.Entire()
	return Partials{
		[3]Interval{byA.First, byB.First, byX.First},
		[3][3]Interval{{byA.Second, both, byA.Mixed}, {both, byB.Second, byB.Mixed}, {byA.Mixed, byB.Mixed, byX.Second}},
	}
}

// distanceToEnd is positive where the tail is.
func distanceToEnd(t bound.Tail, x Interval) Interval {
	switch {
	case !t.Upper:
		return x
	case t.Beta:
		return one.Sub(x)
	}
	return one
}

func tailDomain(t bound.Tail, a, b, x Interval) Domain {
	if t.Beta {
		a, x = a.Min(b), x.Min(one.Sub(x))
	}
	return DomainIf(a.Positive() && x.NonNegative(), a.NonPositive() || x.Negative())
}
