package engine_test

import (
	"math/rand/v2"
	"testing"

	"github.com/winnow/winnow/dist"
	"github.com/winnow/winnow/engine"
	"github.com/winnow/winnow/internal/testkit"
)

func BenchmarkOneAtATime(b *testing.B) {
	e := engine.New(testkit.Must(dist.Normal(0, 1)))
	_ = e.SeekTo(1 << 22)
	r, std, xs := e.Reader(b.Context()), rand.New(rand.NewPCG(1, 2)), make([]float64, 8192)
	run := func(name string, fill func(xs []float64)) {
		b.Run(name, func(b *testing.B) {
			for range b.N/len(xs) + 1 {
				fill(xs)
			}
		})
	}
	run("Fill", r.Sample)
	run("Next", func(xs []float64) {
		for i := range xs {
			x, err := r.Next()
			if err != nil {
				b.Fatal(err)
			}
			xs[i] = x
		}
	})
	run("Rand", func(xs []float64) {
		for i := range xs {
			xs[i] = r.Rand()
		}
	})
	run("NormFloat64", func(xs []float64) {
		for i := range xs {
			xs[i] = std.NormFloat64()
		}
	})
}
