package main

import (
	"math"
	"sync"

	"gonum.org/v1/gonum/floats"
)

// The tables of measured.go and their laws. peers/measured.h has the same tables.

const imageSide = 1024

// spectrumAt is a bumpy, falling continuum on [0, 1], with three lines that are a knot or two wide.
func spectrumAt(x float64) float64 {
	f := math.Exp(-3*x) * (1.2 + math.Sin(40*x)*math.Cos(7*x))
	for _, line := range [...][2]float64{{0.22, 40}, {0.51, 25}, {0.83, 10}} {
		z := (x - line[0]) / 0.001
		f += line[1] * math.Exp(-z*z)
	}
	return f
}

// unevenGrid has n points from 0 to 1, closer together at the start.
func unevenGrid(n int) (x, f []float64) {
	x, f = make([]float64, n), make([]float64, n)
	for i := range x {
		t := float64(i) / float64(n-1)
		x[i] = t * (1 + t) / 2
		f[i] = spectrumAt(x[i])
	}
	return x, f
}

// evenBins has n bins from 0 to 1, of one width: UNU.RAN's HIST is fastest on those.
func evenBins(n int) (edges, counts []float64) {
	edges, counts = floats.Span(make([]float64, n+1), 0, 1), make([]float64, n)
	for i := range counts {
		counts[i] = spectrumAt((float64(i) + 0.5) / float64(n))
	}
	return edges, counts
}

// skyPixels is a bumpy sky with a small, bright sun.
var skyPixels = sync.OnceValue(func() []float64 {
	values := make([]float64, imageSide*imageSide)
	for i := range values {
		x, y := float64(i%imageSide), float64(i/imageSide)
		values[i] = 1.2 + math.Sin(x/37)*math.Cos(y/23) + 5000*math.Exp(-((x-700)*(x-700)+(y-300)*(y-300))/8)
	}
	return values
})

// tabulated cuts a law into a hundred cells at its knots, given the mass between each two.
func tabulated(name string, lo, hi float64, table func() (knots, masses []float64)) *law {
	return &law{name, lo, hi, sync.OnceValues(func() (edges, probs []float64) {
		knots, masses := table()
		total := floats.Sum(masses)
		for cell := range 100 {
			from, to := cell*(len(masses)/100), (cell+1)*(len(masses)/100)
			if cell == 99 {
				to = len(masses)
			}
			edges, probs = append(edges, knots[from]), append(probs, floats.Sum(masses[from:to])/total)
		}
		return edges[1:], probs
	})}
}

// curveLaw takes the mean height of a segment from the heights at its ends.
func curveLaw(name string, n int, mean func(a, b float64) float64) *law {
	return tabulated(name, 0, 1, func() (knots, masses []float64) {
		x, f := unevenGrid(n)
		for i := range n - 1 {
			f[i] = (x[i+1] - x[i]) * mean(f[i], f[i+1])
		}
		return x, f[:n-1]
	})
}

func linearLaw(n int) *law {
	return curveLaw("curve", n, func(a, b float64) float64 { return (a + b) / 2 })
}

func histogramLaw(n int) *law {
	return tabulated("histogram", 0, 1, func() (knots, masses []float64) { return evenBins(n) })
}

// imageLaw is that of x + floor(y), so that both coordinates count. The corners go into the outer cells.
func imageLaw() *law {
	const first, last = 200, 2*imageSide - 200
	return tabulated("image", 0, 2*imageSide, func() (knots, masses []float64) {
		masses = make([]float64, last-first+1)
		for i, v := range skyPixels() {
			masses[min(max(i%imageSide+i/imageSide, first), last)-first] += v
		}
		return floats.Span(make([]float64, len(masses)), first, last), masses
	})
}
