package op

import (
	"math"

	"github.com/winnow/winnow/internal/interval"
	"github.com/winnow/winnow/internal/interval/taylor"
	"github.com/winnow/winnow/kernels"
)

// Sqrt is √a.
var Sqrt = define(Func{
	Name: "sqrt", Arity: 1, NonNegative: true,
	Value:      valueOf(math.Sqrt),
	Batch:      batchOf(kernels.Kernel.Sqrt),
	Slope:      func(v float64, _, dx [3]float64) float64 { return dx[0] / (2 * v) },
	Derivative: [3]string{"0.5/v"},
	Bound: func(a, _, _ Interval) (Interval, Domain) {
		return a.Sqrt(), DomainIf(a.NonNegative(), a.Negative())
	},
	Rates: func(v, _, _, _ Interval) (first, second Interval) {
		first = interval.Point(0.5).Div(v)
		return first, first.PowInt(3).Mul(two).Neg()
	},
	Germ:      germOf(taylor.Germ.Sqrt),
	Singular:  lastIsZero,
	logDerivs: func(a, _, _ *Jet) interval.Derivs { return a.Log.Scale(interval.Point(0.5)) },
})

// Pow is a^b. Zero has no negative power, and a negative number has only whole ones.
var Pow = define(Func{
	Name: "pow", Arity: 2,
	Value: func(a, b, _ float64) float64 { return power(a, b) },
	Batch: batchOfTwo(powers),
	Slope: func(v float64, x, dx [3]float64) float64 {
		rate := x[1] * dx[0] / x[0]
		if dx[1] != 0 {
			rate += float64(dx[1] * kernels.Log(x[0]))
		}
		return v * rate
	},
	Derivative: [3]string{"b*a^(b-1)", "v*log(a)"},
	Bound:      boundPower,
	Partials: func(v, a, b, _ Interval) Partials {
		first, second := powerRates(a, b)
		log := a.Log()
		return partialsOfTwo(first, v.Mul(log), second, a.Pow(b.Sub(one)).Mul(one.Add(b.Mul(log))), v.Mul(log.Square()))
	},
	Germ: func(a, b, _ taylor.Germ) taylor.Germ { return b.Mul(a.Log()).Exp() },
	Singular: func(a, b, _ Interval) bool {
		n, whole := WholeBound(b)
		return a.IsZero() && (!whole || n < 0)
	},
	evaluate: func(j, a, b, _ *Jet) {
		j.Value, j.Domain = boundPower(a.Value, b.Value, b.Value)
		j.Domain = max(j.Domain, a.Domain, b.Domain)
		if a == b && a.Value.NonNegative() {
			j.Value = j.Value.Meet(a.Value.XLogX().Exp())
		}
	},
	derivs: func(v Interval, a, b, _ *Jet) interval.Derivs {
		if !b.Fixed {
			return powerLogDerivs(a, b, b).FromLog(v)
		}
		return a.Plain.Chain(powerRates(a.Value, b.Value))
	},
	logDerivs: powerLogDerivs,
	needs: func(own Need, fixed [3]bool) [3]Need {
		if !fixed[1] {
			return [3]Need{NeedLog, NeedPlain}
		}
		return [3]Need{own, own}
	},
})

// maxWholePower is the greatest exponent that is worked out by multiplication.
const maxWholePower = 1024

// WholePower returns p as an int, if it is a whole number that is small enough to multiply out.
func WholePower(p float64) (int, bool) {
	if !IsWhole(p) || math.Abs(p) > maxWholePower {
		return 0, false
	}
	return int(p), true
}

// WholeBound is WholePower for an interval.
func WholeBound(b Interval) (int, bool) {
	lo, hi := b.Bounds()
	n, ok := WholePower(lo)
	return n, ok && lo == hi
}

// IsWhole reports whether v has no fraction.
func IsWhole(v float64) bool { return v == math.Trunc(v) }

func power(a, b float64) float64 {
	switch {
	case math.IsNaN(a) || math.IsNaN(b):
		return math.NaN()
	case a == 1 || b == 0:
		return 1
	case a >= 0 || !IsWhole(b):
		return kernels.Exp(float64(b * kernels.Log(a)))
	case IsWhole(b / 2):
		return power(-a, b)
	}
	return -power(-a, b)
}

// powers works in vectors, and goes back to the special cases, which all come out as NaN.
func powers(k kernels.Kernel, dst, a, b []float64) {
	var room [128]float64
	for len(dst) > 0 {
		n := min(len(dst), len(room))
		t := room[:n]
		k.Log(t, a[:n])
		k.Mul(t, t, b[:n])
		k.Exp(t, t)
		for i, v := range t {
			if math.IsNaN(v) {
				v = power(a[i], b[i])
			}
			dst[i] = v
		}
		dst, a, b = dst[n:], a[n:], b[n:]
	}
}

func boundPower(a, b, _ Interval) (Interval, Domain) {
	pole := a.HasZero() && !b.NonNegative()
	domain := DomainIf(
		!pole && (a.NonNegative() || b.IsPoint() && b.HasInteger()),
		b.Negative() && a.IsZero() || !b.HasInteger() && (a.Negative() || b.Negative() && a.NonPositive()),
	)
	if n, ok := WholeBound(b); ok {
		return a.PowInt(n), domain
	}
	return a.Pow(b), domain
}

// powerRates differentiates a^p in a.
func powerRates(a, p Interval) (first, second Interval) {
	if n, ok := WholeBound(p); ok {
		return p.Mul(a.PowInt(n - 1)), interval.Point(float64(n) * float64(n-1)).Mul(a.PowInt(n - 2))
	}
	less := p.Sub(one)
	return p.Mul(a.Pow(less)), p.Mul(less).Mul(a.Pow(p.Sub(two)))
}

func powerLogDerivs(a, b, _ *Jet) interval.Derivs {
	if b.Fixed {
		return a.Log.Scale(b.Value)
	}
	return interval.Product(b.Value, b.Plain, a.Value.Abs().Log(), a.Log)
}
