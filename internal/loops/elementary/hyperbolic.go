package elementary

import (
	"math"

	"github.com/winnow/winnow/kernels"
)

// sinhFit is (sinh(x)/x - 1)/x² in x², for |x| ≤ 1.
var sinhFit = [...]float64{
	0x1.b41232cf9950fp-41, 0x1.611cb330c1fe8p-33, 0x1.ae6460fae3728p-26, 0x1.71de3a4e14f40p-19,
	0x1.a01a01a01ee70p-13, 0x1.11111111110fdp-7, 0x1.5555555555555p-3,
}

// Sinh returns the hyperbolic sine.
//
//lane:batch Sinhs
func Sinh(x float64) (y float64) {
	a := math.Abs(x)
	if a < 1 {
		z, sum := float64(x*x), sinhFit[0]
		for i := 1; i < len(sinhFit); i++ {
			sum = math.FMA(sum, z, sinhFit[i])
		}
		return math.FMA(float64(x*z), sum, x)
	}
	half := halfExp(a)
	return math.Copysign(half-0.25/half, x)
}

// Cosh returns the hyperbolic cosine.
//
//lane:batch Coshes
func Cosh(x float64) (y float64) {
	half := halfExp(math.Abs(x))
	return half + 0.25/half
}

// halfExp returns eᵃ/2, which overflows later than eᵃ.
func halfExp(a float64) float64 {
	factor := 0.5
	if a > 700 {
		a, factor = a-1, math.E/2
	}
	return float64(kernels.Exp(a) * factor)
}

// Tanh returns the hyperbolic tangent.
//
//lane:batch Tanhs
func Tanh(x float64) (y float64) {
	if math.Abs(x) > 20 {
		return math.Copysign(1, x)
	}
	t := kernels.Expm1(float64(2 * math.Abs(x)))
	return math.Copysign(t/(t+2), x)
}

// LogCosh returns log(cosh x), with its relative accuracy near 0.
//
//lane:batch LogCoshes
func LogCosh(x float64) (y float64) {
	a := math.Abs(x)
	if a > exponentialFrom {
		return a - math.Ln2
	}
	s := Sinh(float64(a * 0.5))
	return kernels.Log1p(float64(2 * s * s))
}

const (
	exponentialFrom = 20     // from here on, e⁻ˣ vanishes beside eˣ
	logarithmicFrom = 0x1p60 // and 1 beside x
)

// Asinh returns the inverse hyperbolic sine.
//
//lane:batch Asinhs
func Asinh(x float64) (y float64) {
	a, shift := math.Abs(x), math.Ln2
	if a < logarithmicFrom {
		a, shift = a+a*a/(1+math.Sqrt(math.FMA(a, a, 1))), 0
	}
	return math.Copysign(kernels.Log1p(a)+shift, x)
}

// Acosh returns the inverse hyperbolic cosine.
//
//lane:batch Acoshes
func Acosh(x float64) (y float64) {
	if x < 1 {
		return math.NaN()
	}
	a, shift := x-1, math.Ln2
	if a < logarithmicFrom {
		a, shift = a+math.Sqrt(math.FMA(a, a, a+a)), 0
	}
	return kernels.Log1p(a) + shift
}

// Atanh returns the inverse hyperbolic tangent.
//
//lane:batch Atanhs
func Atanh(x float64) (y float64) {
	a := math.Abs(x)
	return math.Copysign(kernels.Log1p((a+a)/(1-a))*0.5, x)
}
