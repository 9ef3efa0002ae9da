// Option prices a European call by Monte Carlo, running until the price is good to a tenth of a cent.
package main

import (
	"context"
	"fmt"
	"log"
	"math"

	"github.com/winnow/winnow/dist"
	"github.com/winnow/winnow/engine"
)

type call struct{ spot, strike, rate, volatility, years float64 }

func (c call) price(ctx context.Context, stdErr float64) (engine.Estimate, error) {
	drift := (c.rate - c.volatility*c.volatility/2) * c.years
	final, err := dist.LogNormal(math.Log(c.spot)+drift, c.volatility*math.Sqrt(c.years))
	if err != nil {
		return engine.Estimate{}, err
	}
	discount := math.Exp(-c.rate * c.years)
	payoff := func(price float64) float64 { return discount * max(price-c.strike, 0) }
	return engine.New(final, engine.Seed(42)).MeanWithin(ctx, stdErr, 1e10, payoff)
}

func main() {
	price, err := call{spot: 100, strike: 105, rate: 0.05, volatility: 0.2, years: 1}.price(context.Background(), 0.001)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.4f ± %.4f from %d samples\n", price.Mean, price.StdErr, price.N)
}
