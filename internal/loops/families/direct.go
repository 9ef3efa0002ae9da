package families

import (
	"math"
)

// The families of this file need no rejection.

//lane:batch Normal
func normal(mean, sd, z float64) (x float64) { return math.FMA(sd, z, mean) }

//lane:batch Bernoulli
func bernoulli(p, u float64) (k int64) {
	if u < p {
		k = 1
	}
	return k
}

// inverseGaussian is the method of Michael, Schucany and Haas (1976), with the two roots written as mean/g² and
// mean·g², so that nothing cancels.
//
//lane:batch InverseGaussian
func inverseGaussian(mean, shape, z, u float64) (x float64) {
	square := float64(z * z)
	q2 := float64(float64(square*0.25) * (mean / shape))
	g := math.Sqrt(q2) + math.Sqrt(q2+1)
	r := float64(g * g)
	switch {
	case !(q2 < 1e20): // the limit for an infinite mean, which r could overflow on the way to
		return shape / square
	case math.FMA(u, r, u) <= r:
		return mean / r
	}
	return mean * r
}
