package op

import (
	"github.com/winnow/winnow/internal/interval"
	"github.com/winnow/winnow/internal/loops/logic"
	"github.com/winnow/winnow/kernels"
)

// A comparison with an undefined operand is undefined. The parser turns > and >= round.
var (
	Less = comparison("<",
		logic.Less, logic.LessRows,
		func(a, b Interval) (yes, no bool) { return !b.AtMost(a), !below(a, b) })
	LessOrEqual = comparison("<=",
		logic.LessOrEqual, logic.LessOrEqualRows,
		func(a, b Interval) (yes, no bool) { return !below(b, a), !a.AtMost(b) })
	Equal = comparison("==",
		logic.Equal, logic.EqualRows,
		mayEqual)
	NotEqual = comparison("!=",
		logic.NotEqual, logic.NotEqualRows,
		func(a, b Interval) (yes, no bool) {
			no, yes = mayEqual(a, b)
			return yes, no
		})
)

// Either operand alone can settle a connective, and the other may then be undefined.
var (
	And = connective("&&", 0, logic.And, logic.AndRows)
	Or  = connective("||", 1, logic.Or, logic.OrRows)
	_   = define(Func{Name: "not", Arity: 1, Condition: true, Means: "a==0"})
)

// If is b where a is not zero, and c where it is. The branch not taken may be undefined.
var If = define(Func{
	Name: "if", Arity: 3,
	Value:      logic.If,
	Batch:      logic.IfRows,
	Slope:      func(_ float64, x, dx [3]float64) float64 { return either(x[0] == 0, dx[2], dx[1]) },
	Derivative: [3]string{"0", "a!=0", "a==0"},
	Bound:      boundBy(evaluateIf),
	Partials: func(_, a, _, _ Interval) (p Partials) {
		switch yes, no := Branch(a); {
		case !no:
			p.First[1] = one
		case !yes:
			p.First[2] = one
		default:
			return unknownPartials(3)
		}
		return p
	},
	evaluate:  evaluateIf,
	derivs:    func(_ Interval, a, b, c *Jet) interval.Derivs { return taken(a, b.Plain, c.Plain) },
	logDerivs: func(a, b, c *Jet) interval.Derivs { return taken(a, b.Log, c.Log) },
	needs:     func(own Need, _ [3]bool) [3]Need { return [3]Need{0, own, own} },
})

// Branch reports whether a condition may hold, and whether it may fail.
func Branch(condition Interval) (yes, no bool) { return !condition.IsZero(), condition.HasZero() }

func evaluateIf(j, a, b, c *Jet) {
	switch yes, no := Branch(a.Value); {
	case !no:
		j.Value, j.Domain = b.Value, b.Domain
	case !yes:
		j.Value, j.Domain = c.Value, c.Domain
	case b.Domain == Nowhere:
		j.Value, j.Domain = c.Value, max(c.Domain, Partly)
	case c.Domain == Nowhere:
		j.Value, j.Domain = b.Value, max(b.Domain, Partly)
	default:
		j.Value, j.Domain = b.Value.Hull(c.Value), max(b.Domain, c.Domain)
	}
	j.Domain = max(j.Domain, a.Domain)
}

// taken returns the derivatives of the branch that is taken.
func taken(condition *Jet, b, c interval.Derivs) interval.Derivs {
	switch yes, no := Branch(condition.Value); {
	case !no:
		return b
	case !yes:
		return c
	case condition.Fixed: // it depends on parameters alone, so nothing jumps
		return interval.Derivs{First: b.First.Hull(c.First), Second: b.Second.Hull(c.Second)}
	}
	return interval.Unknown()
}

// comparison takes a rule that says which answers are possible.
func comparison(name string, value func(a, b float64) float64, rows func(k kernels.Kernel, dst, a, b []float64), may func(a, b Interval) (yes, no bool)) *Func {
	return condition(Func{Name: name, Value: valueOfTwo(value), Batch: batchOfTwo(rows), Bound: func(a, b, _ Interval) (Interval, Domain) {
		return answers(may(a, b)), Everywhere
	}})
}

// connective takes the answer that one operand can force.
func connective(name string, forced float64, value func(a, b float64) float64, rows func(k kernels.Kernel, dst, a, b []float64)) *Func {
	forces := func(u *Jet) (may, must bool) {
		yes, no := Branch(u.Value)
		if forced == 0 {
			yes, no = no, yes
		}
		return yes && u.Domain != Nowhere, !no && u.Domain == Everywhere
	}
	evaluate := func(j, a, b, _ *Jet) {
		mayA, mustA := forces(a)
		mayB, mustB := forces(b)
		switch domain := max(a.Domain, b.Domain); {
		case mustA || mustB:
			j.Value, j.Domain = interval.Point(forced), Everywhere
		case !mayA && !mayB:
			j.Value, j.Domain = interval.Point(1-forced), domain
		default:
			j.Value, j.Domain = interval.Between(0, 1), min(domain, Partly)
		}
	}
	return condition(Func{Name: name, Value: valueOfTwo(value), Batch: batchOfTwo(rows), Bound: boundBy(evaluate), evaluate: evaluate})
}

func boundBy(evaluate func(j, a, b, c *Jet)) func(a, b, c Interval) (Interval, Domain) {
	return func(a, b, c Interval) (Interval, Domain) {
		var j Jet
		evaluate(&j, &Jet{Value: a}, &Jet{Value: b}, &Jet{Value: c})
		return j.Value, j.Domain
	}
}

func answers(yes, no bool) Interval { return interval.Between(either(no, 0, 1), either(yes, 1, 0)) }

// below reports whether every member of a is less than every member of b.
func below(a, b Interval) bool { return b.Sub(a).Positive() }

func mayEqual(a, b Interval) (yes, no bool) {
	return !below(a, b) && !below(b, a), !a.AtMost(b) || !b.AtMost(a)
}

func valueOfTwo(f func(a, b float64) float64) func(a, b, c float64) float64 {
	return func(a, b, _ float64) float64 { return f(a, b) }
}

// condition defines a test of two operands, which is 0 or 1.
func condition(f Func) *Func {
	f.Arity, f.Condition, f.NonNegative = 2, true, true
	return staircase(f)
}
