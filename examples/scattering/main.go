// Scattering follows photons through a medium that does not absorb, and finds how far they get.
//
// The cosine of each scattering angle follows the phase function of Cornette and Shanks (1992), whose CDF has no
// simple inverse. Each photon is a history, which takes all its inputs from one generator.
package main

import (
	"context"
	"fmt"
	"log"
	"math"

	"github.com/winnow/winnow/ars"
	"github.com/winnow/winnow/engine"
	"github.com/winnow/winnow/formula"
	"github.com/winnow/winnow/vary"
)

// meanDepth returns how deep photons are, in mean free paths, after a number of flights. The asymmetry g is
// between -1 and 1.
func meanDepth(ctx context.Context, g float64, photons uint64, flights int) (engine.Estimate, error) {
	family, err := formula.PDFFamily("(1+x^2) / (1 + g^2 - 2*g*x)^1.5")
	if err != nil {
		return engine.Estimate{}, err
	}
	phase, err := family.Bind(formula.Values{"g": g})
	if err != nil {
		return engine.Estimate{}, err
	}
	cosines, err := ars.New(phase, ars.Support(-1, 1))
	if err != nil {
		return engine.Estimate{}, err
	}
	return vary.NewHistories(engine.Seed(42)).Mean(ctx, photons, func(r *vary.Rand) (depth float64) {
		down := 1.0 // the cosine of the angle to the vertical
		for range flights {
			depth += down * r.Exponential(1)
			turn := r.From(cosines)
			down = down*turn + math.Sqrt(max((1-down*down)*(1-turn*turn), 0))*math.Cos(math.Pi*r.Float64())
		}
		return depth
	})
}

func main() {
	depth, err := meanDepth(context.Background(), 0.7, 1e6, 10)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("mean depth after 10 flights: %.3f ± %.3f mean free paths\n", depth.Mean, depth.StdErr)
}
