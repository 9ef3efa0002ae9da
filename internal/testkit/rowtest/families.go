package rowtest

import (
	"context"
	"math"

	"github.com/winnow/winnow/engine"
	"github.com/winnow/winnow/internal/testkit"
	"github.com/winnow/winnow/vary"
)

type table = [][]float64

var inf = math.Inf(1)

// Families lists every method. The rows lie on both sides of each point where a method changes, and at the extremes.
var Families = []Family{
	{"Normal", false, table{{0, 1}, {-5, 1e-3}, {1e300, 1e300}},
		func(p []float64) CDF { return func(x float64) float64 { return phi((x - p[0]) / p[1]) } },
		two((*vary.Engine).Normal)},
	{"LogNormal", false, table{{0, 1}, {3, 1e-6}, {-20, 400}},
		func(p []float64) CDF {
			return func(x float64) float64 { return phi((logOf(max(x, 0)) - p[0]) / p[1]) }
		},
		two((*vary.Engine).LogNormal)},
	{"Exponential", false, table{{1}, {1e-300}, {7e12}},
		func(p []float64) CDF { return Gamma(1, 1/p[0]) },
		one((*vary.Engine).Exponential)},
	{"TruncatedNormal", false, table{
		{0, 1, 0, inf}, {0.5, 1, -inf, 0}, {3, 2, -inf, inf}, {0, 1, 100, inf}, {0, 1, -0.01, inf}, {-38, 1, 0, inf},
		{0, 1, -1.61, inf}, {0, 1, -1.62, 1.7}, {0, 1, -0.9, 1.05}, {0, 1, -0.9, 1.15}, {0, 1, -0.1, 0.2}, {0, 1, 1.42, inf},
		{0, 1, 1.44, 9}, {0, 1, 2, 2.41}, {0, 1, -2.42, -2}, {0, 1, 5.9, inf}, {0, 1, -inf, -6.1}, {0, 1, 3, 3.000001},
		{0, 1, 100, 100.009}, {0, 1, -101, -100}, {1e150, 1, -inf, 0}, {0, 1e300, -1e-3, 1e-3}, {0, 1e-300, 3e-300, 1},
		{-1e308, 1e308, 1e308, 1.7e308}, {0, 1.7e308, -1e308, 1e308}, {0, 1, 0, 0.99}, {0, 1, 0, 1.01}},
		func(p []float64) CDF { return TruncatedNormal(p[0], p[1], p[2], p[3]) },
		func(ctx context.Context, v *vary.Engine, dst []float64, c table) error {
			return v.TruncatedNormal(ctx, dst, c[0], c[1], c[2], c[3])
		}},
	{"Gamma", false, table{{2.5, 1}, {0.05, 2}, {1, 1e-3}, {1e6, 1}, {0.999, 1}, {30, 1e9}, {1.001, 3}, {1e-3, 1e300}, {1111, 1}, {1e15, 1}, {0.5, 1e-300}},
		func(p []float64) CDF { return Gamma(p[0], p[1]) },
		two((*vary.Engine).Gamma)},
	{"LogGamma", false, table{{2.5, 1}, {1e-3, 2}, {0.999, 1}, {1, 5e-324}, {1e-300, 1}, {1e4, 1e308}, {0.3, 7}},
		func(p []float64) CDF { return LogGamma(p[0], p[1]) },
		two((*vary.Engine).LogGamma)},
	{"ChiSquared", false, table{{1}, {1.999}, {2}, {0.02}, {500}},
		func(p []float64) CDF { return Gamma(p[0]/2, 2) },
		one((*vary.Engine).ChiSquared)},
	{"Student", false, table{{1, 0, 1}, {1.999, 3, 2}, {2, -1, 0.1}, {0.01, 0, 1}, {30, 0, 1e9}, {1e300, 0, 1}, {4.5, 0, 1}},
		func(p []float64) CDF { return student(p[0], p[1], p[2]) },
		func(ctx context.Context, v *vary.Engine, dst []float64, c table) error {
			return v.Student(ctx, dst, c[0], c[1], c[2])
		}},
	{"Beta", false, table{{2.7, 6.3}, {0.5, 0.5}, {1, 1}, {3000, 2}, {1e-3, 1e-3}, {0.2, 40}, {1e12, 3e12}, {1.001, 0.999}, {5, 0.3}, {0.05, 0.1}, {2, 1e300}},
		func(p []float64) CDF { return Beta(p[0], p[1]) },
		two((*vary.Engine).Beta)},
	{"InverseGaussian", false, table{{1, 1}, {50, 0.5}, {0.2, 10}, {1e9, 1}, {1, 1e12}, {4e20, 1}, {1e300, 1e-300}},
		func(p []float64) CDF { return inverseGaussian(p[0], p[1]) },
		two((*vary.Engine).InverseGaussian)},
	{"VonMises", false, table{{0, 2}, {1, 1e-8}, {0, 1e15}, {0.5, 0.76}, {3, 100}, {0, 0}, {-2, 0.77}, {0, 1e300}, {10, 7}},
		func(p []float64) CDF { return VonMises(p[0], p[1]) },
		two((*vary.Engine).VonMises)},
	{"PolyaGamma", false, table{{1, 1.5}, {1, 0}, {1, -12}, {1, 1e-9}, {1, 60}, {1, 3.2}, {1, 1e8}},
		func(p []float64) CDF { return PolyaGamma(p[0], p[1]) },
		two((*vary.Engine).PolyaGamma)},
	{"PolyaGammaSums", false, table{{1, 1.5}, {2, 0}, {3, -0.5}, {1, 60}, {12, 2}},
		func(p []float64) CDF { return PolyaGamma(p[0], p[1]) },
		two((*vary.Engine).PolyaGamma)},
	{"Bernoulli", true, table{{0.5}, {0.01}, {0.97}},
		func(p []float64) CDF { return Binomial(1, p[0]) },
		counting(one((*vary.Engine).Bernoulli))},
	{"Poisson", true, table{{3}, {0.005}, {9.999}, {10}, {1e6}, {47.5}, {0.7}, {800}, {1e15}, {14.05}, {1 << 62}},
		func(p []float64) CDF { return Poisson(p[0]) },
		counting(one((*vary.Engine).Poisson))},
	{"Binomial", true, table{{100, 0.3}, {1, 0.5}, {1000, 0.999}, {16e6, 3e-7}, {20, 0.5}, {19, 0.5}, {1e6, 0.6}, {1000, 0.00999},
		{1000, 0.01}, {22, 0.45}, {23, 0.565}, {9e18, 1e-18}, {9e18, 2e-18}, {9e18, 0.7}, {1e15, 0.5}, {7, 0.9}, {200, 0.94}},
		func(p []float64) CDF { return Binomial(p[0], p[1]) },
		counting(func(ctx context.Context, v *vary.Engine, dst []int64, c table) error {
			return v.Binomial(ctx, dst, whole(c[0]), c[1])
		})},
	{"NegativeBinomial", true, table{{2, 0.3}, {0.1, 0.004}, {500, 0.999}, {1, 0.5}, {0.999, 0.09}, {1e12, 0.5}, {30, 0.75}},
		func(p []float64) CDF { return negativeBinomial(p[0], p[1]) },
		counting(two((*vary.Engine).NegativeBinomial))},

	// A row of the next two is a number, then three weights or values of alpha. Of a row of results, the one with that
	// number is tested. For Multinomial the last parameter is n.
	{"Dirichlet", false, table{{0, 1, 1, 1}, {1, 0.5, 0.2, 30}, {2, 1e-3, 2e-3, 1e-3}, {0, 2, 5, 1e-5}, {2, 1e3, 1.001, 0.999}, {1, 1e12, 2e12, 3e12}, {1, 3, 4, 5}},
		func(p []float64) CDF { return Beta(mine(p), others(p)) },
		func(ctx context.Context, v *vary.Engine, dst []float64, c table) error {
			shares := interleave(c[1:])
			return pick(dst, shares, c[0], v.Dirichlet(ctx, shares, 3, shares))
		}},
	{"Multinomial", true, table{{0, 1, 1, 1, 10}, {1, 5, 1, 0, 1000}, {2, 1e308, 5e307, 1e308, 77}, {0, 1e-18, 1, 3, 8e18}, {2, 0, 1, 1e-18, 8e18}, {1, 1e-320, 2e-320, 1e-320, 1}, {1, 3, 4, 5, 1e12}},
		func(p []float64) CDF { return Binomial(p[4], 1/(1+others(p)/mine(p))) },
		counting(func(ctx context.Context, v *vary.Engine, dst []int64, c table) error {
			counts := make([]int64, 3*len(dst))
			return pick(dst, counts, c[0], v.Multinomial(ctx, counts, 3, whole(c[4]), interleave(c[1:4])))
		})},
	{"Categorical", true, table{{1, 1, 1, 1, 1}, {0, 5, 0, 1, 0}, {1e308, 1e308, 0, 5e307, 1e308}, {1e-320, 3e-320, 0, 0, 2e-320}, {0.01, 0.2, 3, 0.5, 0.1}},
		func(p []float64) CDF { return steps(p, func(w float64) float64 { return w / max(p[0], p[1]) }) },
		counting(func(ctx context.Context, v *vary.Engine, dst []int64, c table) error {
			return v.Categorical(ctx, dst, len(c), interleave(c))
		})},
	{"CategoricalLog", true, table{{1, 2, 3}, {-1e4, -inf, -1e4 + 1}, {1e9, 1e9 - 2, 0}},
		func(p []float64) CDF { return steps(p, func(w float64) float64 { return math.Exp(w - p[0]) }) },
		counting(func(ctx context.Context, v *vary.Engine, dst []int64, c table) error {
			return v.CategoricalLog(ctx, dst, len(c), interleave(c))
		})},
}

type drawer[T engine.Value] = func(ctx context.Context, v *vary.Engine, dst []T, columns table) error

func one[T engine.Value](method func(*vary.Engine, context.Context, []T, []float64) error) drawer[T] {
	return func(ctx context.Context, v *vary.Engine, dst []T, c table) error { return method(v, ctx, dst, c[0]) }
}

func two[T engine.Value](method func(*vary.Engine, context.Context, []T, []float64, []float64) error) drawer[T] {
	return func(ctx context.Context, v *vary.Engine, dst []T, c table) error {
		return method(v, ctx, dst, c[0], c[1])
	}
}

func counting(draw drawer[int64]) drawer[float64] {
	return func(ctx context.Context, v *vary.Engine, dst []float64, c table) error {
		counts := make([]int64, len(dst))
		err := draw(ctx, v, counts, c)
		for i, k := range counts {
			dst[i] = float64(k)
		}
		return err
	}
}

func whole(xs []float64) []int64 {
	ns := make([]int64, len(xs))
	for i, x := range xs {
		ns[i] = int64(x)
	}
	return ns
}

func interleave(columns table) []float64 {
	rows := make([]float64, 0, len(columns)*len(columns[0]))
	for i := range columns[0] {
		for _, c := range columns {
			rows = append(rows, c[i])
		}
	}
	return rows
}

func pick[T engine.Value](dst, triples []T, which []float64, err error) error {
	for i := range dst {
		dst[i] = triples[3*i+int(which[min(i, len(which)-1)])]
	}
	return err
}

func mine(p []float64) float64 { return p[1+int(p[0])] }

func others(p []float64) float64 { return p[1+int(p[0]+1)%3] + p[1+int(p[0]+2)%3] }

func steps(p []float64, weight func(float64) float64) CDF {
	weights := make([]float64, len(p))
	for j := range p {
		weights[j] = weight(p[j])
	}
	return testkit.Steps(0, weights)
}
