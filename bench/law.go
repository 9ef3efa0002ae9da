package main

import (
	"fmt"
	"math"
	"sort"
	"sync"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/distuv"
)

const (
	// checkSize puts 35 samples or more into the rarest cell.
	checkSize = 1 << 18
	// checkLevel is so low because a run makes up to a thousand checks.
	checkLevel = 1e-8
)

// A law is a distribution against which samples can be checked.
type law struct {
	name     string
	min, max float64
	// cells returns the edges between the cells of a histogram, and the probability of each cell.
	cells func() (edges, probs []float64)
}

// continuous cuts a law into 50 equal cells, and each outer one into three to watch the tails.
func continuous(name string, lo, hi float64, cdf func(float64) float64) *law {
	return &law{name, lo, hi, sync.OnceValues(func() (edges, probs []float64) {
		levels := []float64{2e-4, 2e-3}
		for k := 1; k < 50; k++ {
			levels = append(levels, float64(k)/50)
		}
		below := 0.0
		for _, level := range append(levels, 1-2e-3, 1-2e-4) {
			a, b := max(lo, -1e4), min(hi, 1e4)
			for range 50 {
				if middle := (a + b) / 2; cdf(middle) < level {
					a = middle
				} else {
					b = middle
				}
			}
			edges, probs, below = append(edges, a), append(probs, cdf(a)-below), cdf(a)
		}
		return edges, append(probs, 1-below)
	})}
}

// discrete gives each of the outcomes 0, 1, 2 and so on its own cell.
func discrete(name string, weights []float64) *law {
	last := float64(len(weights) - 1)
	edges := floats.Span(make([]float64, len(weights)-1), 0.5, last-0.5)
	probs := floats.ScaleTo(make([]float64, len(weights)), 1/floats.Sum(weights), weights)
	return &law{name, 0, last, func() ([]float64, []float64) { return edges, probs }}
}

// check returns an error unless xs lie in the support and pass a chi-square test.
func (l *law) check(xs []float64) error {
	edges, probs := l.cells()
	counts := make([]float64, len(probs))
	for _, x := range xs {
		if !(l.min <= x && x <= l.max) || math.IsInf(x, 0) {
			return fmt.Errorf("the sample %g is outside the support of %s", x, l.name)
		}
		counts[sort.SearchFloat64s(edges, x)]++
	}
	chi2 := 0.0
	for i, p := range probs {
		want := p * float64(len(xs))
		chi2 += (counts[i] - want) * (counts[i] - want) / want
	}
	if p := (distuv.ChiSquared{K: float64(len(edges))}).Survival(chi2); !(p > checkLevel) {
		return fmt.Errorf("the samples do not follow %s: chi-square is %.0f on %d cells", l.name, chi2, len(probs))
	}
	return nil
}
