// Package randlaws pairs draws from a vary.Rand with independent CDFs, on both sides of each change of method and at
// the ends of each range. The quick tests, the long ones and the pinned hashes share it.
package randlaws

import (
	"fmt"
	"math"
	"sync"

	"gonum.org/v1/gonum/mathext"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/winnow/winnow/internal/testkit"
	"github.com/winnow/winnow/vary"
)

// A Law is a way to draw, and the CDF that the draws must follow.
type Law struct {
	Name string
	Draw func(r *vary.Rand) float64
	CDF  func(x float64) float64
}

type laws []Law

func (l *laws) add(name string, parameters []float64, draw func(*vary.Rand) float64, cdf func(float64) float64) {
	*l = append(*l, Law{fmt.Sprint(name, parameters), draw, cdf})
}

func of(parameters ...float64) []float64 { return parameters }

var (
	inf = math.Inf(1)
	phi = distuv.UnitNormal.CDF
)

// All returns every law.
func All() []Law {
	var l laws
	l.plain()
	l.gammas()
	l.truncated()
	l.others()
	l.counts()
	l.vectors()
	return l
}

func (l *laws) plain() {
	l.add("uniform", nil, (*vary.Rand).Float64, func(x float64) float64 { return x })
	l.add("normal", of(1, 3), func(r *vary.Rand) float64 { return r.Normal(1, 3) }, distuv.Normal{Mu: 1, Sigma: 3}.CDF)
	l.add("exponential", of(4), func(r *vary.Rand) float64 { return r.Exponential(4) }, distuv.Exponential{Rate: 4}.CDF)
	l.add("lognormal", of(1, 2), func(r *vary.Rand) float64 { return r.LogNormal(1, 2) }, distuv.LogNormal{Mu: 1, Sigma: 2}.CDF)
}

// logGammaCDF is that of the logarithm of a standard gamma.
func logGammaCDF(shape, y float64) float64 {
	if y < -600 {
		return math.Exp(shape*y) / math.Gamma(shape+1)
	}
	return mathext.GammaIncReg(shape, math.Exp(y))
}

// logBetaCDF is that of the logarithm of a beta.
func logBetaCDF(a, b, y float64) float64 {
	if y < -600 {
		return math.Exp(a*y-mathext.Lbeta(a, b)) / a
	}
	return mathext.RegIncBeta(a, b, math.Exp(y))
}

// roundedLog returns the logarithm of the most that rounds to x.
func roundedLog(x float64) float64 {
	if x < 0x1p-1022 {
		return math.Log(x*0x1p1000*0x1p74+0.5) - 1074*math.Ln2
	}
	return math.Log(x)
}

func (l *laws) gammas() {
	for _, a := range of(0.05, 0.999, 1, 2.5, 40, 3e4, 2e6) {
		l.add("gamma", of(a, 3), func(r *vary.Rand) float64 { return r.Gamma(a, 3) }, distuv.Gamma{Alpha: a, Beta: 1.0 / 3}.CDF)
	}
	l.add("gamma", of(1e26, 1), func(r *vary.Rand) float64 { return r.Gamma(1e26, 1) }, func(x float64) float64 { return phi((x - 1e26 + 0x1p33) / 1e13) })
	l.add("gamma", of(2e-3, 1e300), func(r *vary.Rand) float64 { return r.Gamma(2e-3, 1e300) }, func(x float64) float64 {
		return logGammaCDF(2e-3, roundedLog(x)-300*math.Ln10)
	})
	for _, a := range of(1e-200, 1e-3, 7) {
		l.add("loggamma", of(a, 5), func(r *vary.Rand) float64 { return r.LogGamma(a, 5) }, func(y float64) float64 { return logGammaCDF(a, y-math.Log(5)) })
	}
	l.add("chisquared", of(3), func(r *vary.Rand) float64 { return r.ChiSquared(3) }, distuv.ChiSquared{K: 3}.CDF)
	for _, df := range of(0.3, 2, 9) {
		l.add("student", of(df, 1, 2), func(r *vary.Rand) float64 { return r.Student(df, 1, 2) }, distuv.StudentsT{Mu: 1, Sigma: 2, Nu: df}.CDF)
	}
	l.add("student", of(1e300, 0, 1), func(r *vary.Rand) float64 { return r.Student(1e300, 0, 1) }, phi)
	for _, p := range [][]float64{{0.5, 0.5}, {0.3, 4}, {4, 0.3}, {1, 1}, {2.7, 6.3}, {1e-3, 1e-3}, {1e-320, 3e-320}} {
		l.add("beta", p, func(r *vary.Rand) float64 { return r.Beta(p[0], p[1]) }, func(x float64) float64 {
			switch {
			case x == 1:
				return 1
			case p[0] < 1e-300:
				return p[1] / (p[0] + p[1])
			case x > 0.5:
				return 1 - logBetaCDF(p[1], p[0], math.Log(1-x-0x1p-54))
			}
			return logBetaCDF(p[0], p[1], roundedLog(x))
		})
	}
}

func (l *laws) truncated() {
	for _, p := range [][]float64{
		{-inf, inf}, {-1, inf}, {0, inf}, {2, inf}, {-inf, -0.3}, {-1, 1.49}, {-0.1, 2.41}, {0, 1.41}, {0, 1.42},
		{3, 3.3}, {-3.4, -3}, {100, inf}, {100, 100.005},
	} {
		a, b := p[0], p[1]
		// In a tail, integrate from its start.
		cdf := func(z float64) float64 { return (phi(z) - phi(a)) / (phi(b) - phi(a)) }
		if near := max(a, -b); near > 10 {
			cdf = integrated(func(z float64) float64 { return math.Exp((near - z) * (near + z) / 2) }, a, min(b, a+0.3))
		}
		l.add("truncated", p, func(r *vary.Rand) float64 { return (r.TruncatedNormal(1, 2, 1+2*a, 1+2*b) - 1) / 2 }, cdf)
	}
	// Next to 0 the draws are not rounded to the grid of their distance from the mean.
	l.add("truncated", of(-1e6-3e-6, -1e6), func(r *vary.Rand) float64 { return r.TruncatedNormal(1e6, 1, -3e-6, 0) },
		integrated(func(x float64) float64 { return math.Exp(x * (1e6 - x/2)) }, -3e-6, 0))
	l.add("truncated", of(1e200, inf), func(r *vary.Rand) float64 { return r.TruncatedNormal(-1e200, 1, 0, inf) }, distuv.Exponential{Rate: 1e200}.CDF)
	l.add("truncated", of(-1, 1), func(r *vary.Rand) float64 { return r.TruncatedNormal(0, 1e308, -1e308, 1e308) / 1e308 }, func(z float64) float64 {
		return (phi(z) - phi(-1)) / (phi(1) - phi(-1))
	})
}

// integrated is testkit.Integrated, put off until it is needed.
func integrated(density func(float64) float64, lo, hi float64) func(float64) float64 {
	cdf := sync.OnceValue(func() func(float64) float64 { return testkit.Integrated(density, lo, hi) })
	return func(x float64) float64 { return cdf()(x) }
}

// inverseGaussianCDF needs shape/mean below 300.
func inverseGaussianCDF(mean, shape, x float64) float64 {
	root := math.Sqrt(shape / x)
	return phi(root*(x/mean-1)) + math.Exp(2*shape/mean)*phi(-root*(x/mean+1))
}

func (l *laws) others() {
	for _, p := range [][]float64{{1, 1}, {2, 300}, {1e12, 3}, {1e200, 1e-100}} {
		l.add("invgauss", p, func(r *vary.Rand) float64 { return r.InverseGaussian(p[0], p[1]) }, func(x float64) float64 { return inverseGaussianCDF(p[0], p[1], x) })
	}
	for _, kappa := range of(0, 1e-8, 0.7, 30, 1e15, 1e308) {
		reach := min(math.Pi, 9/math.Sqrt(kappa))
		l.add("vonmises", of(kappa), func(r *vary.Rand) float64 { return r.VonMises(0, kappa) }, integrated(func(x float64) float64 {
			return math.Exp(-2 * math.Pow(math.Sqrt(kappa)*math.Sin(x/2), 2))
		}, -reach, reach))
	}
	for _, p := range [][]float64{{1, 0}, {1, -1}, {1, 3.1}, {1, 3.11}, {1, 12}, {3, 2}} {
		b, tilt := p[0], math.Abs(p[1])/2
		// Each term of the density's series is an inverse Gaussian.
		l.add("polyagamma", p, func(r *vary.Rand) float64 { return r.PolyaGamma(b, p[1]) }, func(x float64) float64 {
			sum, weight := 0.0, math.Pow(2*math.Cosh(tilt), b)
			for n := 0.0; n < 40 && (2*n+b)*tilt < 300; n++ {
				level := 2*n + b
				sum += weight * math.Exp(-level*tilt) * inverseGaussianCDF(level/tilt, level*level, 4*x)
				weight *= -(n + b) / (n + 1)
			}
			return sum
		})
	}
}

func (l *laws) counts() {
	count := func(name string, p []float64, draw func(*vary.Rand) int64, cdf func(k float64) float64) {
		l.add(name, p, func(r *vary.Rand) float64 { return float64(draw(r)) }, func(x float64) float64 { return cdf(math.Floor(x)) })
	}
	for _, mean := range of(0.02, 1, 4.5, 9.999, 31, 47.99, 48, 63.9, 333.3, 2040, 1e6) {
		count("poisson", of(mean), func(r *vary.Rand) int64 { return r.Poisson(mean) }, distuv.Poisson{Lambda: mean}.CDF)
	}
	for _, mean := range of(1e15, 0x1p62) {
		count("poisson", of(mean), func(r *vary.Rand) int64 { return r.Poisson(mean) - int64(mean) }, func(k float64) float64 { return phi((k + 0.5) / math.Sqrt(mean)) })
	}
	count("poisson's last bits", of(1e18), func(r *vary.Rand) int64 { return r.Poisson(1e18) % 256 }, func(k float64) float64 { return (k + 1) / 256 })
	for _, p := range [][]float64{{1, 0.3}, {3, 0.5}, {19, 0.5}, {20, 0.5}, {100, 0.9}, {100, 0.901}, {777, 0.3}, {2047, 0.01}, {2048, 0.6}, {1e6, 0.2}} {
		count("binomial", p, func(r *vary.Rand) int64 { return r.Binomial(int64(p[0]), p[1]) }, distuv.Binomial{N: p[0], P: p[1]}.CDF)
	}
	for _, mean := range of(3, 30) {
		count("binomial", of(1e18, mean/1e18), func(r *vary.Rand) int64 { return r.Binomial(1e18, mean/1e18) }, distuv.Poisson{Lambda: mean}.CDF)
	}
	count("binomial", of(math.MaxInt64, 0.5), func(r *vary.Rand) int64 { return r.Binomial(math.MaxInt64, 0.5) - 1<<62 }, func(k float64) float64 { return phi(k / (0x1p30 * math.Sqrt2)) })
	for _, p := range [][]float64{{0.4, 0.1}, {6, 0.7}} {
		count("negbinomial", p, func(r *vary.Rand) int64 { return r.NegativeBinomial(p[0], p[1]) }, func(k float64) float64 { return mathext.RegIncBeta(p[0], k+1, p[1]) })
	}
	count("bernoulli", of(0.3), func(r *vary.Rand) int64 {
		if r.Bernoulli(0.3) {
			return 1
		}
		return 0
	}, distuv.Bernoulli{P: 0.3}.CDF)
}

func (l *laws) vectors() {
	steps := testkit.Steps(0, of(0, 1, 0, 4, 2, 0))
	for _, unit := range of(1, 4e307, 5e-324) {
		weights := of(0, unit, 0, 4*unit, 2*unit, 0)
		l.add("categorical", of(unit), func(r *vary.Rand) float64 { return float64(r.Categorical(weights)) }, steps)
		l.add("multinomial", of(unit), func(r *vary.Rand) float64 {
			var counts [6]int64
			r.Multinomial(counts[:], 50, weights)
			return float64(counts[1] + counts[4] + 1000*(counts[0]+counts[2]+counts[5]))
		}, func(x float64) float64 { return distuv.Binomial{N: 50, P: 3.0 / 7}.CDF(math.Floor(x)) })
	}
	logs := of(-inf, -900, -inf, -900+2*math.Ln2, -900+math.Ln2, -inf)
	l.add("categoricallog", nil, func(r *vary.Rand) float64 { return float64(r.CategoricalLog(logs)) }, steps)
	for _, alpha := range [][]float64{{0.5, 2, 3}, {0.2, 0.3, 0.9}} {
		l.add("dirichlet", alpha, func(r *vary.Rand) float64 {
			var shares [3]float64
			r.Dirichlet(shares[:], alpha)
			return shares[1]
		}, distuv.Beta{Alpha: alpha[1], Beta: alpha[0] + alpha[2]}.CDF)
	}
	tiny := of(1e-300, 3e-300)
	l.add("dirichlet", tiny, func(r *vary.Rand) float64 {
		var shares [2]float64
		r.Dirichlet(shares[:], tiny)
		return shares[1]
	}, distuv.Bernoulli{P: 0.75}.CDF)
}
