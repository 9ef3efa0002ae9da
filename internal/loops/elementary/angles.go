package elementary

import "math"

// atanFit is (atan(t)/t - 1)/t² in t², for |t| ≤ tan(π/8).
var atanFit = [...]float64{
	0x1.0aca40aeebce0p-6, -0x1.1b2f96cc7eca8p-5, 0x1.74dc387c1a6f4p-5, -0x1.ac7a3950dffbap-5,
	0x1.e19a07798598ep-5, -0x1.110e878213482p-4, 0x1.3b1392d24f335p-4, -0x1.745d165db0b8dp-4,
	0x1.c71c71c3035c8p-4, -0x1.249249248d7d1p-3, 0x1.9999999999953p-3, -0x1.5555555555555p-2,
}

// Atan2 returns the angle of the point (x, y), in (-π, π]. The sign of a zero does not count, and the origin
// has the angle 0.
//
//lane:batch Atan2s
func Atan2(y, x float64) (angle float64) {
	const head, tail = 0x1.921fb54442d18p-1, math.Pi/4 - 0x1.921fb54442d18p-1

	// Mirror and turn the point to within π/8 of the x axis: angle = eighths·π/4 + atan(t).
	small, large := sorted(math.Abs(y), math.Abs(x))
	eighths := 0.0
	if small > (math.Sqrt2-1)*large {
		if large > 1 { // the sum must not overflow
			small, large = float64(small*0.5), float64(large*0.5)
		}
		eighths, small, large = 1, small-large, small+large
	}
	t := small / large
	if small == 0 && large == 0 {
		t = 0
	}
	if math.Abs(y) > math.Abs(x) {
		eighths, t = 2-eighths, -t
	}
	if x < 0 {
		eighths, t = 4-eighths, -t
	}
	z, sum := float64(t*t), atanFit[0]
	for i := 1; i < len(atanFit); i++ {
		sum = math.FMA(sum, z, atanFit[i])
	}
	angle = math.FMA(eighths, head, t+math.FMA(float64(t*z), sum, float64(eighths*tail)))
	if y < 0 {
		return -angle
	}
	return angle
}

// Asin returns the arcsine.
//
//lane:batch Asins
func Asin(x float64) (angle float64) { return Atan2(x, math.Sqrt(math.FMA(-x, x, 1))) }

// Acos returns the arccosine.
//
//lane:batch Acoses
func Acos(x float64) (angle float64) { return Atan2(math.Sqrt(math.FMA(-x, x, 1)), x) }
