package ars_test

import (
	"errors"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/winnow/winnow/ars"
	"github.com/winnow/winnow/engine"
	"github.com/winnow/winnow/internal/testkit"
)

func TestOneShot(t *testing.T) {
	var g ars.OneShot
	src := rand.NewPCG(1, 2)
	for _, c := range concaveTargets {
		draws, hint := 20_000, min(max(0.3, c.lo), c.hi)
		switch c.name {
		case "tiny scale", "huge scale": // each draw has to find the scale anew
			draws = 200
		case "undeclared support":
			draws = 1000
		}
		for name, slope := range map[string]func(float64) float64{"tangents": c.target.Slope, "secants": nil} {
			t.Run(c.name+"/"+name, func(t *testing.T) {
				xs := make([]float64, draws)
				for i := range xs {
					xs[i] = testkit.Must(g.DrawWithin(src, c.target.LogProb, slope, hint, c.lo, c.hi))
				}
				testkit.Fit(t, xs, c.cdf)
			})
		}
	}
}

func TestOneShotFollowsAChangingDensity(t *testing.T) {
	var g ars.OneShot
	var mean, sd float64
	r := rand.New(rand.NewPCG(1, 2))
	h := func(x float64) float64 { return normal((x - mean) / sd) }
	slope := func(x float64) float64 { return (mean - x) / (sd * sd) }
	var zs []float64
	draw := func() {
		mean, sd = 20*r.NormFloat64(), math.Exp(3*r.NormFloat64())
		zs = append(zs, (testkit.Must(g.Draw(r, h, slope, 0))-mean)/sd)
	}
	zs = make([]float64, 0, 60_000)
	for range 50_000 {
		draw()
	}
	if allocs := testing.AllocsPerRun(1000, draw); allocs > 0 {
		t.Errorf("%v allocations a draw", allocs)
	}
	testkit.Fit(t, zs, normalCDF(0, 1))
}

func TestOneShotRefusals(t *testing.T) {
	var g ars.OneShot
	src := rand.NewPCG(1, 2)
	for text, want := range map[string]error{"x^2": engine.ErrNotLogConcave, "x": engine.ErrDivergent, "log(x)-x": engine.ErrNaN, "1e15-x^2": engine.ErrUnresolved} {
		f := logPDF(text)
		if x, err := g.Draw(src, f.LogProb, f.Slope, 0); !errors.Is(err, want) {
			t.Errorf("%s: got %v and %v, want %v", text, x, err, want)
		}
	}
	if _, err := g.Draw(src, normal, nil, math.NaN()); !errors.Is(err, engine.ErrArgument) {
		t.Errorf("a hint of NaN: got %v", err)
	}
	if _, err := g.Draw(src, normal, nil, 0); err != nil {
		t.Errorf("after errors: %v", err)
	}
}
