package formula

import (
	"math"

	"github.com/winnow/winnow/kernels"
)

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

// Ends is a straight line over an interval, given by its values at the two ends.
type Ends struct{ Lo, Hi float64 }

// LogMean returns the logarithm of the mean of exp(line) over the interval.
func (l Ends) LogMean() float64 {
	top, drop := max(l.Lo, l.Hi), math.Abs(l.Hi-l.Lo)
	switch {
	case !(drop > 0):
		return top
	case drop < 0.01:
		return top + float64(drop*(drop/24-0.5))
	}
	return top + kernels.Log(-kernels.Expm1(-drop)/drop)
}

// Upper returns the line above h that has the least area under its exponential. The enclosures lo and hi are
// those of the interval's two end points.
func (e Enclosure) Upper(lo, hi Enclosure) Ends {
	best, least := Ends{e.Max, e.Max}, e.Max
	for _, l := range above(lo.Max, hi.Max, e.SlopeMin, e.SlopeMax, e.CurveMin) {
		if l.usable() {
			if mean := l.LogMean(); mean < least {
				best, least = l, mean
			}
		}
	}
	return best
}

// Lower is [Enclosure.Upper] for the line below h that has the greatest area.
func (e Enclosure) Lower(lo, hi Enclosure) Ends {
	best, most := Ends{e.Min, e.Min}, e.Min
	for _, l := range above(-lo.Min, -hi.Min, -e.SlopeMax, -e.SlopeMin, -e.CurveMax) {
		if l = (Ends{-l.Lo, -l.Hi}); l.usable() {
			if mean := l.LogMean(); mean > most {
				best, most = l, mean
			}
		}
	}
	return best
}

func (l Ends) usable() bool { return math.Abs(l.Hi-l.Lo) <= math.MaxFloat64 }

// above returns lines above a function on [0, 1] that is at most a at 0 and b at 1. A line that rests on a bound
// which is not known has an end that is not finite.
func above(a, b, slopeMin, slopeMax, curveMin float64) [3]Ends {
	// A function sags below its chord by at most an eighth of its curvature.
	lift := max(-curveMin, 0) / 8
	// Without a curvature, the worst is a kink where the steepest rise meets the steepest fall.
	if rise := b - a; math.IsInf(lift, 1) && slopeMin < slopeMax {
		kink := max(slopeMax-rise, 0) / (slopeMax - slopeMin) * max(rise-slopeMin, 0)
		lift = float64(kink) + roundoff(slopeMin, slopeMax)
	}
	return [...]Ends{
		{sumUp(a, lift), sumUp(b, lift)},
		{sumUp(a, 0), sumUp(a, slopeMax)},
		{sumUp(b, -slopeMin), sumUp(b, 0)},
	}
}

// sumUp is at least a+b, with room for the rounding of the line's later use.
func sumUp(a, b float64) float64 { return a + b + roundoff(a, b) }

func roundoff(a, b float64) float64 { return float64((math.Abs(a) + math.Abs(b)) * 0x1p-50) }
