package interval

import (
	"math"

	"github.com/winnow/winnow/internal/special"
)

// LogGamma is [Interval.Lgamma] with the same bits on every CPU.
func (a Interval) LogGamma() Interval {
	switch {
	case a.IsZero():
		return Entire()
	case a.NonPositive():
		return pi.Div(a.SinPi().Abs()).Log().Sub(one.Sub(a).LogGamma())
	case !a.NonNegative():
		return a.upTo(0).LogGamma().Hull(a.from(0).LogGamma())
	case a.AtMost(Point(1.4616321)):
		return a.decreasing(logGammaAt)
	case Point(1.4616322).AtMost(a):
		return a.increasing(logGammaAt)
	}
	return logGammaAt(a.lo).Hull(logGammaAt(a.hi)).Hull(around(-0.12148629053584961, 1))
}

func logGammaAt(a number) Interval {
	if a.tiny() || a.huge() {
		return lgammaAt(a)
	}
	return around(special.Lgamma(a.m), specialUlps)
}

// SinPi bounds sin(πa), and is exact at the whole numbers.
func (a Interval) SinPi() Interval {
	lo, hi := a.Bounds()
	if !(hi-lo < 2) {
		return plusMinus
	}
	n := math.Round(lo + float64((hi-lo)/2))
	sine := a.Sub(Point(n)).Mul(pi).Sin()
	if math.Mod(n, 2) != 0 {
		return sine.Neg()
	}
	return sine
}

// GammaSign bounds the sign of Γ(a).
func (a Interval) GammaSign() Interval {
	switch {
	case a.NonNegative():
		return one
	case a.HasGammaPole():
		return plusMinus
	}
	return a.SinPi().Sign()
}

// Gamma bounds Γ(a), and is exact where that is a small factorial.
func (a Interval) Gamma() Interval {
	if lo, hi := a.Bounds(); lo == hi && lo >= 1 && lo <= 23 && a.HasInteger() {
		return Point(special.Gamma(lo))
	}
	return a.LogGamma().Exp().Mul(a.GammaSign())
}

// LogBeta bounds log(Γ(a)·Γ(b)/Γ(a+b)) where both are positive.
func (a Interval) LogBeta(b Interval) Interval {
	if a.NonPositive() || b.NonPositive() {
		return Entire()
	}
	a, b = a.from(0), b.from(0)
	least := logBetaAt(a.hi, b.hi)
	if a.IsPoint() && b.IsPoint() {
		return least
	}
	return Interval{least.lo, logBetaAt(a.lo, b.lo).hi}
}

func logBetaAt(a, b number) Interval {
	a, b = lesser(a, b), greater(a, b)
	switch {
	case a.m == 0 || b.isInf():
		return Entire()
	case a.e == 0 && b.e == 0:
		v := special.LogBeta(a.m, b.m)
		return within(v, float64(max(math.Abs(v), 1)*0x1p-46))
	}
	small, large := a.point(), b.point()
	if a.huge() { // by Stirling's formula, whose other terms are lost in rounding
		entropy := small.Mul(large.Div(small).Log1p()).Add(large.Mul(small.Div(large).Log1p()))
		return entropy.Mul(around(-1, 4))
	}
	return logGammaAt(a).Sub(small.Mul(large.Hull(small.Add(large)).Digamma()))
}

// DigammaStep bounds ψ(a+d) - ψ(a) and ψ′(a) - ψ′(a+d) for a, d > 0, however small d is beside a.
func (a Interval) DigammaStep(d Interval) (first, second Interval) {
	// Both fall with a and rise with d.
	first, second = digammaStepAt(a.hi.orBeyond(), d.lo.point())
	mostFirst, mostSecond := digammaStepAt(a.lo.point(), d.hi.orBeyond())
	return first.Hull(mostFirst), second.Hull(mostSecond)
}

func digammaStepAt(a, d Interval) (first, second Interval) {
	sum := a.Add(d)
	first, second = sum.Digamma().Sub(a.Digamma()), a.Trigamma().Sub(sum.Trigamma())
	if a.AtMost(d.Mul(Point(0x1p10))) {
		return first, second
	}
	// By the mean value theorem, since -ψ″(x) is 1/x² + 1/x³ and at most 1/(2x⁴) more.
	between := a.Hull(sum)
	over := one.Div(between)
	third := over.Square().Mul(one.Add(over.Mul(one.Add(over.Mul(Between(0, 0.5))))))
	return first.Meet(d.Mul(between.Trigamma())), second.Meet(d.Mul(third))
}
