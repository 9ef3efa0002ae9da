package main

import (
	"math"
	"math/rand/v2"
	"testing"
)

func TestCheckTellsRightFromWrong(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	gibbsAt := func(mu float64) float64 {
		for { // the log density stays below -6 for every mu
			if x := 10*r.Float64() - 6; math.Log(r.Float64())-6 <= gibbsLogProb(x, mu) {
				return x
			}
		}
	}
	harmonic := rand.NewZipf(r, 1+1e-6, 1, 999)
	for _, c := range []struct {
		name  string
		job   job
		draw  func() float64
		right bool
	}{
		{"normal", normal.job, r.NormFloat64, true},
		{"too wide", normal.job, func() float64 { return 1.03 * r.NormFloat64() }, false},
		{"shifted", normal.job, func() float64 { return r.NormFloat64() + 0.04 }, false},
		{"clamped", normal.job, func() float64 { return max(-3, min(r.NormFloat64(), 3)) }, false},
		{"NaN", normal.job, math.NaN, false},
		{"gibbs", gibbs, func() float64 { return gibbsAt(2*r.Float64() - 1) }, true},
		{"gibbs with a stale mu", gibbs, func() float64 { return gibbsAt(0) }, false},
		{"table", table, func() float64 { return float64(harmonic.Uint64()) }, true},
		{"table counted from 1", table, func() float64 { return float64(harmonic.Uint64() + 1) }, false},
	} {
		xs := make([]float64, checkSize)
		for i := range xs {
			xs[i] = c.draw()
		}
		if err := c.job.law.check(xs); (err == nil) != c.right {
			t.Errorf("%s: the check returned %v", c.name, err)
		}
	}
}
