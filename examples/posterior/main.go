// Posterior draws from a posterior with two modes: the centre of Cauchy observations that lie in two clusters.
// A Markov chain would cross between the modes only rarely. These draws are independent.
package main

import (
	"context"
	"fmt"
	"log"
	"strings"

	"github.com/winnow/winnow/ars"
	"github.com/winnow/winnow/engine"
	"github.com/winnow/winnow/formula"
)

var observations = []float64{-21, -20, -18.5, 19, 20.5, 23}

// sharePositive returns the posterior probability, under a flat prior, that the centre is above zero.
func sharePositive(ctx context.Context, n uint64) (float64, error) {
	var text strings.Builder
	for _, y := range observations {
		fmt.Fprintf(&text, "-log(1+(x-(%v))^2)", y)
	}
	density, err := formula.LogPDF(text.String())
	if err != nil {
		return 0, err
	}
	posterior, err := ars.New(density)
	if err != nil {
		return 0, err
	}

	// Batches are counted on every core, and the counts merged in order.
	count := func(_ uint64, xs []float64) (positive int) {
		for _, x := range xs {
			if x > 0 {
				positive++
			}
		}
		return positive
	}
	total := 0
	err = engine.Reduce(ctx, engine.New(posterior, engine.Seed(42)), n, count, func(positive int) error {
		total += positive
		return nil
	})
	return float64(total) / float64(n), err
}

func main() {
	share, err := sharePositive(context.Background(), 1e8)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("P(centre > 0) = %.4f\n", share)
}
