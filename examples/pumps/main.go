// Pumps fits a hierarchical Poisson-gamma model by Gibbs sampling. Each sweep draws one gamma for each pump, and no two
// of them have the same parameters.
//
//	failures[i] ~ Poisson(rates[i]·hours[i]),  rates[i] ~ Gamma(alpha, 1/beta),  beta ~ Exponential(1)
package main

import (
	"context"
	"errors"
	"fmt"
	"log"

	"github.com/winnow/winnow/engine"
	"github.com/winnow/winnow/vary"
)

const alpha = 1.8

// madeUp simulates pumps with beta = 2.5.
func madeUp(ctx context.Context, v *vary.Engine, pumps int) (failures []int64, hours []float64, err error) {
	failures, hours = make([]int64, pumps), make([]float64, pumps)
	means := make([]float64, pumps)
	for i := range hours {
		hours[i] = float64(1 + i%20)
		means[i] = hours[i] / 2.5
	}
	return failures, hours, errors.Join(v.Gamma(ctx, means, []float64{alpha}, means), v.Poisson(ctx, failures, means))
}

func meanOfBeta(ctx context.Context, v *vary.Engine, failures []int64, hours []float64, sweeps int) (mean float64, err error) {
	const burnIn = 50
	n := len(hours)
	rates, shapes, scales := make([]float64, n), make([]float64, n), make([]float64, n)
	for i, k := range failures {
		shapes[i] = alpha + float64(k)
	}
	beta := []float64{1}
	for sweep := -burnIn; sweep < sweeps; sweep++ {
		for i, t := range hours {
			scales[i] = 1 / (beta[0] + t)
		}
		if err := v.Gamma(ctx, rates, shapes, scales); err != nil {
			return 0, err
		}
		sum := 0.0
		for _, rate := range rates {
			sum += rate
		}
		if err := v.Gamma(ctx, beta, []float64{1 + alpha*float64(n)}, []float64{1 / (1 + sum)}); err != nil {
			return 0, err
		}
		if sweep >= 0 {
			mean += beta[0] / float64(sweeps)
		}
	}
	return mean, nil
}

func main() {
	ctx, v := context.Background(), vary.New(engine.Seed(42))
	failures, hours, err := madeUp(ctx, v, 10_000)
	if err != nil {
		log.Fatal(err)
	}
	beta, err := meanOfBeta(ctx, v, failures, hours, 10_000)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("posterior mean of beta: %.4f\n", beta)
}
