package cubature

import (
	"math"
	"slices"
	"sort"
)

const (
	bodyKnots = 32
	farKnots  = 48    // beyond the samples on either side, each twice or more as far as the last
	horizon   = 1e307 // differences of coordinates stay finite
)

// An axis is a rising, piecewise linear map from [0, len(knots)-1] onto the range of a coordinate. Its knots follow
// the samples' quantiles, so location, scale, heavy tails and poles at an edge all look alike to the boxes.
type axis struct {
	knots     []float64
	logWidths []float64
}

func newAxis(sorted []float64, lo, hi float64) axis {
	n := len(sorted)
	lo, hi = max(lo, -horizon), min(hi, horizon)
	var knots []float64
	for i := 1; i < bodyKnots; i++ {
		knots = append(knots, sorted[i*n/bodyKnots])
	}
	for rank := 1; rank < n/bodyKnots || rank == 1; rank *= 2 {
		knots = append(knots, sorted[rank-1], sorted[n-rank])
	}
	first, last := sorted[0], sorted[n-1]
	step := (last - first) / 16
	if step == 0 {
		step = 1e-6 * max(math.Abs(first), 1)
	}
	for i := range farKnots {
		knots = append(knots, first-step, last+step)
		step *= float64(2 + i/16)
	}
	for i, x := range knots {
		knots[i] = max(lo, min(x, hi))
	}
	slices.Sort(knots)

	var a axis
	for _, x := range slices.Compact(knots) {
		if len(a.knots) > 0 {
			a.approach(x)
		}
		a.knots = append(a.knots, x)
	}
	for i, x := range a.knots[1:] {
		a.logWidths = append(a.logWidths, math.Log(x-a.knots[i]))
	}
	return a
}

// approach adds knots on the way to x if that is orders of magnitude from the last, as it is under a power law.
func (a *axis) approach(x float64) {
	from := a.knots[len(a.knots)-1]
	if ratio := x / from; ratio > 0 && ratio < inf {
		steps := math.Ceil(math.Abs(math.Log2(ratio)) / 3)
		for i := 1.0; i < steps; i++ {
			a.knots = append(a.knots, from*math.Pow(ratio, i/steps))
		}
	}
}

func (a *axis) length() float64 { return float64(len(a.logWidths)) }

// at returns the coordinate at u, and the logarithm of the map's slope.
func (a *axis) at(u float64) (x, logSlope float64) {
	i := min(int(u), len(a.logWidths)-1)
	return min(a.knots[i]+(u-float64(i))*(a.knots[i+1]-a.knots[i]), a.knots[i+1]), a.logWidths[i]
}

// find is the inverse of at.
func (a *axis) find(x float64) (u, logSlope float64) {
	i := max(0, min(sort.SearchFloat64s(a.knots, x)-1, len(a.logWidths)-1))
	return float64(i) + max(0, min((x-a.knots[i])/(a.knots[i+1]-a.knots[i]), 1)), a.logWidths[i]
}
