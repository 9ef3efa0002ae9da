package op

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/winnow/winnow/internal/interval"
)

// A draw picks an operand.
type draw func(r *rand.Rand) float64

func pick(draws ...draw) draw {
	return func(r *rand.Rand) float64 { return draws[r.IntN(len(draws))](r) }
}

func even(lo, hi float64) draw {
	return func(r *rand.Rand) float64 { return lo + (hi-lo)*r.Float64() }
}

func binades(lo, hi int) draw {
	return func(r *rand.Rand) float64 { return math.Ldexp(1+r.Float64(), lo+r.IntN(hi-lo+1)) }
}

func negated(d draw) draw { return func(r *rand.Rand) float64 { return -d(r) } }

func rounded(d draw) draw { return func(r *rand.Rand) float64 { return math.Round(d(r)) } }

var (
	anyPositive = pick(even(0, 3), even(0, 50), binades(-20, 20), binades(-1070, 1020), rounded(even(0, 4)))
	anyReal     = pick(anyPositive, negated(anyPositive))
	nearUnit    = pick(even(0, 1), binades(-1070, -1), func(r *rand.Rand) float64 { return 1 - binades(-53, -2)(r) })
	anyShape    = pick(even(0, 3), even(0, 200), binades(-40, 59), rounded(even(1, 4)))
	anyOrder    = pick(anyShape, negated(anyShape), even(-1, 1), even(-20, 20), rounded(even(-5, 5)), binades(55, 65))
)

// operandsOf picks operands for the named function, often where its methods meet.
func operandsOf(name string, r *rand.Rand) (x [3]float64) {
	switch deviations := 3 * r.NormFloat64(); {
	case strings.Contains(name, "betainc"):
		a, b := anyShape(r), anyShape(r)
		near := func(*rand.Rand) float64 { return 1 / (1 + b/a*math.Exp(deviations*math.Sqrt(1/(a+1)+1/(b+1)))) }
		return [3]float64{a, b, pick(nearUnit, near)(r)}
	case strings.Contains(name, "gammainc"):
		x[0] = anyShape(r)
		x[1] = pick(anyPositive, func(*rand.Rand) float64 { return x[0] + deviations*math.Sqrt(x[0]) })(r)
	case strings.Contains(name, "bessel") || strings.Contains(name, "scaled"):
		x[0] = anyOrder(r)
		turning := func(*rand.Rand) float64 { return math.Abs(x[0]) + 3*deviations*math.Cbrt(x[0]) }
		x[1] = pick(anyPositive, anyReal, turning, even(0, x[0]*x[0]*2))(r)
	case name == "asin" || name == "acos" || name == "atanh":
		x[0] = pick(nearUnit, negated(nearUnit), even(-2, 2))(r)
	case name == "choose" || name == "lbeta":
		x[0], x[1] = pick(anyPositive, even(-2, 9))(r), pick(anyPositive, even(-2, 9))(r)
	default:
		x[0], x[1] = anyReal(r), anyReal(r)
	}
	return x
}

var enclosedFunctions = strings.Fields(`log2 log10 cbrt hypot sign floor ceil asin acos atan2 sinh cosh logcosh asinh acosh atanh
	normcdf lognormcdf erfcx logerfcx gamma wholegamma logabsgamma gammasign lbeta choose
	gammainc gammaincc loggammainc loggammaincc betainc betaincc logbetainc logbetaincc
	besseli logscaledi besselisign besselk logscaledk besselj`)

// A segment is the straight line on which the operands go from start to end.
type segment struct {
	f          *Func
	start, end [3]float64
}

func (s segment) String() string {
	return fmt.Sprint(s.f.Name, s.start[:s.f.Arity], s.end[:s.f.Arity])
}

func randomSegment(f *Func, r *rand.Rand) segment {
	s := segment{f: f, start: operandsOf(f.Name, r)}
	s.end = s.start
	moving := min(r.IntN(f.Arity+1), f.Arity-1)
	for i := range f.Arity {
		switch far := operandsOf(f.Name, r)[i]; {
		case i != moving && r.IntN(4) > 0:
		case r.IntN(4) == 0:
			s.end[i] = far
		default:
			s.end[i] += float64(s.start[i] * pick(binades(-12, -1), binades(-40, -1))(r))
		}
	}
	return s
}

// at returns the jet over the part of the segment where t is.
func (s segment) at(t Interval) *Jet {
	var operands [3]Jet
	for i := range operands {
		k := min(i, s.f.Arity-1)
		start, end := interval.Point(s.start[k]), interval.Point(s.end[k])
		change := end.Sub(start)
		u := start.Add(t.Mul(change)).Meet(end.Sub(one.Sub(t).Mul(change)))
		operands[i] = Jet{Value: u, Fixed: change.IsZero(), Plain: interval.Derivs{First: change}}
		operands[i].Log = operands[i].Plain.OfLog(u)
	}
	j := &Jet{}
	if s.f.Evaluate(j, &operands[0], &operands[1], &operands[2]); j.Domain == Everywhere {
		s.f.Differentiate(j, &operands[0], &operands[1], &operands[2], NeedPlain|NeedLog)
	}
	return j
}

func overlap(a, b Interval) bool { return !a.Sub(b).Positive() && !b.Sub(a).Positive() }

func show(a Interval) string { return fmt.Sprint(a.Bounds()) }

// fault returns what is wrong with the jet over the whole segment. Its derivatives must cover the divided
// differences of its values, by the mean value theorem.
func (s segment) fault() string {
	whole := s.at(interval.Between(0, 1))
	var values [3]Interval
	for i := range values {
		j := s.at(interval.Point(float64(i) / 2))
		switch values[i] = j.Value; {
		case j.Domain == Everywhere && whole.Domain == Nowhere || j.Domain == Nowhere && whole.Domain == Everywhere:
			return "the domain contradicts that of a point"
		case j.Domain == Everywhere && !overlap(j.Value, whole.Value):
			return "the value " + show(whole.Value) + " misses " + show(j.Value)
		case j.Domain == Everywhere && whole.Domain == Everywhere && !overlap(j.Plain.First, whole.Plain.First):
			return "the slope " + show(whole.Plain.First) + " misses that of a point, " + show(j.Plain.First)
		}
	}
	if whole.Domain != Everywhere {
		return ""
	}
	differences := func(d interval.Derivs, v [3]Interval) string {
		left, right := v[1].Sub(v[0]).Mul(two), v[2].Sub(v[1]).Mul(two)
		if !overlap(d.First, left) || !overlap(d.First, right) {
			return "the slope " + show(d.First) + " misses " + show(left) + " or " + show(right)
		}
		if bend := right.Sub(left).Mul(two); !overlap(d.Second, bend) {
			return "the curvature " + show(d.Second) + " misses " + show(bend)
		}
		return ""
	}
	if fault := differences(whole.Plain, values); fault != "" || whole.Value.HasZero() {
		return fault
	}
	return differences(whole.Log, [3]Interval{values[0].Abs().Log(), values[1].Abs().Log(), values[2].Abs().Log()})
}

// valueFault compares the float64 value at the start with its bounds.
func (s segment) valueFault() string {
	last := s.f.Arity - 1
	j, v := s.at(Interval{}), s.f.Value(s.start[0], s.start[min(1, last)], s.start[last])
	lo, hi := j.Value.Bounds()
	switch slack := 0x1p-1070 + 0x1p-42*min(math.Abs(v), 1e300); {
	case j.Domain == Nowhere && Finite(v) && !strings.HasPrefix(s.f.Name, "log"):
		return fmt.Sprint("is ", v, " outside its domain")
	case j.Domain == Everywhere && !(lo-slack <= v && v <= hi+slack) && !strings.HasSuffix(s.f.Name, "sign"):
		return fmt.Sprint("is ", v, ", outside ", show(j.Value))
	}
	return ""
}

func TestSpecialFunctionsAreEnclosed(t *testing.T) {
	for _, name := range enclosedFunctions {
		r, faults := rand.New(rand.NewPCG(1, 2)), 0
		for i := 0; i < 1000 && faults < 3; i++ {
			s := randomSegment(Lookup(name), r)
			if fault := s.valueFault() + s.fault(); fault != "" {
				t.Errorf("%v: %s", s, fault)
				faults++
			}
		}
	}
}

// Hulls are only as tight as the bounds on the curvature, so those must close in as a cell shrinks.
func TestCurvatureIsTight(t *testing.T) {
	for name, points := range map[string][][3]float64{
		"lognormcdf":   {{-1e100}, {-50}, {-5}, {0}, {8}},
		"logerfcx":     {{-30}, {0}, {20}, {25}, {1e100}},
		"logcosh":      {{0.001}, {3}},
		"lbeta":        {{2.5, 1e-5}, {2.5, 7}, {2.5, 1e15}},
		"logscaledi":   {{0, 1e-200}, {0, 5}, {0, 1e6}, {0.5, 1e200}, {-0.7, 0.1}, {1e6, 10}, {1e6, 1e6}, {30, 1e9}},
		"logscaledk":   {{0, 1e-200}, {0, 3}, {2.5, 1e-9}, {1, 1e200}, {1e6, 1e6}},
		"besselj":      {{0, 1e-9}, {1, 2}, {7, 3}, {2.5, 30}, {-1.5, 5}},
		"loggammainc":  {{0.01, 1e-100}, {3, 2}, {1000, 700}, {3, 20}},
		"loggammaincc": {{0.5, 1e-9}, {3, 2}, {3, 1e6}},
		"logbetainc":   {{2, 3, 1e-100}, {2, 0.5, 0.3}, {500, 700, 0.4}},
	} {
		f := Lookup(name)
		for _, x := range points {
			s := segment{f, x, x}
			s.end[f.Arity-1] += max(math.Abs(x[f.Arity-1]), 1e-300) * 1e-4
			if lo, hi := s.at(interval.Between(0, 1)).Plain.Second.Div(s.at(Interval{}).Plain.Second).Bounds(); !(lo > 0.9 && hi < 1.1) {
				t.Errorf("%v: the curvature is only within %v and %v times that at the start", s, lo, hi)
			}
		}
	}
}
