package ars_test

import (
	"context"
	"fmt"
	"log"
	"math"
	"math/rand/v2"

	"github.com/winnow/winnow/ars"
	"github.com/winnow/winnow/engine"
	"github.com/winnow/winnow/formula"
)

// A log-concave Go function needs only its support.
func Example() {
	target, err := ars.New(ars.LogFunc(func(x float64) float64 { return 1.5*math.Log(x) - x }), ars.Support(0, math.Inf(1)))
	if err != nil {
		log.Fatal(err)
	}
	xs := make([]float64, 1_000_000)
	if err := engine.New(target, engine.Seed(42)).Fill(context.Background(), xs); err != nil {
		log.Fatal(err)
	}
	sum := 0.0
	for _, x := range xs {
		sum += x
	}
	fmt.Printf("mean %.1f, envelope %v\n", sum/float64(len(xs)), target.Guarantee())
	// Output: mean 2.5, envelope assumed
}

// A formula may have any shape. Here half the mass is in a spike a millionth wide.
func ExampleNew_formula() {
	density, err := formula.PDF("exp(-x^2/2) + 1e6*exp(-((x-7)/1e-6)^2/2)")
	if err != nil {
		log.Fatal(err)
	}
	target, err := ars.New(density)
	if err != nil {
		log.Fatal(err)
	}
	mean, err := engine.New(target, engine.Seed(42)).Mean(context.Background(), 1e6, func(x float64) float64 { return x })
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("mean %.1f, envelope %v\n", mean.Mean, target.Guarantee())
	// Output: mean 3.5, envelope proven
}

func ExampleOneShot() {
	var g ars.OneShot
	src, x := rand.NewPCG(1, 2), 0.0
	for centre := 10.0; centre <= 30; centre += 10 {
		var err error
		x, err = g.Draw(src, func(x float64) float64 { return -100 * (x - centre) * (x - centre) }, nil, x)
		if err != nil {
			log.Fatal(err)
		}
		fmt.Printf("%.0f ", x)
	}
	// Output: 10 20 30
}
