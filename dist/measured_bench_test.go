package dist

import (
	"fmt"
	"math"
	"testing"

	"github.com/winnow/winnow/engine"
	"github.com/winnow/winnow/internal/testkit"
)

// bumpy has n knots, and one narrow line.
func bumpy(between Between, n int) tabulation {
	d := tabulation{between, make([]float64, n), make([]float64, n)}
	for i := range n {
		x := float64(i) / float64(n-1)
		d.x[i], d.f[i] = 0.01+x, math.Exp(-3*x)*(1.2+math.Sin(40*x))
	}
	if d.f[n/3] *= 0.05 * float64(n); between == steps {
		d.f = d.f[1:]
	}
	return d
}

func eachTable(b *testing.B, run func(*testing.B, tabulation)) {
	for i, name := range []string{"histogram", "linear", "log", "loglog"} {
		for _, n := range []int{2, 1000, 10_000, 1e7} {
			b.Run(fmt.Sprint(name, "/", n), func(b *testing.B) { run(b, bumpy(Between(i-1), n)) })
		}
	}
}

func BenchmarkCurveSetup(b *testing.B) {
	eachTable(b, func(b *testing.B, d tabulation) {
		b.ReportAllocs()
		for b.Loop() {
			testkit.Must(d.build())
		}
		b.ReportMetric(float64(b.Elapsed())/float64(b.N)/float64(len(d.x)), "ns/knot")
	})
}

func benchmarkDraws(b *testing.B, s engine.Sampler[float64]) {
	e, buf := engine.New(s, engine.Seed(1), engine.Workers(1)), make([]float64, 8192)
	fill := func() {
		if err := e.Fill(b.Context(), buf); err != nil {
			b.Fatal(err)
		}
	}
	for range 512 { // past the early stages
		fill()
	}
	for b.Loop() {
		fill()
	}
	b.ReportMetric(float64(b.Elapsed())/float64(b.N)/float64(len(buf)/s.Dim()), "ns/sample")
}

func BenchmarkCurve(b *testing.B) {
	eachTable(b, func(b *testing.B, d tabulation) { benchmarkDraws(b, testkit.Must(d.build())) })
}

func BenchmarkImage(b *testing.B) {
	for _, side := range []int{32, 1024} {
		b.Run(fmt.Sprint(side), func(b *testing.B) {
			benchmarkDraws(b, testkit.Must(NewImage(bumpy(Linear, side*side).f, side)))
		})
	}
}

func BenchmarkMixture(b *testing.B) {
	for _, weights := range [][]float64{{1}, {9, 1}, {1, 1}, {7, 1, 1, 1}, {1, 1, 1}, {1, 1, 1, 1, 1, 1, 1, 1}} {
		b.Run(fmt.Sprint(weights), func(b *testing.B) {
			var parts []engine.Sampler[float64]
			for i := range weights {
				parts = append(parts, testkit.Must(Normal(float64(i), 1)))
			}
			benchmarkDraws(b, testkit.Must(NewMixture(weights, parts...)))
		})
	}
}
