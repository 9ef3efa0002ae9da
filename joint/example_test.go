package joint_test

import (
	"context"
	"fmt"
	"log"
	"math"

	"github.com/winnow/winnow/engine"
	"github.com/winnow/winnow/formula"
	"github.com/winnow/winnow/joint"
)

func ExampleNew() {
	ctx := context.Background()
	banana, err := formula.LogPDFFamily("-x^2/2 - (y-x^2)^2/0.5", "x", "y")
	if err != nil {
		log.Fatal(err)
	}
	s, err := joint.New(ctx, banana)
	if err != nil {
		log.Fatal(err)
	}
	mean, err := engine.New(s, engine.Seed(42)).MeanRows(ctx, 1e6, func(xy []float64) float64 { return xy[1] })
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("the mean of y is %.2f\n", mean.Mean)
	// Output: the mean of y is 1.00
}

// The integral of a prior times a likelihood is the evidence. Here one rate is known to be below another, and their
// trials gave 3 and 6 successes in 10.
func ExampleSampler_LogIntegral() {
	posterior, err := formula.PDFFamily("2*(p<q) * choose(10,3)*p^3*(1-p)^7 * choose(10,6)*q^6*(1-q)^4", "p", "q")
	if err != nil {
		log.Fatal(err)
	}
	s, err := joint.New(context.Background(), posterior, joint.Support([]float64{0}, []float64{1}))
	if err != nil {
		log.Fatal(err)
	}
	lo, hi := s.LogIntegral()
	fmt.Printf("from %.3f to %.3f\n", math.Exp(lo), math.Exp(hi))
	// Output: from 0.015 to 0.015
}
