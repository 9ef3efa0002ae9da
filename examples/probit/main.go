// Probit fits a probit regression by the Gibbs sampler of Albert and Chib (1993). Each sweep draws one truncated normal
// for each observation: its hidden score, which is above 0 for a success and below 0 for a failure.
package main

import (
	"context"
	"fmt"
	"log"
	"math"

	"github.com/winnow/winnow/engine"
	"github.com/winnow/winnow/vary"
)

// madeUp simulates doses that add up to 0, and their outcomes for the intercept 0.3 and the slope 0.8.
func madeUp(r *vary.Rand, n int) (doses []float64, successes []bool) {
	for i := range n {
		dose := 4*float64(i)/float64(n-1) - 2
		doses, successes = append(doses, dose), append(successes, r.Normal(0.3+0.8*dose, 1) > 0)
	}
	return doses, successes
}

// posteriorMean returns the intercept and the slope, under a flat prior. The doses must add up to 0, which makes the
// two independent given the scores.
func posteriorMean(ctx context.Context, v *vary.Engine, doses []float64, successes []bool, sweeps int) (mean [2]float64, err error) {
	const burnIn = 50
	scores, lo, hi := make([]float64, len(doses)), make([]float64, len(doses)), make([]float64, len(doses))
	n, squares := float64(len(doses)), 0.0
	for i, dose := range doses {
		squares += dose * dose
		if successes[i] {
			hi[i] = math.Inf(1)
		} else {
			lo[i] = math.Inf(-1)
		}
	}
	beta, sd, one := []float64{0, 0}, []float64{1 / math.Sqrt(n), 1 / math.Sqrt(squares)}, []float64{1}
	for sweep := -burnIn; sweep < sweeps; sweep++ {
		for i, dose := range doses {
			scores[i] = beta[0] + beta[1]*dose
		}
		if err := v.TruncatedNormal(ctx, scores, scores, one, lo, hi); err != nil {
			return mean, err
		}
		var sum, products float64
		for i, dose := range doses {
			sum, products = sum+scores[i], products+scores[i]*dose
		}
		if err := v.Normal(ctx, beta, []float64{sum / n, products / squares}, sd); err != nil {
			return mean, err
		}
		if sweep >= 0 {
			mean[0], mean[1] = mean[0]+beta[0]/float64(sweeps), mean[1]+beta[1]/float64(sweeps)
		}
	}
	return mean, nil
}

func main() {
	doses, successes := madeUp(vary.NewRand(42, 0), 10_000)
	mean, err := posteriorMean(context.Background(), vary.New(engine.Seed(42)), doses, successes, 10_000)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("intercept %.3f, slope %.3f\n", mean[0], mean[1])
}
