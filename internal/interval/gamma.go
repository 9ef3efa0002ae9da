package interval

import (
	"math"

	"github.com/winnow/winnow/kernels"
)

// HasGammaPole reports whether a contains zero or a negative integer.
func (a Interval) HasGammaPole() bool { return !a.Positive() && a.upTo(0).HasInteger() }

// Lgamma bounds log|Γ(a)|.
func (a Interval) Lgamma() Interval {
	switch {
	case a.IsZero():
		return Entire()
	case a.NonNegative():
		return a.lgammaConvex()
	case a.NonPositive():
		// Γ(x)·Γ(1-x) = π/sin(πx).
		sine := Between(0, 1)
		if !a.HasInteger() {
			sine = a.reducedAngle().Sin().Abs()
		}
		return pi.Div(sine).Log().Sub(one.Sub(a).lgammaConvex())
	}
	return a.upTo(0).Lgamma().Hull(a.from(0).Lgamma())
}

// reducedAngle returns π·a less a multiple of π, for an a between two integers.
func (a Interval) reducedAngle() Interval {
	return a.Sub(Point(math.Round(a.lo.floatUp()))).Mul(pi)
}

func (a Interval) lgammaConvex() Interval {
	const turn, least = 1.4616321449683623, -0.12148629053584961
	switch near := around(turn, 1); {
	case a.AtMost(near):
		return a.decreasing(lgammaAt)
	case near.AtMost(a):
		return a.increasing(lgammaAt)
	}
	return lgammaAt(a.lo).Hull(lgammaAt(a.hi)).Hull(around(least, 1))
}

func lgammaAt(a number) Interval {
	switch {
	case a.m == 0 || a.isInf():
		return Interval{hi: infinity}
	case a.tiny():
		return logAt(a).Neg().Add(Between(-0x1p-59, 0))
	case a.huge():
		// What Stirling's formula adds to x(log x - 1) is between -x·2^-50 and 0.
		return a.point().Mul(logAt(a).Sub(Between(1, 1+0x1p-50)))
	}
	v, _ := math.Lgamma(a.m)
	if a.m < 1.25 {
		// Package math stretches a polynomial too far near 0.2 and 1.2, and is 280·2^-52 off there.
		return around(v, 64*mathUlps)
	}
	return around(v, mathUlps)
}

// Digamma bounds the derivative of log|Γ| at a.
func (a Interval) Digamma() Interval {
	switch {
	case a.Positive():
		return a.increasing(digammaAt)
	case a.HasGammaPole():
		return Entire()
	}
	angle := a.reducedAngle()
	return one.Sub(a).Digamma().Sub(pi.Mul(angle.Cos()).Div(angle.Sin()))
}

// Trigamma bounds the second derivative of log|Γ| at a.
func (a Interval) Trigamma() Interval {
	switch {
	case a.Positive():
		return a.decreasing(trigammaAt)
	case a.HasGammaPole():
		return Entire()
	}
	return pi.Div(a.reducedAngle().Sin()).Square().Sub(one.Sub(a).Trigamma())
}

// Both functions climb by their recurrence to asymptoticFrom, where their series (Abramowitz and
// Stegun 6.3.18 and 6.4.12) are cut with an error below 2^-48. With the rounding of some thirty
// operations that stays within polygammaSlack of the sum of the terms' magnitudes.
const (
	asymptoticFrom = 12
	polygammaSlack = 0x1p-45
)

var (
	digammaSeries  = []float64{1.0 / 12, -1.0 / 120, 1.0 / 252, -1.0 / 240, 1.0 / 132, -691.0 / 32760}
	trigammaSeries = []float64{1.0 / 6, -1.0 / 30, 1.0 / 42, -1.0 / 30, 5.0 / 66, -691.0 / 2730, 7.0 / 6}
)

// evenSeries returns c[0]/x² + c[1]/x⁴ + ….
func evenSeries(c []float64, x float64) float64 {
	t, sum := 1/(x*x), 0.0
	for i := len(c) - 1; i >= 0; i-- {
		sum = float64((sum + c[i]) * t)
	}
	return sum
}

func digammaAt(a number) Interval {
	switch {
	case a.isInf():
		return Entire()
	case a.tiny():
		return one.Div(a.nearly()).Neg()
	case a.huge():
		return logAt(a).Add(Between(-0x1p-59, 0))
	}
	x, steps := a.m, 0.0
	for ; x < asymptoticFrom; x++ {
		steps += 1 / x
	}
	far := kernels.Log(x) - 0.5/x - evenSeries(digammaSeries, x)
	return within(far-steps, float64((far+steps)*polygammaSlack))
}

func trigammaAt(a number) Interval {
	switch {
	case a.isInf():
		return Interval{}
	case a.tiny():
		return one.Div(a.nearly()).Square()
	case a.huge():
		return one.Div(a.nearly())
	}
	x, sum := a.m, 0.0
	for ; x < asymptoticFrom; x++ {
		sum += 1 / (x * x)
	}
	sum += (1 + 0.5/x + evenSeries(trigammaSeries, x)) / x
	return within(sum, float64(sum*polygammaSlack))
}
