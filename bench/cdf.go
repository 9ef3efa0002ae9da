package main

import (
	"math"

	"gonum.org/v1/gonum/integrate/quad"
	"gonum.org/v1/gonum/stat/distuv"
)

// These reference CDFs share no code with winnow.

func semicircleCDF(x float64) float64 { return 0.5 + (x*math.Sqrt(1-x*x)+math.Asin(x))/math.Pi }

func cauchyCDF(x float64) float64 { return 0.5 + math.Atan(x)/math.Pi }

func twoModesCDF(x float64) float64 {
	return leftShare*distuv.UnitNormal.CDF((x+2)/0.5) + (1-leftShare)*distuv.UnitNormal.CDF(x-2)
}

func quarticCDF() func(float64) float64 {
	return integrated(func(x float64) float64 { return math.Exp(x - x*x/2 - math.Pow(x, 4)/4) }, -4, 4)
}

// gibbsCDF averages the conditional CDF over mu, which is uniform on (-1, 1).
func gibbsCDF() func(float64) float64 {
	mus, weights := legendre(8)
	cdfs := make([]func(float64) float64, len(mus))
	for i, mu := range mus {
		cdfs[i] = integrated(func(x float64) float64 { return math.Exp(gibbsLogProb(x, 2*mu-1)) }, -8, 5)
	}
	return func(x float64) (p float64) {
		for i, cdf := range cdfs {
			p += weights[i] * cdf(x)
		}
		return p
	}
}

// integrated returns the CDF of a smooth density that is negligible outside [lo, hi].
func integrated(pdf func(float64) float64, lo, hi float64) func(float64) float64 {
	nodes, weights := legendre(64)
	area := func(x float64) (sum float64) {
		width := min(max(x, lo), hi) - lo
		for i, node := range nodes {
			sum += width * weights[i] * pdf(lo+width*node)
		}
		return sum
	}
	total := area(hi)
	return func(x float64) float64 { return area(x) / total }
}

// legendre returns the Gauss-Legendre rule on [0, 1].
func legendre(n int) (nodes, weights []float64) {
	nodes, weights = make([]float64, n), make([]float64, n)
	quad.Legendre{}.FixedLocations(nodes, weights, 0, 1)
	return nodes, weights
}
