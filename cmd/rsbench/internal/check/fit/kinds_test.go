package fit

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/mathext"
	"gonum.org/v1/gonum/stat/distuv"
)

// A kind is a target with an independent way to draw from it, and what is known in closed form.
type kind struct {
	name    string
	target  Target
	draw    func(*rand.Rand) float64
	logMass float64
	cdf     func(float64) float64 // P(X ≤ x), or nil
	within  float64               // the error allowed in both
}

type function = func(float64) float64

func on(lo, hi float64, h function) Target { return Target{LogProb: h, Min: lo, Max: hi} }
func line(h function) Target               { return on(-inf, inf, h) }
func logOf(f function) function            { return func(x float64) float64 { return math.Log(f(x)) } }
func bell(x float64) float64               { return math.Exp(-x * x / 2) }
func lgamma(x float64) float64             { v, _ := math.Lgamma(x); return v }

func counts(lo, hi float64, h function) Target {
	return Target{LogProb: h, Min: lo, Max: hi, Discrete: true}
}

func draws(n int, seed uint64, draw func(*rand.Rand) float64) []float64 {
	r, xs := rand.New(rand.NewPCG(seed, 1)), make([]float64, n)
	for i := range xs {
		xs[i] = draw(r)
	}
	return xs
}

var logRoot2Pi = math.Log(2*math.Pi) / 2

func normal(name string, mu, sigma, offset, bound float64) kind {
	h := func(x float64) float64 { z := (x - mu) / sigma; return offset - z*z/2 }
	return kind{name, on(-bound, bound, h), func(r *rand.Rand) float64 { return mu + sigma*r.NormFloat64() },
		offset + logRoot2Pi + math.Log(sigma), distuv.Normal{Mu: mu, Sigma: sigma}.CDF, 1e-8}
}

func standardNormal() kind { return normal("normal", 0, 1, 0, inf) }

// mixture adds a second normal, of the given relative mass, to the standard one.
func mixture(name string, mu, sigma, mass float64) kind {
	f := func(x float64) float64 { return bell(x) + mass/sigma*bell((x-mu)/sigma) }
	draw := func(r *rand.Rand) float64 {
		if r.Float64()*(1+mass) < 1 {
			return r.NormFloat64()
		}
		return mu + sigma*r.NormFloat64()
	}
	cdf := func(x float64) float64 {
		return (distuv.UnitNormal.CDF(x) + mass*distuv.UnitNormal.CDF((x-mu)/sigma)) / (1 + mass)
	}
	return kind{name, line(logOf(f)), draw, logRoot2Pi + math.Log1p(mass), cdf, 1e-8}
}

func gamma(name string, a float64) kind {
	return kind{name, on(0, inf, func(x float64) float64 { return (a-1)*math.Log(x) - x }),
		func(r *rand.Rand) float64 {
			return distuv.Gamma{Alpha: a + 1, Beta: 1, Src: r}.Rand() * math.Pow(r.Float64(), 1/a)
		}, lgamma(a), distuv.Gamma{Alpha: a, Beta: 1}.CDF, 1e-8}
}

func student(name string, nu float64) kind {
	return kind{name, line(func(x float64) float64 { return -(nu + 1) / 2 * math.Log(1+x*x/nu) }),
		func(r *rand.Rand) float64 { return distuv.StudentsT{Sigma: 1, Nu: nu, Src: r}.Rand() },
		math.Log(nu)/2 + mathext.Lbeta(0.5, nu/2), distuv.StudentsT{Sigma: 1, Nu: nu}.CDF, 1e-8}
}

func zipf(name string, s float64) kind {
	return kind{name, counts(1, inf, func(x float64) float64 { return -s * math.Log(x) }),
		func(r *rand.Rand) float64 { return 1 + float64(rand.NewZipf(r, s, 1, 1<<62).Uint64()) },
		math.Log(mathext.Zeta(s, 1)), func(x float64) float64 { return 1 - mathext.Zeta(s, x+1)/mathext.Zeta(s, 1) }, 1e-7}
}

func poisson() kind {
	return kind{"poisson", counts(0, inf, func(x float64) float64 { return x*math.Log(50) - lgamma(x+1) }),
		func(r *rand.Rand) float64 { return distuv.Poisson{Lambda: 50, Src: r}.Rand() }, 50, distuv.Poisson{Lambda: 50}.CDF, 1e-8}
}

// fejer draws from (1-cos x)/x² under 2·min(1/4, 1/x²).
func fejer(r *rand.Rand) float64 {
	for {
		x := 4*r.Float64() - 2
		if r.IntN(2) == 0 {
			x = 4 / x
		}
		if s := math.Sin(x/2) / x; r.Float64()*min(0.25, 1/(x*x)) < s*s {
			return x
		}
	}
}

func kinds() []kind {
	arcsine := logOf(func(x float64) float64 { return 1 / math.Sqrt(x*(1-x)) })
	drawArcsine := func(r *rand.Rand) float64 { s := math.Sin(math.Pi / 2 * r.Float64()); return s * s }
	sign := func(r *rand.Rand) float64 { return float64(2*r.IntN(2) - 1) }
	return []kind{
		standardNormal(),
		normal("offset up", 0, 1, 1000, inf),
		normal("offset down", 0, 1, -1000, inf),
		normal("tiny scale", 0, 1e-9, 0, 2),
		normal("huge scale", 0, 1e12, 0, inf),
		normal("far mode", 1e6, 1, 0, inf),
		mixture("far-apart modes", 5000, 1, 1),
		mixture("spike", 3.21, 1e-6, 0.1),
		gamma("gamma", 2.5),
		gamma("strong pole", 0.05),
		gamma("pole that underflows", 0.002),
		student("cauchy", 1),
		student("student", 0.3),
		zipf("zipf 2.5", 2.5),
		zipf("zipf 1.5", 1.5),
		poisson(),
		{"kink", line(func(x float64) float64 { return -math.Abs(x - 1.1) }),
			func(r *rand.Rand) float64 { return 1.1 + sign(r)*r.ExpFloat64() }, math.Ln2, distuv.Laplace{Mu: 1.1, Scale: 1}.CDF, 1e-8},
		{"flat", on(-3, 5, func(float64) float64 { return 0 }),
			func(r *rand.Rand) float64 { return 8*r.Float64() - 3 }, math.Log(8), distuv.Uniform{Min: -3, Max: 5}.CDF, 1e-8},
		{"steep at a bound", on(38, inf, func(x float64) float64 { return -1e5 * (x - 38) }),
			func(r *rand.Rand) float64 { return 38 + r.ExpFloat64()/1e5 }, math.Log(1e-5), nil, 1e-8},
		{"two poles", on(0, 1, arcsine), drawArcsine, math.Log(math.Pi), distuv.Beta{Alpha: 0.5, Beta: 0.5}.CDF, 1e-8},
		{"undeclared poles", line(arcsine), drawArcsine, math.Log(math.Pi), distuv.Beta{Alpha: 0.5, Beta: 0.5}.CDF, 1e-8},
		{"strong pole at one", on(0, 1, func(x float64) float64 { return -0.95 * math.Log(1-x) }),
			func(r *rand.Rand) float64 { return 1 - math.Pow(r.Float64(), 20) }, math.Log(20), nil, 1e-5},
		{"inner pole", on(-0.7, 1.3, func(x float64) float64 { return -0.9 * math.Log(math.Abs(x-0.3)) }),
			func(r *rand.Rand) float64 { return 0.3 + sign(r)*math.Pow(r.Float64(), 10) }, math.Log(20), nil, 1e-5},
		{"undeclared support", line(logOf(func(x float64) float64 { return max(0, 1-math.Abs(x-0.25)/0.045) })),
			func(r *rand.Rand) float64 { return 0.25 + 0.045*(r.Float64()-r.Float64()) },
			math.Log(0.045), distuv.NewTriangle(0.205, 0.295, 0.25, nil).CDF, 1e-8},
		{"oscillating tails", line(logOf(func(x float64) float64 { return (1 - math.Cos(x)) / (x * x) })),
			fejer, math.Log(math.Pi), nil, 1e-6},
		{"equal weights", counts(1, 1533, func(float64) float64 { return 0 }),
			func(r *rand.Rand) float64 { return float64(1 + r.IntN(1533)) }, math.Log(1533), func(x float64) float64 { return x / 1533 }, 1e-8},
		{"even outcomes", counts(0, 19999, logOf(func(x float64) float64 { return 1 - math.Mod(x, 2) })),
			func(r *rand.Rand) float64 { return float64(2 * r.IntN(10000)) }, math.Log(10000), nil, 1e-8},
		{"cancelling counts", counts(1, inf, func(x float64) float64 { return lgamma(x) - lgamma(x+3) }),
			func(r *rand.Rand) float64 { return math.Ceil((math.Sqrt(1+8/r.Float64()) - 3) / 2) }, math.Log(0.25), nil, 1e-8},
		// The density is only good to 0.4% here. The normal is within 1e-6 of this Poisson.
		{"poisson 1e12", counts(0, inf, func(x float64) float64 { return x*math.Log(1e12) - lgamma(x+1) }),
			func(r *rand.Rand) float64 { return math.Round(1e12 + 1e6*r.NormFloat64()) }, 1e12, nil, 1e-2},
	}
}
