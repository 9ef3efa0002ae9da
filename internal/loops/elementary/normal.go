package elementary

import (
	"math"

	"github.com/winnow/winnow/kernels"
)

// erfcxFit is (x + ½)·erfcx(x) in (x-4)/(x+4), for x ≥ 0: the variables of Shepherd and Laframboise (1981).
var erfcxFit = [...]float64{
	0x1.0967e527911a9p-31, 0x1.afe473b552685p-31, -0x1.af097381d257bp-28, -0x1.1904891a069b4p-27,
	0x1.cad9b27d6d663p-25, 0x1.31744dd9b56d0p-25, -0x1.b9339da7bf70bp-22, 0x1.400a0021a32f1p-23,
	0x1.7f01a118598aep-19, -0x1.78a738afaf645p-18, -0x1.99551e5f87e20p-17, 0x1.3be12bafabe1fp-14,
	-0x1.a1df4a1e543bcp-14, -0x1.8d4aaa8fbedbcp-12, 0x1.49c672b9685cep-9, -0x1.0962386da3254p-7,
	0x1.3079edf5d9d05p-6, -0x1.0fb06dfee4790p-5, 0x1.7fee004e16d41p-5, -0x1.9ddb23c3e0c24p-5,
	0x1.16ecefcfa5214p-5, 0x1.f7f5df66fc17fp-8, -0x1.1df1ad154a28ep-4, 0x1.3ba5916e9fd7fp-1,
}

// ErfcxRight is [Erfcx] for x ≥ 0, where it needs no exponential.
func ErfcxRight(x float64) float64 {
	q := (x - 4) / (x + 4)
	if x > 0x1p60 {
		q = 1
	}
	// The even and odd terms side by side halve the chain of dependent operations.
	z, odd, even := float64(q*q), erfcxFit[0], erfcxFit[1]
	for i := 2; i < len(erfcxFit); i += 2 {
		odd, even = math.FMA(odd, z, erfcxFit[i]), math.FMA(even, z, erfcxFit[i+1])
	}
	return math.FMA(odd, q, even) / (x + 0.5)
}

// Erfcx returns exp(x²)·erfc(x).
//
//lane:batch Erfcxs
func Erfcx(x float64) (y float64) {
	y = ErfcxRight(math.Abs(x))
	if x < 0 {
		return math.FMA(2, ExpSquare(x, 1), -y)
	}
	return y
}

// ExpSquare returns exp(c·x²) for c = ±1 or ±½, and makes up for the rounding of the square.
func ExpSquare(x, c float64) float64 {
	if x = math.Abs(x); x > 64 {
		x = 64
	}
	square := float64(x * x)
	return float64(kernels.Exp(float64(c*square)) * math.FMA(c, math.FMA(x, x, -square), 1))
}

// scaledTail returns exp(x²/2)·Φ(-|x|).
func scaledTail(x float64) float64 {
	return float64(0.5 * ErfcxRight(float64(math.Abs(x)*(math.Sqrt2/2))))
}

// NormalCDF returns Φ(x), the probability that a standard normal is below x.
//
//lane:batch NormalCDFs
func NormalCDF(x float64) (p float64) {
	tail := float64(scaledTail(x) * ExpSquare(x, -0.5))
	if x > 0 {
		return 1 - tail
	}
	return tail
}

// LogNormalCDF returns log Φ(x), with its relative accuracy in both tails.
//
//lane:batch LogNormalCDFs
func LogNormalCDF(x float64) (y float64) {
	rest, shift := scaledTail(x), float64(-0.5*x*x)
	if x > 0 {
		tail := float64(rest * ExpSquare(x, -0.5))
		rest = 1 - tail
		shift = ((1 - rest) - tail) / rest // what the subtraction rounded away
	}
	return kernels.Log(rest) + shift
}
