package vary_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/winnow/winnow/engine"
	"github.com/winnow/winnow/vary"
)

// BenchmarkColumns is for profiles. The comparison with peers is in bench/.
func BenchmarkColumns(b *testing.B) {
	const n = 4096
	r := rand.New(rand.NewPCG(1, 2))
	evenly := func(lo, hi float64) []float64 {
		xs := make([]float64, 16*n)
		for i := range xs {
			xs[i] = lo + (hi-lo)*r.Float64()
		}
		return xs
	}
	inLogs := func(lo, hi float64) []float64 {
		xs := evenly(math.Log(lo), math.Log(hi))
		for i, x := range xs {
			xs[i] = math.Exp(x)
		}
		return xs
	}
	shapes, first, second, means, ps, bounds := inLogs(0.1, 100), inLogs(0.5, 50), inLogs(0.5, 50), inLogs(0.1, 1000), evenly(0, 1), evenly(-3, 3)
	trials := make([]int64, 16*n)
	for i := range trials {
		trials[i] = 1 + r.Int64N(1000)
	}
	ctx, v, xs, ks := b.Context(), vary.New(engine.Workers(1)), make([]float64, n), make([]int64, n)
	zero, top, four := []float64{0}, []float64{math.Inf(1)}, []float64{4}
	for _, c := range []struct {
		name string
		call func(from, to int) error
	}{
		{"Normal", func(i, j int) error { return v.Normal(ctx, xs, bounds[i:j], first[i:j]) }},
		{"Gamma", func(i, j int) error { return v.Gamma(ctx, xs, shapes[i:j], unit) }},
		{"Beta", func(i, j int) error { return v.Beta(ctx, xs, first[i:j], second[i:j]) }},
		{"Poisson", func(i, j int) error { return v.Poisson(ctx, ks, means[i:j]) }},
		{"Binomial", func(i, j int) error { return v.Binomial(ctx, ks, trials[i:j], ps[i:j]) }},
		{"Above", func(i, j int) error { return v.TruncatedNormal(ctx, xs, zero, unit, bounds[i:j], top) }},
		{"Between", func(i, j int) error { return v.TruncatedNormal(ctx, xs, zero, unit, bounds[i:j], four) }},
		{"VonMises", func(i, j int) error { return v.VonMises(ctx, xs, zero, shapes[i:j]) }},
		{"PolyaGamma", func(i, j int) error { return v.PolyaGamma(ctx, xs, unit, bounds[i:j]) }},
		{"Student", func(i, j int) error { return v.Student(ctx, xs, shapes[i:j], zero, unit) }},
		{"Dirichlet8", func(i, j int) error { return v.Dirichlet(ctx, xs, 8, shapes[i:j]) }},
		{"Multinomial8", func(i, j int) error { return v.Multinomial(ctx, ks, 8, trials[i:][:n/8], ps[i:j]) }},
		{"CategoricalLog8", func(i, j int) error { return v.CategoricalLog(ctx, ks[:n/8], 8, bounds[i:j]) }},
		{"GammaInTens", func(i, j int) (err error) {
			for ; i+10 <= j && err == nil; i += 10 {
				err = v.Gamma(ctx, xs[:10], shapes[i:i+10], unit)
			}
			return err
		}},
	} {
		b.Run(c.name, func(b *testing.B) {
			for i := 0; b.Loop(); i = (i + n) % (16 * n) {
				if err := c.call(i, i+n); err != nil {
					b.Fatal(err)
				}
			}
			b.ReportMetric(float64(b.Elapsed())/float64(b.N*n), "ns/value")
		})
	}
}
