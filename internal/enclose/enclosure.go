// Package enclose turns bounds on a log-density and its derivatives into straight lines around it.
// It is the common ground of proven hulls and proven rejection bounds.
package enclose

import "math"

// An Enclosure bounds h = log|f| for a density f over the real numbers of an interval [lo, hi].
// No field is ever NaN; a bound that is not known is infinite.
type Enclosure struct {
	// Min ≤ h ≤ Max. Where f is undefined it counts as zero, so Max is -Inf if f is zero or undefined
	// throughout, and Min is -Inf if f may be zero, negative or undefined anywhere.
	Min, Max float64

	// Bounds on the first and second derivative of t ↦ h(lo + t·(hi-lo)) for t in [0, 1]. Measuring
	// in widths keeps them in range at every scale. The slope is bounded only if h is continuous,
	// and the curvature only if the slope is.
	SlopeMin, SlopeMax float64
	CurveMin, CurveMax float64

	// Negative reports that f is certainly below zero throughout.
	Negative bool
}

// BoundedAbove returns the enclosure that says only h ≤ top.
func BoundedAbove(top float64) Enclosure {
	inf := math.Inf(1)
	return Enclosure{Min: -inf, Max: top, SlopeMin: -inf, SlopeMax: inf, CurveMin: -inf, CurveMax: inf}
}
