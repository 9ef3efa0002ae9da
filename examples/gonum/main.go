// Gonum uses gonum's distributions as target and proposal, and hands the result back to gonum.
package main

import (
	"context"
	"fmt"
	"log"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
	"gonum.org/v1/gonum/stat/sampleuv"

	"github.com/winnow/winnow/ars"
	"github.com/winnow/winnow/engine"
	"github.com/winnow/winnow/reject"
)

var target = distuv.Beta{Alpha: 2, Beta: 5}

// byRejection is what a sampleuv.Rejection with C = 2.5 becomes.
func byRejection(ctx context.Context) (sampleuv.Sampler, error) {
	s, err := reject.New(target, reject.ByQuantile(distuv.Uniform{Min: 0, Max: 1}), reject.Bound(2.5))
	if err != nil {
		return nil, err
	}
	return engine.New(s, engine.Seed(42)).Reader(ctx), nil
}

// adaptively needs neither proposal nor bound.
func adaptively(ctx context.Context) (distuv.Rander, error) {
	s, err := ars.New(target, ars.Support(0, 1))
	if err != nil {
		return nil, err
	}
	return engine.New(s, engine.Seed(42)).Reader(ctx), nil
}

func main() {
	sampler, err := byRejection(context.Background())
	if err != nil {
		log.Fatal(err)
	}
	xs := make([]float64, 1e6)
	sampler.Sample(xs)
	fmt.Printf("mean %.4f, expected %.4f\n", stat.Mean(xs, nil), target.Mean())

	rander, err := adaptively(context.Background())
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("one more:", rander.Rand())
}
