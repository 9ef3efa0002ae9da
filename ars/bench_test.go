package ars_test

import (
	"math"
	"testing"

	"github.com/winnow/winnow/ars"
	"github.com/winnow/winnow/engine"
	"github.com/winnow/winnow/formula"
	"github.com/winnow/winnow/internal/testkit"
	"github.com/winnow/winnow/kernels"
	"github.com/winnow/winnow/rng"
)

var normal = ars.LogFunc(func(x float64) float64 { return -x * x / 2 })

func BenchmarkFill(b *testing.B) {
	s, xs := testkit.Must(ars.New(testkit.Must(formula.LogPDF("-x^2/2")))), make([]float64, 8192)
	for _, k := range kernels.Available() {
		b.Run(k.String(), func(b *testing.B) {
			e := engine.New(s, engine.Seed(1), engine.Workers(1), engine.Kernel(k))
			for b.Loop() {
				if err := e.Fill(b.Context(), xs); err != nil {
					b.Fatal(err)
				}
			}
			b.ReportMetric(float64(b.Elapsed())/float64(b.N*len(xs)), "ns/sample")
		})
	}
}

func benchmarkFirst(b *testing.B, n int) {
	xs := make([]float64, min(n, 8192))
	b.ReportAllocs()
	for seed := uint64(0); b.Loop(); seed++ {
		e := engine.New(testkit.Must(ars.New(normal)), engine.Seed(seed), engine.Workers(1))
		for left := n; left > 0; left -= len(xs) {
			if err := e.Fill(b.Context(), xs[:min(left, len(xs))]); err != nil {
				b.Fatal(err)
			}
		}
	}
}

func BenchmarkFirstThousand(b *testing.B) { benchmarkFirst(b, 1e3) }
func BenchmarkFirstMillion(b *testing.B)  { benchmarkFirst(b, 1e6) }

func BenchmarkProve(b *testing.B) {
	for b.Loop() {
		testkit.Must(ars.New(testkit.Must(formula.LogPDF("-x^4/4-x^2/2+x"))))
	}
}

func BenchmarkOneShot(b *testing.B) {
	b.Run("fitting scale", func(b *testing.B) { benchmarkOneShot(b, 0.6) })
	b.Run("default scale", func(b *testing.B) { benchmarkOneShot(b, 0) })
}

func benchmarkOneShot(b *testing.B, scale float64) {
	g := ars.OneShot{Scale: scale}
	var mu float64
	h := func(x float64) float64 { return 3*x - 10*math.Log(1+math.Exp(x)) - (x-mu)*(x-mu)/2 }
	slope := func(x float64) float64 { return 3 - 10/(1+math.Exp(-x)) - (x - mu) }
	src := rng.New(1, 0)
	for b.Loop() {
		mu = 2*src.Float64() - 1
		testkit.Must(g.Draw(src, h, slope, -0.6))
	}
	b.ReportMetric(float64(g.Evaluations())/float64(b.N), "evaluations/op")
}

func BenchmarkFillIntegers(b *testing.B) {
	s := testkit.Must(ars.NewDiscrete(testkit.Must(formula.LogPDF("x*log(50)-lgamma(x+1)")), ars.Support(0, math.Inf(1))))
	e, ks := engine.New(s, engine.Seed(1), engine.Workers(1)), make([]int64, 8192)
	for b.Loop() {
		if err := e.Fill(b.Context(), ks); err != nil {
			b.Fatal(err)
		}
	}
	b.ReportMetric(float64(b.Elapsed())/float64(b.N*len(ks)), "ns/sample")
}

// BenchmarkOneShotPoorScale has densities up to five times narrower than the default scale.
func BenchmarkOneShotPoorScale(b *testing.B) {
	var g ars.OneShot
	var k, m float64
	h := func(x float64) float64 { return k*x - math.Exp(x) - (x-m)*(x-m)/2 }
	slope := func(x float64) float64 { return k - math.Exp(x) - (x - m) }
	src := rng.New(1, 0)
	for b.Loop() {
		k, m = math.Floor(23*src.Float64()), 2*src.Float64()-1
		testkit.Must(g.Draw(src, h, slope, math.Log(k+0.5)))
	}
	b.ReportMetric(float64(g.Evaluations())/float64(b.N), "evaluations/op")
}
