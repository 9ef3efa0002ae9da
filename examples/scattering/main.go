// Scattering follows photons through a medium that does not absorb, and finds how far they get.
//
// The cosine of each scattering angle follows the phase function of Cornette and Shanks (1992), whose CDF has no
// simple inverse. Each input of the simulation is its own stream, read one value at a time.
package main

import (
	"context"
	"errors"
	"fmt"
	"log"
	"math"

	"github.com/winnow/winnow/ars"
	"github.com/winnow/winnow/dist"
	"github.com/winnow/winnow/engine"
	"github.com/winnow/winnow/formula"
)

// meanDepth returns how deep photons are, in mean free paths, after a number of flights. The asymmetry g is
// between -1 and 1.
func meanDepth(ctx context.Context, g float64, photons, flights int) (float64, error) {
	phase, err := formula.PDF(fmt.Sprintf("(1+x^2) / (1 + (%[1]v)^2 - 2*(%[1]v)*x)^1.5", g))
	if err != nil {
		return 0, err
	}
	cosines, err1 := ars.New(phase, ars.Support(-1, 1))
	paths, err2 := dist.Exponential(1)
	azimuths, err3 := dist.Uniform(0, math.Pi)
	if err := errors.Join(err1, err2, err3); err != nil {
		return 0, err
	}
	input := func(s engine.Sampler[float64], stream uint64) *engine.Reader[float64] {
		return engine.New(s, engine.Seed(42), engine.Stream(stream)).Reader(ctx)
	}
	cosine, path, azimuth := input(cosines, 0), input(paths, 1), input(azimuths, 2)

	depth := 0.0
	for range photons {
		down := 1.0 // the cosine of the angle to the vertical
		for range flights {
			length, err1 := path.Next()
			turn, err2 := cosine.Next()
			around, err3 := azimuth.Next()
			if err := errors.Join(err1, err2, err3); err != nil {
				return 0, err
			}
			depth += down * length
			down = down*turn + math.Sqrt(max((1-down*down)*(1-turn*turn), 0))*math.Cos(around)
		}
	}
	return depth / float64(photons), nil
}

func main() {
	depth, err := meanDepth(context.Background(), 0.7, 1e6, 10)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("mean depth after 10 flights: %.3f mean free paths\n", depth)
}
