package vary_test

import (
	"context"
	"fmt"
	"log"
	"math"

	"github.com/winnow/winnow/engine"
	"github.com/winnow/winnow/vary"
)

// One Gibbs step for the failure rates of four pumps: each has its own shape and scale.
func ExampleEngine_Gamma() {
	failures, hours := []float64{5, 1, 14, 22}, []float64{94, 16, 126, 10}
	shape, scale, rates := make([]float64, 4), make([]float64, 4), make([]float64, 4)
	for i := range rates {
		shape[i], scale[i] = 1.8+failures[i], 1/(2.5+hours[i])
	}
	v := vary.New(engine.Seed(42))
	if err := v.Gamma(context.Background(), rates, shape, scale); err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.3f\n", rates)
	// Output: [0.074 0.097 0.097 1.735]
}

// The latent variables of a probit model lie on the side of 0 that was observed. One value serves all rows.
func ExampleEngine_TruncatedNormal() {
	inf := math.Inf(1)
	mean, lo, hi := []float64{0.3, 0.3, -40}, []float64{0, -inf, 0}, []float64{inf, 0, inf}
	latent := make([]float64, 3)
	if err := vary.New(engine.Seed(42)).TruncatedNormal(context.Background(), latent, mean, []float64{1}, lo, hi); err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.3f\n", latent)
	// Output: [0.552 -0.181 0.009]
}

func ExampleEngine_Poisson() {
	counts := make([]int64, 4)
	if err := vary.New(engine.Seed(42)).Poisson(context.Background(), counts, []float64{0, 2.5, 1000, 1e15}); err != nil {
		log.Fatal(err)
	}
	fmt.Println(counts)
	// Output: [0 2 1009 999999975651238]
}

// Each of three points is assigned to one of two components, by its log-likelihoods.
func ExampleEngine_CategoricalLog() {
	logWeights := []float64{
		-1000, -1020,
		-7.5, -7.4,
		math.Inf(-1), -3,
	}
	components := make([]int64, 3)
	if err := vary.New(engine.Seed(42)).CategoricalLog(context.Background(), components, 2, logWeights); err != nil {
		log.Fatal(err)
	}
	fmt.Println(components)
	// Output: [0 1 1]
}

// Two rows of shares, and then counts with those shares.
func ExampleEngine_Dirichlet() {
	ctx, v := context.Background(), vary.New(engine.Seed(42))
	shares, counts := make([]float64, 2*3), make([]int64, 2*3)
	if err := v.Dirichlet(ctx, shares, 3, []float64{1, 2, 7}); err != nil {
		log.Fatal(err)
	}
	if err := v.Multinomial(ctx, counts, 3, []int64{10, 1000}, shares); err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.2f %d\n", shares, counts)
	// Output: [0.13 0.17 0.70 0.05 0.17 0.78] [1 2 7 55 168 777]
}

// A saved position lets another engine go on with the same draws.
func ExampleEngine_Resume() {
	ctx, v := context.Background(), vary.New()
	first, again, rate := make([]float64, 1), make([]float64, 1), []float64{2}
	saved := v.Position() // its MarshalBinary gives 36 bytes
	if err := v.Exponential(ctx, first, rate); err != nil {
		log.Fatal(err)
	}
	later := vary.New()
	if err := later.Resume(saved); err != nil {
		log.Fatal(err)
	}
	if err := later.Exponential(ctx, again, rate); err != nil {
		log.Fatal(err)
	}
	fmt.Println(first[0] == again[0])
	// Output: true
}

func ExampleRowError() {
	err := vary.New().Beta(context.Background(), make([]float64, 3), []float64{1, 2, -3}, []float64{4})
	fmt.Println(err)
	// Output: row 2: invalid argument: a is -3: it must be positive and finite
}
