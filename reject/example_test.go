package reject_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"math"

	"github.com/winnow/winnow/dist"
	"github.com/winnow/winnow/engine"
	"github.com/winnow/winnow/reject"
)

// The normal under a Cauchy proposal, with the bound found by a search.
func Example() {
	proposal, err := dist.Cauchy(0, 1)
	if err != nil {
		log.Fatal(err)
	}
	target, err := reject.New(reject.LogFunc(func(x float64) float64 { return -x * x / 2 }), proposal)
	if err != nil {
		log.Fatal(err)
	}
	e := engine.New(target, engine.Seed(42))
	if err := e.Fill(context.Background(), make([]float64, 1_000_000)); err != nil {
		log.Fatal(err)
	}
	fmt.Printf("c = %.2f, acceptance %.2f\n", math.Exp(target.LogBound()), e.Counters().Acceptance())
	// Output: c = 3.81, acceptance 0.66
}

// A bound that is too low is an error, which says what is needed.
func ExampleBound() {
	box, err := dist.Uniform(0, 1)
	if err != nil {
		log.Fatal(err)
	}
	_, err = reject.New(reject.Func(func(x float64) float64 { return 6 * x * (1 - x) }), box, reject.Support(0, 1), reject.Bound(1))
	if e, ok := errors.AsType[*engine.Error](err); ok {
		fmt.Printf("%v at %.1f: c must be %.1f\n", e.Cause, e.X[0], math.Exp(e.LogBound))
	}
	// Output: the bound is violated at 0.5: c must be 1.5
}

// Points of a triangle, from the square around it.
func ExampleNewJoint() {
	square, err := dist.Box([]float64{0, 0}, []float64{1, 1})
	if err != nil {
		log.Fatal(err)
	}
	triangle, err := reject.NewJoint(reject.Region(func(p []float64) bool { return p[1] < p[0] }), square)
	if err != nil {
		log.Fatal(err)
	}
	e, points := engine.New(triangle, engine.Seed(42)), make([]float64, 2*100_000) // x, y, x, y, ...
	if err := e.Fill(context.Background(), points); err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.1f trials a sample\n", 1/e.Counters().Acceptance())
	// Output: 2.0 trials a sample
}
