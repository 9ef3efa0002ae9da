// Decay draws from the posterior of three parameters: the strength and lifetime of a source, and the background
// under it. They are correlated and skewed, and the draws are exact and independent, with nothing to tune or burn in.
package main

import (
	"context"
	"fmt"
	"log"
	"math"
	"strings"

	"github.com/winnow/winnow/engine"
	"github.com/winnow/winnow/formula"
	"github.com/winnow/winnow/joint"
)

// counts are made up, for the seconds 0, 1, 2 and so on.
var counts = []float64{34, 21, 19, 9, 11, 6, 7, 3, 5, 4}

// The priors are uniform from zero up to these.
var (
	names  = []string{"strength", "lifetime", "background"}
	limits = []float64{70, 12, 12}
)

// posterior returns a sampler for Poisson counts whose mean falls exponentially to the background.
func posterior(ctx context.Context) (*joint.Sampler, error) {
	var text strings.Builder
	for second, count := range counts {
		mean := fmt.Sprintf("(strength*exp(-%d/lifetime)+background)", second)
		fmt.Fprintf(&text, "+%v*log%s-%s-lgamma(%v+1)", count, mean, mean, count)
	}
	fmt.Fprintf(&text, "-log(%v*%v*%v)", limits[0], limits[1], limits[2])
	density, err := formula.LogPDFFamily(text.String(), names...)
	if err != nil {
		return nil, err
	}
	return joint.New(ctx, density, joint.Support([]float64{0}, limits))
}

// means returns the posterior mean of each parameter.
func means(ctx context.Context, s *joint.Sampler, n uint64) (estimates []engine.Estimate, err error) {
	e := engine.New(s, engine.Seed(42))
	for j := range names {
		mean, err := e.MeanRows(ctx, n, func(row []float64) float64 { return row[j] })
		if err != nil {
			return nil, err
		}
		estimates = append(estimates, mean)
	}
	return estimates, nil
}

func main() {
	ctx := context.Background()
	s, err := posterior(ctx)
	if err != nil {
		log.Fatal(err)
	}
	estimates, err := means(ctx, s, 1e7)
	if err != nil {
		log.Fatal(err)
	}
	for j, mean := range estimates {
		fmt.Printf("mean %s = %.4f ± %.4f\n", names[j], mean.Mean, mean.StdErr)
	}
	lo, hi := s.LogIntegral()
	fmt.Printf("the evidence is between %.3g and %.3g\n", math.Exp(lo), math.Exp(hi))
}
