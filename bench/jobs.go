package main

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat/distuv"
)

var inf = math.Inf(1)

// A density is a target, in the forms in which winnow is given it.
type density struct {
	job
	logPDF, pdf string                  // the formula, in one of the two
	logProb     func(x float64) float64 // nil unless the density is log-concave
}

func (d density) logConcave() bool { return d.logProb != nil }

func steady(l *law) job { return job{name: l.name, law: l} }

var (
	normal = density{
		job:     steady(continuous("normal", -inf, inf, distuv.UnitNormal.CDF)),
		logPDF:  "-x^2/2",
		logProb: func(x float64) float64 { return -x * x / 2 },
	}
	gamma = density{
		job:     steady(continuous("gamma", 0, inf, distuv.Gamma{Alpha: 2.5, Beta: 1}.CDF)),
		logPDF:  "1.5*log(x)-x",
		logProb: func(x float64) float64 { return 1.5*math.Log(x) - x },
	}
	beta = density{
		job:     steady(continuous("beta", 0, 1, distuv.Beta{Alpha: 2.7, Beta: 6.3}.CDF)),
		logPDF:  "1.7*log(x)+5.3*log(1-x)",
		logProb: func(x float64) float64 { return 1.7*math.Log(x) + 5.3*math.Log(1-x) },
	}
	semicircle = density{
		job:     steady(continuous("semicircle", -1, 1, semicircleCDF)),
		pdf:     "sqrt(1-x^2)",
		logProb: func(x float64) float64 { return 0.5 * math.Log(1-x*x) },
	}
	quartic = density{
		job:     steady(continuous("quartic", -inf, inf, quarticCDF())),
		logPDF:  "-x^4/4-x^2/2+x",
		logProb: func(x float64) float64 { return -x*x*x*x/4 - x*x/2 + x },
	}
	cauchy = density{
		job: steady(continuous("cauchy", -inf, inf, cauchyCDF)),
		pdf: "1/(1+x^2)",
	}
	twoModes = density{
		job: steady(continuous("two-modes", -inf, inf, twoModesCDF)),
		pdf: "0.3*exp(-(x+2)^2/0.5)+0.7*exp(-(x-2)^2/2)",
	}

	logConcave = []density{normal, gamma, beta, semicircle, quartic}
	densities  = slices.Concat(logConcave, []density{cauchy, twoModes})
)

var (
	uniform       = steady(continuous("uniform", 0, 1, func(x float64) float64 { return x }))
	table         = steady(discrete("table", tableWeights()))
	gibbs         = steady(continuous("gibbs", -inf, inf, gibbsCDF()))
	normalCauchy  = job{name: "normal-cauchy", law: normal.law}
	semicircleBox = job{name: "semicircle-box", law: semicircle.law}
	parallel      = job{name: "parallel", law: normal.law}
	gibibyte      = job{name: "1GiB", law: normal.law, large: true}
)

// setups returns the jobs of setting up for d and drawing the first 1e3, and the first 1e6, samples.
func (d density) setups() [2]job {
	return [2]job{
		{name: d.name + "-first-1e3", law: d.law, first: 1e3},
		{name: d.name + "-first-1e6", law: d.law, first: 1e6},
	}
}

func tableWeights() []float64 {
	weights := make([]float64, 1000)
	for k := range weights {
		weights[k] = 1 / float64(k+1)
	}
	return weights
}

// leftShare is the mass of two-modes' narrow component: height times width, over the total.
const leftShare = 0.3 * 0.5 / (0.3*0.5 + 0.7)

// gibbsHint is the mode of the Gibbs conditional at mu = 0, roughly. UNU.RAN is told the same.
const gibbsHint = -0.6

// gibbsLogProb is the conditional of a logit with 3 successes in 10 trials and a normal prior about mu.
func gibbsLogProb(x, mu float64) float64 {
	return 3*x - 10*math.Log(1+math.Exp(x)) - (x-mu)*(x-mu)/2
}

func gibbsSlope(x, mu float64) float64 { return 3 - 10/(1+math.Exp(-x)) - (x - mu) }
