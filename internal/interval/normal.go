package interval

import (
	"math"

	"github.com/winnow/winnow/internal/special"
)

// specialUlps is the error assumed of the gamma and normal functions of package special.
const specialUlps = 8

var (
	rootTwo   = around(math.Sqrt2, 0)
	rootTwoPi = around(math.Sqrt2*math.SqrtPi, 0)
)

// NormalPDF bounds the standard normal density at a.
func (a Interval) NormalPDF() Interval { return a.Square().Mul(Point(-0.5)).Exp().Div(rootTwoPi) }

// NormalCDF bounds Φ(a), with relative accuracy however far out a is.
func (a Interval) NormalCDF() Interval {
	return a.increasing(func(x number) Interval {
		switch v := x.floatUp(); {
		case v == 0 && x.m == 0:
			return Point(0.5)
		case v < -30:
			return logNormalAt(x).Exp()
		default:
			return around(special.NormalCDF(v), specialUlps).upTo(1)
		}
	})
}

// LogNormalCDF bounds log Φ(a).
func (a Interval) LogNormalCDF() Interval { return a.increasing(logNormalAt) }

func logNormalAt(a number) Interval {
	switch v := a.floatUp(); {
	case v > 30:
		return logNormalAt(a.neg()).Exp().Neg().Log1p()
	case v < -0x1p60:
		return a.neg().orBeyond().Square().Mul(around(-0.5, 0))
	default:
		return around(special.LogNormalCDF(v), specialUlps)
	}
}

// LogErfcx bounds the logarithm of exp(a²)·erfc(a).
func (a Interval) LogErfcx() Interval {
	return a.decreasing(func(x number) Interval {
		if v := x.floatUp(); v < -20 {
			return x.neg().orBeyond().Square().Add(ln2)
		}
		return erfcxAt(x).Log()
	})
}

// Erfcx bounds exp(a²)·erfc(a).
func (a Interval) Erfcx() Interval { return a.decreasing(erfcxAt) }

func erfcxAt(a number) Interval {
	switch v := a.floatUp(); {
	case a.m == 0:
		return one
	case v < -20:
		return a.neg().orBeyond().Square().Exp().Mul(around(2, 0))
	case v > 0x1p60:
		return around(1/math.SqrtPi, 1).Div(a.orBeyond())
	default:
		return around(special.Erfcx(v), specialUlps)
	}
}

// LogNormalRates bounds the derivatives of log Φ at a.
func (a Interval) LogNormalRates() Derivs {
	t := a.Neg().truncatedNormal()
	return Derivs{t.mean, t.lost.Neg()}
}

// LogErfcxRates bounds the derivatives of log erfcx at a.
func (a Interval) LogErfcxRates() Derivs {
	t := a.Mul(rootTwo).truncatedNormal()
	return Derivs{t.excess.Mul(rootTwo).Neg(), t.variance.Mul(two)}
}

// A truncated describes a standard normal that is known to be above some t. Each field is monotonic in t, and
// has relative accuracy.
type truncated struct {
	mean, excess   Interval // excess is mean - t
	variance, lost Interval // lost is 1 - variance
}

func (a Interval) truncatedNormal() truncated {
	s, t := truncatedAt(a.lo), truncatedAt(a.hi)
	return truncated{s.mean.Hull(t.mean), s.excess.Hull(t.excess), s.variance.Hull(t.variance), s.lost.Hull(t.lost)}
}

func truncatedAt(a number) (s truncated) {
	t := a.point()
	switch v := a.floatUp(); {
	case v > 30:
		// Laplace's continued fraction: excess = 1/(t + 2/(t + 3/(t + …))).
		t = a.orBeyond()
		inner := Between(0, 1)
		for k := 7.0; k >= 2; k-- {
			inner = Point(k).Div(t.Add(inner))
		}
		s.excess = one.Div(t.Add(inner))
		s.mean, s.variance = t.Add(s.excess), s.excess.Mul(inner.Sub(s.excess))
		s.lost = one.Sub(s.variance)
		return s
	case v < -30:
		t = a.neg().orBeyond().Neg()
		s.mean = t.NormalPDF().Mul(around(1, 0))
	default:
		s.mean = around(1/special.Mills(v), specialUlps)
	}
	s.excess = s.mean.Sub(t)
	s.lost = s.mean.Mul(s.excess).upTo(1)
	s.variance = one.Sub(s.lost)
	return s
}
