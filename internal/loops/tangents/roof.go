package tangents

import (
	"math"

	"github.com/winnow/winnow/kernels"
)

// A roof is two lines that meet at (z, top). Each goes outwards from there at a rate, which is negative if it
// falls, until the support ends. Its fall is exp(rate·length)-1.
//
// For integers, half is ½: the support is that much wider at both ends, and a draw is rounded to the nearest
// integer. For a density it is 0.

// side returns the fall of one line and the area under it, in units of exp(top).
func side(rate, length float64) (fall, area float64) {
	d := float64(rate * length)
	fall = kernels.Exp(d) - 1
	if math.Abs(d) < 0x1p-7 {
		series := math.FMA(math.FMA(math.FMA(math.FMA(1.0/720, d, 1.0/120), d, 1.0/24), d, 1.0/6), d, 0.5)
		fall = math.FMA(float64(d*d), series, d)
	}
	return fall, fall / rate
}

// sloping keeps a rate from being zero. The change is far below rounding across a support that is not refused.
func sloping(rate float64) float64 {
	if math.Abs(rate) < 1e-150 {
		return 1e-150
	}
	return rate
}

// meet returns where to change from the tangent at p to that at q > p, and the height there. It is not concave if
// they show that h is not.
func meet(p, hp, sp, q, hq, sq float64) (z, top float64, concave bool) {
	// Both tangents hold everywhere, so any z between the points is right, and parallel ones need no care.
	span := q - p
	z = p + smaller(larger(0, (math.FMA(-sq, span, hq)-hp)/(sp-sq)), span)
	atP, atQ := math.FMA(sp, z-p, hp), math.FMA(sq, z-q, hq)
	return z, larger(atP, atQ), sp >= sq-float64(1e-9*math.Abs(sq)) && math.Abs(atP-atQ) < 1e-6
}

// serves reports whether a roof of some width, in units of exp(top), is far from the limits of float64, and has less
// than about limit times the area under the chord from p to q. That is at least a box at the chord's mean height.
func serves(z, top, width, lift, p, hp, q, hq, half, limit float64) bool {
	excess := top - float64(0.5*(hp+hq)) + lift
	growth := math.FMA(math.FMA(math.FMA(1.0/3, excess, 0.5), excess, 1), excess, 1) // above exp(excess) up to 2
	return excess < 3 && float64(width*growth) < float64(limit*(q-p)) && math.Abs(top) < 1e8 &&
		math.Abs(z) < float64(1e9*width) && width > 1e-100 && width < 1e100 && float64(half*(math.Abs(z)+width)) < 0x1p32
}

// lay makes the roof from the tangents at p < q.
//
//lane:batch Lay same=half,limit
func lay(p, hp, sp, q, hq, sq, lo, hi, half, limit float64) (z, top, leftRate, rightRate, leftShare, leftFall, rightFall float64, poor bool) {
	z, top, concave := meet(p, hp, sp, q, hq, sq)
	leftRate, rightRate = sloping(-sp), sloping(sq)
	leftFall, left := side(leftRate, z-lo+half)
	rightFall, right := side(rightRate, hi-z+half)
	width, up := left+right, lift(leftRate, rightRate, half)
	return z, top + up, leftRate, rightRate, left / width, leftFall, rightFall, !(concave && serves(z, top, width, up, p, hp, q, hq, half, limit))
}

// layEndless is lay for a density on the whole line.
//
//lane:batch LayEndless same=limit
func layEndless(p, hp, sp, q, hq, sq, limit float64) (z, top, leftRate, rightRate, leftShare float64, poor bool) {
	z, top, concave := meet(p, hp, sp, q, hq, sq)
	width := (sq - sp) / float64(sp*sq)
	return z, top, -sp, sq, sq / (sq - sp), !(concave && sp > 0 && sq < 0 && serves(z, top, width, 0, p, hp, q, hq, 0, limit))
}

// lift is how much higher the roof can be at an integer than at a point that rounds to it.
func lift(leftRate, rightRate, half float64) float64 {
	return float64(half * larger(math.Abs(leftRate), math.Abs(rightRate)))
}

// propose turns two uniforms into a draw from under the roof, and returns the roof's height there.
//
//lane:batch Propose same=half
func propose(z, top, leftRate, rightRate, leftShare, leftFall, rightFall, lo, hi, u, v, half float64) (x, height float64) {
	rate, fall, outwards := rightRate, rightFall, 1.0
	if u < leftShare {
		rate, fall, outwards = leftRate, leftFall, -1
	}
	rise := kernels.Log1p(float64(v * fall))
	x = math.FMA(outwards, rise/rate, z)
	if half > 0 {
		x = math.RoundToEven(x)
	}
	return smaller(larger(x, lo), hi), top + rise // rounding can pass an end
}

// proposeEndless is propose for a roof of layEndless, from a uniform and an exponential.
//
//lane:batch ProposeEndless
func proposeEndless(z, top, leftRate, rightRate, leftShare, u, e float64) (x, height float64) {
	rate := -rightRate
	if u < leftShare {
		rate = leftRate
	}
	return z + e/rate, top - e
}

// Slack is how far rounding may take h above a roof.
const Slack = 1e-5

// judge tests a draw with an exponential. The value h is wrong if it is above the roof, or NaN.
//
//lane:batch Judge any=wrong
func judge(h, height, e float64) (rejected, wrong bool) {
	return !(height-e < h), !(h <= height+Slack)
}
