package special

import (
	"math"

	"github.com/winnow/winnow/internal/loops/elementary"
	"github.com/winnow/winnow/kernels"
)

// erfFit is erf(x)/x in x², for |x| ≤ 1.
var erfFit = [...]float64{
	-0x1.ac9585a44fe29p-31, 0x1.d76af6ca49787p-27, -0x1.5c131500d3f88p-23, 0x1.b981d78881a5dp-20,
	-0x1.f4ca838adb73bp-17, 0x1.f9a2be4f731a1p-14, -0x1.c02db0665e53dp-11, 0x1.565bccfa44156p-8,
	-0x1.b82ce31203772p-6, 0x1.ce2f21a040f66p-4, -0x1.812746b0379c1p-2, 0x1.20dd750429b6dp+0,
}

// Erf returns the error function.
func Erf(x float64) float64 {
	if math.Abs(x) <= 1 {
		return float64(x * horner(erfFit[:], float64(x*x)))
	}
	return math.Copysign(1-Erfc(math.Abs(x)), x)
}

// Erfc returns 1 - erf(x).
func Erfc(x float64) float64 {
	if x < 0.5 {
		return 1 - Erf(x)
	}
	return float64(elementary.ErfcxRight(x) * elementary.ExpSquare(x, -1))
}

// Erfcx returns exp(x²)·erfc(x).
func Erfcx(x float64) float64 { return elementary.Erfcx(x) }

// NormalCDF returns Φ(x), the probability that a standard normal is below x.
func NormalCDF(x float64) float64 { return elementary.NormalCDF(x) }

// LogNormalCDF returns log Φ(x).
func LogNormalCDF(x float64) float64 { return elementary.LogNormalCDF(x) }

const rootHalf = math.Sqrt2 / 2

// Mills returns Mills' ratio, the normal's tail beyond x over its density at x.
func Mills(x float64) float64 {
	scaled := elementary.ErfcxRight(float64(math.Abs(x) * rootHalf))
	if x < 0 {
		scaled = math.FMA(2, elementary.ExpSquare(x, 0.5), -scaled)
	}
	return float64(scaled * (math.SqrtPi * rootHalf))
}

// LogNormalInterval returns log(Φ(b) - Φ(a)) for a ≤ b, however narrow or far out the interval is.
func LogNormalInterval(a, b float64) float64 {
	switch {
	case a == b:
		return math.Inf(-1)
	case !(a < b):
		return math.NaN()
	case b <= 0:
		a, b = -b, -a
	}
	width := b - a
	middle := math.FMA(width, 0.5, a)
	switch {
	case width <= 0.5 && width*middle <= 1:
		return math.FMA(-0.5*middle, middle, kernels.Log(width)-logRootTwoPi+kernels.Log1p(meanExcess(middle, width/2)))
	case a >= 0:
		beyond := float64(kernels.Exp(float64(-width*middle)) * (Mills(b) / Mills(a)))
		return LogNormalCDF(-a) + kernels.Log1p(-beyond)
	}
	return kernels.Log1p(-NormalCDF(a) - NormalCDF(-b))
}

// meanExcess returns the mean of the normal density over m ± h, relative to that at m, less 1. The terms of
// its Taylor series are Hermite polynomials.
func meanExcess(m, h float64) float64 {
	sum, before, term := 0.0, 0.0, 1.0
	for k := 1; k <= 18; k++ {
		before, term = term, math.FMA(float64(m*h), term, float64(-h*h*before))/float64(k)
		if k%2 == 0 {
			sum += term / float64(k+1)
		}
	}
	return sum
}
