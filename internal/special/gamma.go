package special

import (
	"math"

	"github.com/winnow/winnow/kernels"
)

// These are log Γ(1+t)/t and log Γ(2+t)/t, for |t| ≤ ½.
var lgammaNearOne = [...]float64{
	0x1.dd93d56e6de4dp-3, -0x1.ec097aba2bc98p-3, -0x1.840cd07d90826p-3, 0x1.8eca495d72089p-3,
	0x1.59681d2609cfcp-3, -0x1.6447823e9d0f7p-3, -0x1.61e023b85b2f7p-8, 0x1.4419026330db1p-8,
	0x1.d2b6e138a185dp-5, -0x1.e728a90657135p-5, 0x1.89630a1bc7168p-5, -0x1.9e7ae2be33060p-5,
	0x1.c91924bb77106p-5, -0x1.e3eda33f2a471p-5, 0x1.ffd5ade9e1431p-5, -0x1.10fc68b60bb0bp-4,
	0x1.24983b04df70bp-4, -0x1.3b1efc904ce5cp-4, 0x1.556ac7ab0a8c5p-4, -0x1.748c241fd89f6p-4,
	0x1.9a01e3eaf2fc3p-4, -0x1.c80670d557cb7p-4, 0x1.010b36aeb2f89p-3, -0x1.2703a1dc10f2ep-3,
	0x1.5b40cb100dfd7p-3, -0x1.a8b9c17aa7eedp-3, 0x1.151322ac7d83cp-2, -0x1.9a4d55beab2cap-2,
	0x1.a51a6625307d3p-1, -0x1.2788cfc6fb619p-1,
}

var lgammaNearTwo = [...]float64{
	0x1.2703c6effc4ebp-22, -0x1.37fd97eeee99dp-21, 0x1.f038cb2f6a913p-21, -0x1.08fccc794a9c7p-19,
	0x1.2620de1c78d97p-18, -0x1.3d4ce65b1d70bp-17, 0x1.5808af19fa483p-16, -0x1.78d8f868f383fp-15,
	0x1.a127cd91ac95bp-14, -0x1.d3fd6a9087d23p-13, 0x1.0b36af5972ed1p-11, -0x1.38ac5bfce42c1p-10,
	0x1.7add6eadfcc7bp-9, -0x1.e404fc21d8fe7p-8, 0x1.51322ac7d8333p-6, -0x1.13e001a557555p-4,
	0x1.4a34cc4a60fa6p-2, 0x1.b0ee6072093cep-2,
}

// stirlingSeries is x·(log x! less Stirling's formula) in 1/x², good to the last digit from stirlingFrom.
var stirlingSeries = [...]float64{
	-3617.0 / 122400, 1.0 / 156, -691.0 / 360360, 1.0 / 1188, -1.0 / 1680, 1.0 / 1260, -1.0 / 360, 1.0 / 12,
}

const (
	stirlingFrom = 10
	logRootTwoPi = 0.918938533204672741780329736405617639861
)

func stirlingRest(x float64) float64 { return horner(stirlingSeries[:], 1/(x*x)) / x }

// Lgamma returns log|Γ(x)|, which is +Inf at the poles.
func Lgamma(x float64) float64 {
	switch {
	case math.IsInf(x, 1):
		return x
	case x >= stirlingFrom:
		return math.FMA(x-0.5, kernels.Log(x)-1, logRootTwoPi-0.5+stirlingRest(x))
	case x > 2.5:
		product := 1.0
		for ; x > 2.5; x-- {
			product *= x - 1
		}
		return math.FMA(x-2, horner(lgammaNearTwo[:], x-2), kernels.Log(product))
	case x >= 0.5:
		return LogFactorial(x - 1)
	case x >= -0.5:
		return LogFactorial(x) - kernels.Log(math.Abs(x))
	case x < 0: // Γ(x)·Γ(1-x) = π/sin(πx)
		if isWhole(x) {
			return math.Inf(1)
		}
		return kernels.Log(math.Pi/math.Abs(x*SinPi(x))) - Lgamma(-x)
	}
	return x
}

// LogFactorial returns log|Γ(k+1)|, with its relative accuracy near 0.
func LogFactorial(k float64) float64 {
	switch {
	case k == 0 || k == 1:
		return 0
	case math.Abs(k) <= 0.5:
		return float64(k * horner(lgammaNearOne[:], k))
	case math.Abs(k-1) <= 0.5:
		return float64((k - 1) * horner(lgammaNearTwo[:], k-1))
	}
	return Lgamma(k + 1)
}

// Gamma returns Γ(x), which is NaN at the poles. A factorial is exact if a float64 can hold it.
func Gamma(x float64) float64 {
	switch {
	case x > 172:
		return math.Inf(1)
	case x >= 0.5:
		head, tail := 1.0, 0.0
		for ; x > 2.5; x-- {
			product := float64(head * (x - 1))
			head, tail = product, math.FMA(tail, x-1, math.FMA(head, x-1, -product))
		}
		if math.IsInf(head, 1) {
			return head
		}
		rest := kernels.Exp(LogFactorial(x - 1))
		return math.FMA(head, rest, float64(tail*rest))
	case math.IsNaN(x) || isWhole(x):
		return math.NaN()
	case x >= -0.5:
		return kernels.Exp(LogFactorial(x)) / x
	case x < -170:
		return math.Copysign(kernels.Exp(Lgamma(x)), SinPi(x))
	}
	return math.Pi / (-x * SinPi(x)) / Gamma(-x)
}

// SinPi returns sin(πx), which is exactly zero at the whole numbers.
func SinPi(x float64) float64 {
	n := math.RoundToEven(x)
	sine := kernels.Sin(float64(math.Pi * (x - n)))
	if isWhole(n / 2) {
		return sine
	}
	return -sine
}

// cosPi returns cos(πx).
func cosPi(x float64) float64 {
	return SinPi(0.5 - math.Abs(x-float64(2*math.RoundToEven(x/2))))
}

// The derivatives of Stirling's series, in 1/x².
var (
	digammaSeries  = [...]float64{1.0 / 12, -691.0 / 32760, 1.0 / 132, -1.0 / 240, 1.0 / 252, -1.0 / 120, 1.0 / 12}
	trigammaSeries = [...]float64{-3617.0 / 510, 7.0 / 6, -691.0 / 2730, 5.0 / 66, -1.0 / 30, 1.0 / 42, -1.0 / 30, 1.0 / 6}
)

// Digamma returns the derivative of log|Γ| at x.
func Digamma(x float64) float64 {
	if x <= 0 {
		if isWhole(x) {
			return math.NaN()
		}
		return Digamma(1-x) - math.Pi*cosPi(x)/SinPi(x)
	}
	steps := 0.0
	for ; x < stirlingFrom; x++ {
		steps += 1 / x
	}
	z := 1 / (x * x)
	return kernels.Log(x) - math.FMA(z, horner(digammaSeries[:], z), 0.5/x) - steps
}

// Trigamma returns the second derivative of log|Γ| at x.
func Trigamma(x float64) float64 {
	if x <= 0 {
		if isWhole(x) {
			return math.NaN()
		}
		ratio := math.Pi / SinPi(x)
		return math.FMA(ratio, ratio, -Trigamma(1-x))
	}
	steps := 0.0
	for ; x < stirlingFrom; x++ {
		steps += 1 / (x * x)
	}
	z := 1 / (x * x)
	return steps + math.FMA(z, horner(trigammaSeries[:], z), 1+0.5/x)/x
}
