package families

import (
	"math"

	"github.com/winnow/winnow/kernels"
)

// polyaGammaTrial is a trial at PG(1, tilt), which is a quarter of the variate J of Polson, Scott and Windle (2013),
// with c = |tilt|/2. The density of J has two alternating series. The first term of the one for small x is
// 1+exp(-2c) times the inverse Gaussian density with mean 1/c and shape 1, and lies above the sum for every x. So that
// is the proposal throughout: it needs no setup, and is accepted at least half of the time.
//
//lane:batch PolyaGammaTrial
func polyaGammaTrial(tilt, z, u, v float64) (x float64, again bool) {
	// The two roots of Michael, Schucany and Haas (1976) are 1/d and d/c².
	c, quarter := float64(0.5*math.Abs(tilt)), float64(float64(0.25*z)*z)
	d := math.FMA(math.Abs(z), math.Sqrt(quarter+c), math.FMA(2, quarter, c))
	above, below := 1.0, d
	if u*(d+c) > d && d > c {
		above, below = d, c*c
	}
	x = above / below
	return 0.25 * x, !(v <= jacobiRatio(x, below/above))
}

// jacobiRatio returns the density of J over that first term, given x and 1/x. On its own side of 2/π each series is
// 1 - 3q + 5q³ - 7q⁶ + ... with q < 0.002, so further terms are below 1e-26.
func jacobiRatio(x, inverse float64) float64 {
	exponent, factor := float64(-4*inverse), 1.0
	if x > 2/math.Pi {
		exponent = float64(-math.Pi * math.Pi * x)
		w := float64(math.Pi / 2 * x)
		factor = float64(w*math.Sqrt(w)) * kernels.Exp(math.FMA(0.5, inverse, float64(0.125*exponent)))
	}
	q := kernels.Exp(exponent)
	q3 := float64(float64(q*q) * q)
	return factor * math.FMA(q3, math.FMA(q3, -7, 5), math.FMA(q, -3, 1))
}
