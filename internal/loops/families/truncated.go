package families

import (
	"math"

	"github.com/winnow/winnow/kernels"
)

// truncatedTrial makes two independent trials at a normal variate in [lo, hi], and takes the first that succeeds:
// sorting the rows by method would cost more than running both. The first is z itself. The second is Robert's (1995):
// an exponential step from the bound nearer to the mean, or a uniform one if the interval is narrow. Together they
// succeed more than half of the time.
//
//lane:batch TruncatedTrial
func truncatedTrial(mean, sd, lo, hi, z, u, e float64) (x float64, again bool) {
	// Halving keeps the differences finite. Where sd is small, an infinite one is as good.
	half := 1.0
	if sd > 1 {
		half = 0.5
	}
	unit, middle, left, right := float64(sd*half), float64(mean*half), float64(lo*half), float64(hi*half)

	// In standard units, and mirrored if need be, the interval starts at a and holds its greatest density there or at 0.
	near, far, step, gap := lo, hi, sd, left-middle
	if middle-right > gap {
		near, far, step, gap = hi, lo, -sd, middle-right
	}
	a, width := gap/unit, (right-left)/unit

	// With a rate of a+peak, a step t is accepted with probability exp(-(t-peak)²/2). Any peak is right, and this is
	// close to the best, (√(a²+4)-a)/2.
	peak := greater(math.FMA(a, -0.38, 1), greater(math.FMA(a, -0.1, 0.6), 0))
	rate := a + peak
	t := -kernels.Log(u) / rate
	x = math.FMA(step, t, near)
	ok := rate > 0 && t <= width && (t-peak)*(t-peak) <= e+e

	if span := far - near; !(width*greater(rate, 0.5) >= 1) && math.Abs(span) <= math.MaxFloat64 {
		t = float64(u * width)
		fall := float64(t * math.FMA(0.5, t, a))
		if a < 0 {
			fall = float64(0.5*(a+t)) * (a + t)
		}
		x, ok = math.FMA(u, span, near), !(fall > e)
	}

	if a >= 0 {
		z = math.Abs(z)
	}
	if z >= a && z-a <= width {
		x, ok = math.FMA(step, z, mean), true
	}
	return lesser(greater(x, lo), hi), !ok
}
