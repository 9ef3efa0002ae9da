// Package steps holds short runs of a formula's arithmetic as single loops, so that a batch is not stored and loaded
// between them. Each rounds exactly as its steps do one by one.
package steps

import "math"

// A line is a·scale + shift, rounded once. With the scale 1 and the shift -0 it changes nothing.
//
//lane:batch ProductLine same=scale,shift
func productLine(a, b, scale, shift float64) float64 { return math.FMA(float64(a*b), scale, shift) }

//lane:batch LineRoot same=scale,shift
func lineRoot(a, scale, shift float64) float64 { return math.Sqrt(math.FMA(a, scale, shift)) }

//lane:batch ProductLineRoot same=scale,shift
func productLineRoot(a, b, scale, shift float64) float64 { return lineRoot(float64(a*b), scale, shift) }

//lane:batch LineTimes same=scale,shift
func lineTimes(a, c, scale, shift float64) float64 { return math.FMA(a, scale, shift) * c }

//lane:batch ProductLineTimes same=scale,shift
func productLineTimes(a, b, c, scale, shift float64) float64 {
	return lineTimes(float64(a*b), c, scale, shift)
}

// linePlus adds c to the line, each with a sign of ±1.
//
//lane:batch LinePlus same=scale,shift,lineSign,sign
func linePlus(a, c, scale, shift, lineSign, sign float64) float64 {
	return math.FMA(math.FMA(a, scale, shift), lineSign, float64(c*sign))
}

//lane:batch ProductLinePlus same=scale,shift,lineSign,sign
func productLinePlus(a, b, c, scale, shift, lineSign, sign float64) float64 {
	return linePlus(float64(a*b), c, scale, shift, lineSign, sign)
}

// parabola is a line of the square of a line.
//
//lane:batch Parabola same=innerScale,innerShift,scale,shift
func parabola(a, innerScale, innerShift, scale, shift float64) float64 {
	z := math.FMA(a, innerScale, innerShift)
	return productLine(z, z, scale, shift)
}

//lane:batch AnyNotFinite any=odd
func notFinite(x float64) (odd bool) { return !(math.Abs(x) <= math.MaxFloat64) }
