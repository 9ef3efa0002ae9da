// Package tangents holds the steps of rejection under two tangents, for one log-concave row each: finding the mode,
// laying the tangents, and a trial. In all of them h is the log-density and [lo, hi] its support.
package tangents

import "math"

func finite(x float64) bool { return math.Abs(x) <= math.MaxFloat64 }

// smaller and larger are one instruction each, where min and max are several. They keep a if either is NaN.
func smaller(a, b float64) float64 {
	if b < a {
		return b
	}
	return a
}

func larger(a, b float64) float64 {
	if b > a {
		return b
	}
	return a
}

// begin returns guess if it is inside the support, and otherwise a point that is.
//
//lane:batch Begin same=guess
func begin(lo, hi, guess float64) (x float64) {
	inset := min(1, float64(hi*0.5)-float64(lo*0.5))
	switch {
	case guess <= lo:
		return lo + inset
	case guess >= hi:
		return hi - inset
	}
	return guess
}

// climb is one step of Newton's method towards the mode, which lies between left and right. The step before was
// last. A row is no longer open, and stays where it is, once the square of its distance from the mode seems
// to be less than near variances.
//
//lane:batch Climb same=near
func climb(x, left, right, last, lo, hi, slope, curve, near float64) (nextX, nextLeft, nextRight, step float64, open bool) {
	// A slope that has overflowed means that the last step went too far.
	if !finite(slope) {
		slope, curve = math.Copysign(math.MaxFloat64, -last), 0
	}
	end, limit := lo, left
	nextLeft, nextRight = left, x
	if slope > 0 {
		end, limit = hi, right
		nextLeft, nextRight = x, right
	}
	steep, bend, before := math.Abs(slope), math.Abs(curve), math.Abs(last)
	room, gap := math.Abs(end-x), math.Abs(limit-x)
	open = !(float64(steep*steep) < float64(near*bend) || float64(steep*room) < 1)

	length, scale := steep/bend, 1/steep
	slow := length > float64(0.5*before) && before > 0
	farthest := larger(float64(64*scale), float64(16*before))
	switch {
	case limit != end && (slow || !(length < gap)):
		length = float64(0.5 * gap)
	case length > farthest: // where h is nearly straight, its curvature says nothing
		length = farthest
	case slow:
		length = larger(length, float64(2*before))
	}
	if length >= room {
		length = room - float64(0.5*scale)
	}
	step, nextX = math.Copysign(length, slope), x
	if open {
		nextX = x + step
	}
	return nextX, nextLeft, nextRight, step, open
}

// spread returns two points about a standard deviation to either side of the mode, or near the end that has it.
//
//lane:batch Spread
func spread(x, lo, hi, slope, curve float64) (p, q float64) {
	bend := math.Abs(curve)
	centre := x + slope/bend
	if !(centre > lo && centre < hi) {
		bend, centre = math.FMA(slope, slope, bend), x
	}
	reach := smaller(1/math.Sqrt(bend), hi-lo)
	inset := float64(0.25 * reach)
	q = smaller(larger(centre+reach, lo+inset+reach), hi-inset)
	p = larger(smaller(centre-reach, q-reach), lo+inset)
	return p, q
}
