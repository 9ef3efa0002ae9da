package families

import (
	"math"

	"github.com/winnow/winnow/internal/lane"
	"github.com/winnow/winnow/kernels"
)

// There are two trials at a normal variate in [lo, hi], and each is exact for every interval. So a row need not be
// sorted by method: it takes whichever succeeds first. Together they succeed more than half of the time.

// distances returns the bounds' distances from the mean and from each other, and sd, all on some scale on which
// a product with sd neither overflows nor underflows.
func distances(mean, sd, lo, hi float64) (left, right, span, unit float64) {
	left, right, span = lo-mean, hi-mean, hi-lo
	if lane.Rare(!(sd > 1e-200 && sd < 1e200)) {
		if sd > 1 { // the distances themselves may have overflowed
			mean, sd, lo, hi = float64(mean/2), sd/2, float64(lo/2), float64(hi/2)
			left, right, span = lo-mean, hi-mean, hi-lo
		}
		return left / sd, right / sd, span / sd, 1
	}
	return left, right, span, sd
}

// centreTrial proposes z itself, or its mirror image if the interval lies on the other side of the mean.
//
//lane:batch CentreTrial
func centreTrial(mean, sd, lo, hi, z float64) (x float64, again bool) {
	left, right, _, unit := distances(mean, sd, lo, hi)
	if left >= 0 && z < 0 || right <= 0 && z > 0 {
		z = -z
	}
	step := unit * z
	return lesser(greater(math.FMA(sd, z, mean), lo), hi), !(step >= left && step <= right)
}

// edgeTrial is Robert's (1995). It proposes an exponential step from the bound that is nearer to the mean, or a uniform
// one if the interval is narrow. Counting from the bound keeps the digits of a draw far out in a tail.
//
//lane:batch EdgeTrial
func edgeTrial(mean, sd, lo, hi, u, e float64) (x float64, again bool) {
	// In standard units, and mirrored if need be, the interval starts at a and has its greatest density there or at 0.
	left, right, span, unit := distances(mean, sd, lo, hi)
	near, far, step := lo, hi, sd
	if -right > left {
		near, far, step, left = hi, lo, -sd, -right
	}
	inverse := 1 / unit
	a, width := float64(left*inverse), float64(span*inverse)

	// With a rate of a+peak, a step t is accepted with probability exp(-(t-peak)²/2). Any peak is right, and this is
	// close to the best, (√(a²+4)-a)/2.
	peak := greater(math.FMA(a, -0.38, 1), greater(math.FMA(a, -0.1, 0.6), 0))
	rate := a + peak
	if whole := far - near; !(width*greater(rate, 0.5) >= 1) && math.Abs(whole) <= math.MaxFloat64 {
		t, below := float64(u*width), lesser(a, 0)
		fall := math.FMA(t, math.FMA(0.5, t, a), float64(float64(0.5*below)*below))
		x, again = math.FMA(u, whole, near), fall > e
	} else {
		t := e / rate
		x, again = math.FMA(step, t, near), !(rate > 0 && t <= width && u <= kernels.Exp(greater(float64(-0.5*(t-peak))*(t-peak), -100)))
	}
	return lesser(greater(x, lo), hi), again
}

//lane:batch EitherTrial
func eitherTrial(mean, sd, lo, hi, z, u, e float64) (x float64, again bool) {
	if x, again = centreTrial(mean, sd, lo, hi, z); again {
		return edgeTrial(mean, sd, lo, hi, u, e)
	}
	return x, false
}
