package vary_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/winnow/winnow/dist"
	"github.com/winnow/winnow/engine"
	"github.com/winnow/winnow/internal/testkit"
	"github.com/winnow/winnow/vary"
)

func BenchmarkRand(b *testing.B) {
	r, src, normal := vary.NewRand(1, 0), rand.NewPCG(1, 2), testkit.Must(dist.Normal(0, 1))
	for _, c := range []struct {
		name   string
		lo, hi float64 // of the parameters, which are log-uniform
		draw   func(p, q float64) float64
	}{
		{"Float64", 1, 2, func(p, q float64) float64 { return r.Float64() }},
		{"Normal", 1, 2, r.Normal},
		{"Exponential", 1, 2, func(p, q float64) float64 { return r.Exponential(p) }},
		{"Gamma", 0.1, 100, r.Gamma},
		{"Gamma/gonum", 0.1, 100, func(p, q float64) float64 { return distuv.Gamma{Alpha: p, Beta: q, Src: src}.Rand() }},
		{"Beta", 0.5, 50, r.Beta},
		{"Beta/gonum", 0.5, 50, func(p, q float64) float64 { return distuv.Beta{Alpha: p, Beta: q, Src: src}.Rand() }},
		{"Poisson", 0.1, 1000, func(p, q float64) float64 { return float64(r.Poisson(p)) }},
		{"Poisson/small", 0.1, 10, func(p, q float64) float64 { return float64(r.Poisson(p)) }},
		{"Poisson/large", 10, 1000, func(p, q float64) float64 { return float64(r.Poisson(p)) }},
		{"Poisson/gonum", 0.1, 1000, func(p, q float64) float64 { return distuv.Poisson{Lambda: p, Src: src}.Rand() }},
		{"Binomial", 1, 1000, func(p, q float64) float64 { return float64(r.Binomial(int64(p), q/1000)) }},
		{"TruncatedNormal", 1, 7, func(p, q float64) float64 { return r.TruncatedNormal(4, 1, p, math.Inf(1)) }},
		{"VonMises", 0.1, 100, r.VonMises},
		{"PolyaGamma", 0.5, 5, func(p, q float64) float64 { return r.PolyaGamma(1, p) }},
		{"From", 1, 2, func(p, q float64) float64 { return r.From(normal) }},
	} {
		ps := make([]float64, 1<<15)
		for i := range ps {
			ps[i] = c.lo * math.Pow(c.hi/c.lo, r.Float64())
		}
		b.Run(c.name, func(b *testing.B) {
			for i := range uint(b.N) {
				c.draw(ps[i%(1<<15)], ps[(i+99)%(1<<15)])
			}
		})
	}
}

func BenchmarkHistories(b *testing.B) {
	normal := testkit.Must(dist.Normal(0, 1))
	for name, history := range map[string]func(*vary.Rand) float64{
		"Float64": (*vary.Rand).Float64,
		"From":    func(r *vary.Rand) float64 { return r.From(normal) },
	} {
		b.Run(name, func(b *testing.B) {
			if _, err := vary.NewHistories(engine.Workers(1)).Mean(b.Context(), uint64(b.N+1), history); err != nil {
				b.Fatal(err)
			}
		})
	}
}
