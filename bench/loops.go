package main

import (
	"math"
	"math/rand/v2"
)

// These are the loops that a Go programmer would write with the standard library alone.

func loop(body func(r *rand.Rand, buf []float64)) filler {
	return func(src rand.Source) func([]float64) error {
		r := rand.New(src)
		return func(buf []float64) error {
			body(r, buf)
			return nil
		}
	}
}

func normalLoop(r *rand.Rand, buf []float64) {
	for i := range buf {
		buf[i] = r.NormFloat64()
	}
}

func boxLoop(r *rand.Rand, buf []float64) {
	for i := 0; i < len(buf); {
		if x, y := 2*r.Float64()-1, r.Float64(); x*x+y*y <= 1 {
			buf[i] = x
			i++
		}
	}
}

func tanLoop(r *rand.Rand, buf []float64) {
	for i := range buf {
		buf[i] = tanCauchy{r}.Rand()
	}
}

func mixtureLoop(r *rand.Rand, buf []float64) {
	for i := range buf {
		if r.Float64() < leftShare {
			buf[i] = 0.5*r.NormFloat64() - 2
		} else {
			buf[i] = r.NormFloat64() + 2
		}
	}
}

func normalCauchyLoop(r *rand.Rand, buf []float64) {
	for i := 0; i < len(buf); {
		if x := (tanCauchy{r}).Rand(); r.Float64()*normalCauchyBound <= math.Pi*(1+x*x)*math.Exp(-x*x/2) {
			buf[i] = x
			i++
		}
	}
}
