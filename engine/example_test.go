package engine_test

import (
	"context"
	"fmt"
	"log"
	"slices"
	"sync"

	"github.com/winnow/winnow/dist"
	"github.com/winnow/winnow/engine"
)

func must(err error) {
	if err != nil {
		log.Fatal(err)
	}
}

// Goroutines share a sampler, and each has its own stream.
func ExampleStream() {
	waits, err := dist.Exponential(0.5)
	must(err)
	means := make([]engine.Estimate, 3)
	var group sync.WaitGroup
	for i := range means {
		group.Go(func() {
			e := engine.New(waits, engine.Seed(42), engine.Stream(uint64(i)), engine.Workers(1))
			var err error
			means[i], err = e.Mean(context.Background(), 1e6, func(x float64) float64 { return x })
			must(err)
		})
	}
	group.Wait()
	fmt.Printf("%.1f %.1f %.1f\n", means[0].Mean, means[1].Mean, means[2].Mean)
	// Output: 2.0 2.0 2.0
}

// A saved position continues a stream in another process.
func ExamplePosition() {
	normal, err := dist.Normal(0, 1)
	must(err)
	first, ahead := engine.New(normal), make([]float64, 1000)
	must(first.Fill(context.Background(), ahead))
	checkpoint, err := first.Position().MarshalBinary()
	must(err)

	var saved engine.Position
	must(saved.UnmarshalBinary(checkpoint))
	second, resumed := engine.New(normal), make([]float64, 1000)
	must(second.Resume(saved))
	must(second.Fill(context.Background(), resumed))

	must(first.Fill(context.Background(), ahead))
	fmt.Println(slices.Equal(resumed, ahead))
	// Output: true
}

// Shards, made anywhere, join to give the whole.
func ExampleShard() {
	counts, err := dist.Poisson(4)
	must(err)
	whole := make([]int64, 100_000)
	must(engine.New(counts, engine.Seed(42)).Fill(context.Background(), whole))

	var joined []int64
	for i := range 3 {
		start, size, err := engine.Shard(100_000, i, 3)
		must(err)
		e, part := engine.New(counts, engine.Seed(42)), make([]int64, size)
		must(e.SeekTo(start))
		must(e.Fill(context.Background(), part))
		joined = append(joined, part...)
	}
	fmt.Println(slices.Equal(joined, whole))
	// Output: true
}
