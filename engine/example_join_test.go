package engine_test

import (
	"context"
	"errors"
	"fmt"
	"log"

	"github.com/winnow/winnow/dist"
	"github.com/winnow/winnow/engine"
)

// The chance that a number of equal loads exceeds a strength depends on three independent inputs.
func ExampleJoin() {
	strength, err1 := dist.Normal(10, 1)
	load, err2 := dist.Gamma(4, 0.5)
	count, err3 := dist.Poisson(3)
	inputs, err4 := engine.Join(strength, load, engine.Floats(count))
	if err := errors.Join(err1, err2, err3, err4); err != nil {
		log.Fatal(err)
	}
	failure, err := engine.New(inputs, engine.Seed(42)).MeanRows(context.Background(), 1e6, func(x []float64) float64 {
		if x[1]*x[2] > x[0] {
			return 1
		}
		return 0
	})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.4f ± %.4f\n", failure.Mean, failure.StdErr)
	// Output: 0.1697 ± 0.0004
}
