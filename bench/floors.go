package main

import (
	"runtime"
	"slices"
	"sync"

	"github.com/winnow/winnow/kernels"
	"github.com/winnow/winnow/rng"
)

// gibibyteSize is the number of float64 in 1 GiB.
const gibibyteSize = 1 << 27

func floors() []contender {
	return []contender{
		single(uniform, byFloor, "Uniforms", func() (runner, error) {
			var src rng.Source
			src.Reset(rng.Key{Seed: 1}, kernels.Kernel{})
			return filling(bufferSize, func(buf []float64) error {
				src.Uniforms(buf)
				return nil
			}), nil
		}),
		writer("write loop", func(part []float64) {
			for i := range part {
				part[i] = 1
			}
		}),
		// The runtime may clear memory without reading it first, which a loop in Go cannot.
		writer("clear", func(part []float64) { clear(part) }),
	}
}

// writer returns a contender that only writes 1 GiB, on all cores. It makes no samples, so it has no law.
func writer(method string, write func(part []float64)) contender {
	j := gibibyte
	j.law = nil
	return single(j, byFloor, method, func() (runner, error) {
		return filling(gibibyteSize, func(buf []float64) error {
			var wg sync.WaitGroup
			for part := range slices.Chunk(buf, (len(buf)-1)/runtime.GOMAXPROCS(0)+1) {
				wg.Go(func() { write(part) })
			}
			wg.Wait()
			return nil
		}), nil
	})
}
