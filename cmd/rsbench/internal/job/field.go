package job

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// A Field is a density in several dimensions, as a check sees it.
type Field struct {
	Min, Max []float64 // for each coordinate; they may be infinite

	// LogProbs sets dst[i] to the log-density at the point whose coordinate j is coords[j][i]. NaN means zero.
	// It is called from several goroutines.
	LogProbs func(dst []float64, coords [][]float64)

	// Ceiling, if not nil, bounds the log-density from above on a finite box.
	Ceiling func(lo, hi []float64) float64

	// LogArea, if not nil, returns the logarithm of the envelope's volume, on the scale of LogProbs.
	LogArea func() float64

	// Edges, if not nil, cut each coordinate into ascending intervals, within which the density is constant.
	Edges [][]float64
}

// ballField is 1 in the unit ball, under the cube around it.
func ballField(dim int) *Field {
	return &Field{
		Min: slices.Repeat([]float64{-1}, dim), Max: slices.Repeat([]float64{1}, dim),
		LogArea: func() float64 { return float64(dim) * math.Ln2 },
		LogProbs: pointByPoint(func(x []float64) float64 {
			if floats.Dot(x, x) > 1 {
				return math.Inf(-1)
			}
			return 0
		}),
	}
}

// pointByPoint makes a Field's LogProbs of a log-density.
func pointByPoint(log func(x []float64) float64) func([]float64, [][]float64) {
	return func(dst []float64, coords [][]float64) {
		x := make([]float64, len(coords))
		for i := range dst {
			for j, xs := range coords {
				x[j] = xs[i]
			}
			dst[i] = log(x)
		}
	}
}
