package special

import (
	"math"

	"github.com/winnow/winnow/internal/loops/elementary"
	"github.com/winnow/winnow/kernels"
)

// A Pair holds J(ν, x) = This·exp(Scale) and J(ν+1, x) = Next·exp(Scale).
type Pair struct{ Scale, This, Next float64 }

// BesselJ returns the Bessel function of the first kind. A negative x needs a whole order.
func BesselJ(nu, x float64) float64 {
	sign := 1.0
	if isWhole(nu) {
		if (nu < 0) != (x < 0) {
			sign = parity(nu)
		}
		nu, x = math.Abs(nu), math.Abs(x)
	}
	p := PairJ(nu, x)
	half := kernels.Exp(p.Scale / 2)
	return float64(sign * p.This * half * half)
}

// PairJ returns two neighbouring orders of J, for x ≥ 0 and an order that is not a negative whole number.
func PairJ(nu, x float64) Pair {
	switch {
	case !(x >= 0 && isFinite(nu)):
		return Pair{math.NaN(), math.NaN(), math.NaN()}
	case x == 0 && nu == 0:
		return Pair{This: 1}
	case math.IsInf(x, 1):
		return Pair{}
	case x <= 2 || x*x <= 4*(nu+1):
		sum, next := powerSeries(nu, float64(-x*x/4))
		if nu < -1 && SinPi(nu+1) < 0 { // ν! is negative
			sum, next = -sum, -next
		}
		return Pair{logLeadingTerm(nu, x), sum, float64(x / 2 * next)}
	}
	switch _, _, size := debyeVariables(nu, x); {
	case size >= debyeFrom && x < nu:
		return risingJ(nu, x)
	case size >= debyeFrom && x < -nu:
		return fallingJ(nu, x)
	case size >= debyeFrom:
		return wavingJ(nu, x)
	}
	if steps := math.Ceil(math.FMA(turningWidth, elementary.Cbrt(x), x-nu+20)); steps <= 1000 && nu < 1e6 {
		return descendJ(nu, x, steps)
	}
	return marchJ(nu, x)
}

// debyeVariables returns the arguments of debye. Its terms grow towards the turning point x = |ν|.
func debyeVariables(nu, x float64) (pSquared, s, size float64) {
	nu = math.Abs(nu)
	s = float64(math.Sqrt(math.Abs(nu-x)) * math.Sqrt(nu+x))
	pSquared = float64((nu / s) * (nu / s))
	if x < nu {
		return pSquared, s, s / math.FMA(3, pSquared, -2)
	}
	return -pSquared, s, s / math.FMA(3, pSquared, 1)
}

// risingJ is Debye's expansion well below the turning point.
func risingJ(nu, x float64) Pair {
	pSquared, s, size := debyeVariables(nu, x)
	even, odd := debye(pSquared, s, size)
	sum, slope := even.value+odd.value, even.slope+odd.slope
	this := sum / math.Sqrt(2*math.Pi*s)
	ratio := x/(nu+s) + x/s*(slope/sum-0.5)/s
	return Pair{math.FMA(-nu, kernels.Log1p((nu-x+s)/x), s), this, float64(this * ratio)}
}

// fallingJ is risingJ for a negative order. It is J(-μ) = cos(πμ)·J(μ) - sin(πμ)·Y(μ), where Y has the same
// expansion as J with other signs.
func fallingJ(nu, x float64) Pair {
	pSquared, s, size := debyeVariables(nu, x)
	even, odd := debye(pSquared, s, size)
	sum, slope := even.value-odd.value, even.slope-odd.slope
	y := SinPi(-nu) * sum / math.Sqrt(math.Pi/2*s)
	ratio := x/(nu-s) + x/s*(slope/sum-0.5)/s

	j := risingJ(-nu, x)
	share := float64(cosPi(nu) * kernels.Exp(j.Scale+j.Scale))
	next := math.FMA(2*nu/x, j.This, j.Next)
	return Pair{-j.Scale, math.FMA(share, j.This, y), math.FMA(share, next, float64(y*ratio))}
}

// wavingJ is Debye's expansion well above the turning point.
func wavingJ(nu, x float64) Pair {
	pSquared, s, size := debyeVariables(nu, x)
	even, odd := debye(pSquared, s, size)

	// The phase is x + lead - π·turns, and each part is reduced on its own.
	lead := float64(nu * (elementary.Atan2(nu, s) - nu/(s+x)))
	turns := float64(nu / 2)
	sin, cos := rotate(kernels.Sin(x), kernels.Cos(x), kernels.Sin(lead-math.Pi/4), kernels.Cos(lead-math.Pi/4))
	sin, cos = rotate(sin, cos, -SinPi(turns), cosPi(turns))

	value := math.FMA(cos, even.value, float64(sin*odd.value))
	turning := math.FMA(cos, odd.value, float64(-sin*even.value))
	drift := math.FMA(cos, even.slope, math.FMA(sin, odd.slope, float64(-0.5*value)))
	slope := math.FMA(s/x, turning, x/s*drift/s)
	amplitude := math.Sqrt(2/math.Pi) / math.Sqrt(s)
	return Pair{0, float64(amplitude * value), float64(amplitude * math.FMA(nu/x, value, -slope))}
}

// rotate adds two angles that are given by their sines and cosines.
func rotate(sinA, cosA, sinB, cosB float64) (sin, cos float64) {
	return math.FMA(sinA, cosB, float64(cosA*sinB)), math.FMA(cosA, cosB, float64(-sinA*sinB))
}

// turningWidth, times ∛x, is how far from the turning point Debye's expansions begin to hold.
const turningWidth = 11

// descendJ runs the recurrence down from an order that risingJ can serve. In that direction it is stable.
func descendJ(nu, x, steps float64) Pair {
	p := risingJ(nu+steps, x)
	for k := steps; k > 0; k-- {
		p.This, p.Next = math.FMA(2*(nu+k)/x, p.This, -p.Next), p.This
	}
	return p
}

// marchJ crosses the turning point of a large order by Taylor steps of Bessel's equation. Whatever the order,
// that stretch holds the same few waves. It starts on the side from which J grows.
func marchJ(nu, x float64) Pair {
	const steps, terms = 48, 26
	turn := math.Abs(nu)
	if x == turn && turn > MaxShape { // no other float may be near enough to start from
		at := 0.4473073183964723 / elementary.Cbrt(turn) // ∛2·Ai(0)
		return Pair{0, at, at}
	}
	start := math.FMA(-turningWidth, elementary.Cbrt(nu), turn)
	expansion := risingJ
	if nu < 0 {
		expansion = wavingJ
	}
	p := expansion(nu, start)
	h := (x - start) / steps
	if h == 0 {
		return p
	}
	value, change := p.This, float64(h*math.FMA(nu/start, p.This, -p.Next))
	for i := range steps {
		offset := math.FMA(float64(i), h, start-turn)
		tau := h / (turn + offset)
		q0, q1, q2 := float64(tau*tau*offset*(turn+turn+offset)), float64(2*h*h*tau), float64(h*h*tau*tau)
		c := [4]float64{2: value, 3: change} // the last four coefficients
		value += change
		for n := 0.0; n < terms; n++ {
			sum := math.FMA(q1, c[1], float64(q2*c[0]))
			sum = math.FMA(math.FMA(tau*n, tau*n, q0), c[2], sum)
			sum = math.FMA(tau*(n+1)*(n+n+1), c[3], sum)
			c = [4]float64{c[1], c[2], c[3], -sum / ((n + 1) * (n + 2))}
			value, change = value+c[3], math.FMA(n+2, c[3], change)
		}
	}
	return Pair{p.Scale, value, math.FMA(nu/x, value, -change/h)}
}
