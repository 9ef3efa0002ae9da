package dist_test

import (
	"context"
	"fmt"
	"log"

	"github.com/winnow/winnow/dist"
	"github.com/winnow/winnow/engine"
)

func mean(s engine.Sampler[float64]) float64 {
	m, err := engine.New(s, engine.Seed(42)).Mean(context.Background(), 1e6, func(x float64) float64 { return x })
	if err != nil {
		log.Fatal(err)
	}
	return m.Mean
}

// A broken power law, from its knots.
func ExampleNewCurve() {
	mass := []float64{0.01, 0.08, 0.5, 100}
	stars := []float64{46.65, 25, 2.308, 1.178e-5}
	curve, err := dist.NewCurve(mass, stars, dist.LogLog, dist.Within(0.08, 100))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.1f\n", mean(curve))
	// Output: 0.6
}

func ExampleNewHistogram() {
	redshifts, err := dist.NewHistogram([]float64{0, 0.5, 1, 3}, []float64{200, 600, 200})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.2f\n", mean(redshifts))
	// Output: 0.90
}

func ExampleNewImage() {
	pixels := []float64{
		0, 0, 7,
		0, 0, 0,
	}
	sky, err := dist.NewImage(pixels, 3, dist.Extent(0, 360, 90, -90)) // the first row is the north
	if err != nil {
		log.Fatal(err)
	}
	point := make([]float64, 2)
	if err := engine.New(sky, engine.Seed(42)).Fill(context.Background(), point); err != nil {
		log.Fatal(err)
	}
	fmt.Println(point[0] >= 240, point[1] >= 0)
	// Output: true true
}

// A continuum, a line with a width and two without, each by its strength.
func ExampleNewMixture() {
	continuum, err := dist.NewCurve([]float64{0, 3000}, []float64{4, 0}, dist.Linear)
	if err != nil {
		log.Fatal(err)
	}
	caesium, err := dist.Normal(661.7, 0.1)
	if err != nil {
		log.Fatal(err)
	}
	cobalt, err := dist.NewLines([]float64{1173.2, 1332.5}, []float64{1, 1})
	if err != nil {
		log.Fatal(err)
	}
	source, err := dist.NewMixture([]float64{continuum.Mass(), 3000, 1000}, continuum, caesium, cobalt)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.2f MeV\n", mean(source)/1000)
	// Output: 0.92 MeV
}
