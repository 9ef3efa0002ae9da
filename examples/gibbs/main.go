// Gibbs fits a logistic regression. Each coefficient's conditional is log-concave, and new at every step.
package main

import (
	"fmt"
	"log"
	"math"
	"math/rand/v2"

	"github.com/winnow/winnow/ars"
)

// A group is a number of trials at one dose. The data are made up.
type group struct {
	covariates        [2]float64 // 1, and the dose
	trials, successes float64
}

var groups = []group{{[2]float64{1, -2}, 10, 1}, {[2]float64{1, -1}, 10, 4}, {[2]float64{1, 0}, 10, 6}, {[2]float64{1, 1}, 10, 7}, {[2]float64{1, 3}, 5, 5}}

// priorVariance is that of the normal prior on each coefficient.
const priorVariance = 4

// A chain is a pair of coefficients, of which one is about to be drawn.
type chain struct {
	beta [2]float64
	next int
}

func (c *chain) logit(g group, x float64) float64 {
	return g.covariates[c.next]*x + g.covariates[1-c.next]*c.beta[1-c.next]
}

func (c *chain) logProb(x float64) float64 {
	sum := -x * x / (2 * priorVariance)
	for _, g := range groups {
		z := c.logit(g, x)
		sum += g.successes*z - g.trials*(max(z, 0)+math.Log1p(math.Exp(-math.Abs(z))))
	}
	return sum
}

func (c *chain) slope(x float64) float64 {
	sum := -x / priorVariance
	for _, g := range groups {
		sum += g.covariates[c.next] * (g.successes - g.trials/(1+math.Exp(-c.logit(g, x))))
	}
	return sum
}

func posteriorMean(src rand.Source, sweeps int) (mean [2]float64, err error) {
	const burnIn = 100
	var c chain
	sampler, logProb, slope := ars.OneShot{Scale: 0.5}, c.logProb, c.slope
	for sweep := -burnIn; sweep < sweeps; sweep++ {
		for c.next = range c.beta {
			if c.beta[c.next], err = sampler.Draw(src, logProb, slope, c.beta[c.next]); err != nil {
				return mean, err
			}
			if sweep >= 0 {
				mean[c.next] += c.beta[c.next] / float64(sweeps)
			}
		}
	}
	return mean, nil
}

func main() {
	mean, err := posteriorMean(rand.NewPCG(42, 0), 200_000)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("intercept %.3f, slope %.3f\n", mean[0], mean[1])
}
