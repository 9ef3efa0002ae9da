package special

import "math"

// Debye's expansions hold for any order ν once s = √|ν² ± x²| is large. Their k-th term
// is a polynomial in ν²/s², over sᵏ. From debyeFrom on, the last of debyeTerms is below rounding.
const (
	debyeFrom  = 32
	debyeTerms = 16
)

// debyeCoefficients[k][j] multiplies p^(k+2j) in the k-th polynomial. The next is ½p²(1-p²)·u′ + ⅛∫(1-5p²)·u.
var debyeCoefficients = func() (c [debyeTerms][debyeTerms]float64) {
	c[0][0] = 1
	for k := range debyeTerms - 1 {
		for j := range k + 1 {
			n := float64(k + 2*j)
			c[k+1][j] += float64(c[k][j] * (4*n + 1/(n+1)) / 8)
			c[k+1][j+1] -= float64(c[k][j] * (4*n + 5/(n+3)) / 8)
		}
	}
	return c
}()

// A debyeSum is a part of the series, with its derivative in log s.
type debyeSum struct{ value, slope float64 }

// debye sums the even and the odd terms for p² = ±ν²/s². If p² is negative, or -0, both sums alternate.
// The terms shrink as if s were size.
func debye(pSquared, s, size float64) (even, odd debyeSum) {
	sums := [2]debyeSum{{value: 1}}
	power, bound := 1.0, 1.0
	for k := 1; k < debyeTerms && bound > 0x1p-56; k++ {
		power, bound = power/s, bound*float64(k)/(2*size)
		if k%2 == 0 && math.Signbit(pSquared) {
			power = -power
		}
		value, slope := 0.0, 0.0
		for j := k; j >= 0; j-- {
			c := debyeCoefficients[k][j]
			value, slope = math.FMA(value, pSquared, c), math.FMA(slope, pSquared, float64(c*float64(k+2*j)))
		}
		sum := &sums[k%2]
		sum.value, sum.slope = math.FMA(power, value, sum.value), math.FMA(-power, slope, sum.slope)
	}
	return sums[0], sums[1]
}
