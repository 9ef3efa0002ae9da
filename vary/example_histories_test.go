package vary_test

import (
	"context"
	"fmt"
	"log"
	"math"

	"github.com/winnow/winnow/dist"
	"github.com/winnow/winnow/engine"
	"github.com/winnow/winnow/formula"
	"github.com/winnow/winnow/vary"
)

// Each generation of a branching process depends on the last.
func ExampleRand() {
	r, alive := vary.NewRand(42, 0), int64(100)
	for range 5 {
		alive = r.Poisson(1.2 * float64(alive))
		fmt.Print(alive, " ")
	}
	// Output: 132 152 173 230 252
}

func ExampleRand_Try() {
	r := vary.NewRand(42, 0)
	fmt.Println(r.Try(func() { r.Gamma(-1, 1) }))
	// Output: invalid argument: the shape is -1: it must be positive and finite
}

// A year's claims: their number is Poisson, and their sizes come from a built sampler.
func ExampleHistories_Mean() {
	sizes, err := dist.LogNormal(0, 1, dist.Within(0, 10))
	if err != nil {
		log.Fatal(err)
	}
	h := vary.NewHistories(engine.Seed(42))
	total, err := h.Mean(context.Background(), 100_000, func(r *vary.Rand) (sum float64) {
		for range r.Poisson(r.Gamma(3, 2)) {
			sum += r.From(sizes)
		}
		return sum
	})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.2f ± %.2f\n", total.Mean, total.StdErr)
	// Output: 9.04 ± 0.02
}

// Run until the chance of leaving at the top is known to 0.002, and take the mean time as it comes.
func ExampleHistories_MeansWithin() {
	h := vary.NewHistories(engine.Seed(42))
	got, err := h.MeansWithin(context.Background(), []float64{0.002, math.Inf(1)}, 1e8, func(r *vary.Rand, scores []float64) {
		x := 0.0
		for -1 < x && x < 3 {
			x += r.Normal(0, 1)
			scores[1]++
		}
		if x > 0 {
			scores[0] = 1
		}
	})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("chance %.3f, after %.2f steps\n", got[0].Mean, got[1].Mean)
	// Output: chance 0.310, after 5.90 steps
}

// Each part could run on another machine.
func ExampleHistories_SeekTo() {
	var whole engine.Estimate
	for part := range 4 {
		start, size, _ := engine.Shard(100_000, part, 4)
		h := vary.NewHistories(engine.Seed(42))
		if err := h.SeekTo(start); err != nil {
			log.Fatal(err)
		}
		got, err := h.Mean(context.Background(), size, func(r *vary.Rand) float64 { return r.Beta(2, 6) })
		if err != nil {
			log.Fatal(err)
		}
		whole = whole.Merge(got)
	}
	fmt.Printf("%.4f ± %.4f from %d histories\n", whole.Mean, whole.StdErr, whole.N)
	// Output: 0.2504 ± 0.0005 from 100000 histories
}

// A histogram of how many uniforms it takes to pass 1.
func ExampleReduce() {
	var total [6]int
	err := vary.Reduce(context.Background(), vary.NewHistories(engine.Seed(42)), 10_000, func(r *vary.Rand, part *[6]int) error {
		n := 0
		for sum := 0.0; sum <= 1; n++ {
			sum += r.Float64()
		}
		part[min(n, 5)]++
		return nil
	}, func(part [6]int) error {
		for i, count := range part {
			total[i] += count
		}
		return nil
	})
	fmt.Println(total, err)
	// Output: [0 0 5046 3285 1263 406] <nil>
}

// The Klein-Nishina density of a scattering angle's cosine depends on the energy k, which falls at each collision.
func ExampleRanged() {
	density, err := formula.PDFFamily("(1/(1+k*(1-x)) + k*(1-x) + x^2) / (1+k*(1-x))^2")
	if err != nil {
		log.Fatal(err)
	}
	cosines, err := vary.NewRanged(context.Background(), density, -1, 1, vary.Range{Name: "k", Lo: 0.1, Hi: 2})
	if err != nil {
		log.Fatal(err)
	}
	collisions, err := vary.NewHistories(engine.Seed(42)).Mean(context.Background(), 100_000, func(r *vary.Rand) (n float64) {
		for k := 2.0; k > 0.1; n++ {
			k /= 1 + k*(1-cosines.Draw(r, k))
		}
		return n
	})
	fmt.Printf("%.0f collisions %v\n", collisions.Mean, err)
	// Output: 12 collisions <nil>
}
