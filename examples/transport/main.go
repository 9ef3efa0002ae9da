// Transport follows gamma rays through water, where Compton scattering takes some of their energy at each collision,
// and finds how deep they are when they have slowed down. The density of the angle depends on the energy.
package main

import (
	"context"
	"errors"
	"fmt"
	"log"
	"math"

	"github.com/winnow/winnow/dist"
	"github.com/winnow/winnow/engine"
	"github.com/winnow/winnow/formula"
	"github.com/winnow/winnow/vary"
)

// Energies are in units of the electron's, 511 keV. The source is caesium-137.
const source, cutoff = 662.0 / 511, 50.0 / 511

// kleinNishina is the density of the cosine x of the scattering angle, at the energy k.
const kleinNishina = "(1/(1+k*(1-x)) + k*(1-x) + x^2) / (1+k*(1-x))^2"

// attenuation returns the collisions per centimetre: the integral of kleinNishina, times πr² for the electrons of water.
func attenuation(k float64) float64 {
	w := 1 + 2*k
	return 0.0834 * ((k*k-w-1)*w*w*math.Log(w) + 2*k*(k*k*(1+k)+2*w*w)) / (k * k * k * w * w)
}

// slowDown returns the mean depth in centimetres, and the mean number of collisions.
func slowDown(ctx context.Context, h *vary.Histories, photons uint64) ([]engine.Estimate, error) {
	density, err1 := formula.PDFFamily(kleinNishina)
	cosines, err2 := vary.NewRanged(ctx, density, -1, 1, vary.Range{Name: "k", Lo: cutoff, Hi: source})
	azimuths, err3 := dist.Beta(0.5, 0.5) // (1+cos φ)/2, for a uniform φ
	if err := errors.Join(err1, err2, err3); err != nil {
		return nil, err
	}
	return h.Means(ctx, photons, 2, func(r *vary.Rand, scores []float64) {
		down := 1.0 // the cosine of the angle to the vertical
		for k := source; k > cutoff; {
			scores[0] += down * r.Exponential(attenuation(k))
			scores[1]++
			turn := cosines.Draw(r, k)
			k /= 1 + k*(1-turn)
			down = down*turn + math.Sqrt(math.Abs((1-down*down)*(1-turn*turn)))*(2*r.From(azimuths)-1)
		}
	})
}

func main() {
	got, err := slowDown(context.Background(), vary.NewHistories(engine.Seed(42)), 2e6)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.2f ± %.2f cm deep, after %.3f ± %.3f collisions\n", got[0].Mean, got[0].StdErr, got[1].Mean, got[1].StdErr)
}
