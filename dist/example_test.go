package dist_test

import (
	"context"
	"fmt"
	"log"
	"math"

	"github.com/winnow/winnow/dist"
	"github.com/winnow/winnow/engine"
)

// A far tail costs no more than the whole distribution.
func ExampleWithin() {
	tail, err := dist.Normal(0, 1, dist.Within(50, math.Inf(1)))
	if err != nil {
		log.Fatal(err)
	}
	mean, err := engine.New(tail, engine.Seed(42)).Mean(context.Background(), 1e6, func(x float64) float64 { return x })
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.3f\n", mean.Mean)
	// Output: 50.020
}

func ExampleNewAlias() {
	colours := []string{"red", "green", "blue"}
	table, err := dist.NewAlias([]float64{0, 3, 0})
	if err != nil {
		log.Fatal(err)
	}
	for k, err := range engine.New(table).Samples(context.Background(), 2) {
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(colours[k])
	}
	// Output:
	// green
	// green
}
