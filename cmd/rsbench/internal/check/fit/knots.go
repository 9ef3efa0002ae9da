package fit

import (
	"math"
	"slices"
)

// betweenKnots covers the range with a cell between each pair of knots, so that no line is too narrow to be seen.
func (d *density) betweenKnots() []cell {
	breaks := d.inRange(slices.Concat([]float64{d.lo}, d.Knots, []float64{d.hi}))
	cells := make([]cell, len(breaks)-1)
	for i := range cells {
		var ok bool
		if cells[i], ok = d.straight(breaks[i], breaks[i+1]); !ok {
			cells[i] = d.cell(breaks[i], breaks[i+1])
		}
	}
	return cells
}

// straight integrates over [lo, hi] from three values, by Gauss's rule, if they lie nearly on a line. That spares
// the time and the memory of a series for each of millions of knots.
func (d *density) straight(lo, hi float64) (cell, bool) {
	width, reach := hi-lo, math.Sqrt(0.15)
	peak := d.log(lo + width/2)
	left, right := math.Exp(d.log(lo+width*(0.5-reach))-peak), math.Exp(d.log(lo+width*(0.5+reach))-peak)
	bend := math.Abs(left + right - 2)
	if !(bend < 1e-3) {
		return cell{}, false
	}
	mean := (8 + 5*(left+right)) / 18
	tilt := max(-1, min((right-left)/(4*reach*mean), 1))
	logMass := peak + math.Log(width) + math.Log(mean)
	return cell{
		lo: lo, hi: hi, logMass: logMass, logError: logMass + math.Log(bend/16), tilt: tilt,
		mean: lo + width*(0.5+tilt/6), deviation: width * math.Sqrt((3-tilt*tilt)/36),
	}, true
}
