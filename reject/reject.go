// Package reject samples by plain rejection: it draws Y from a proposal g and U uniformly, and keeps Y if
// U ≤ f(Y)/(c·g(Y)). What is kept follows the target f as long as f ≤ c·g, and that is checked at every draw.
//
// Run a sampler with package engine, which calls the target and the proposal from several goroutines unless it
// is given engine.Workers(1). In one dimension, package ars needs neither proposal nor bound, and is faster.
package reject

import (
	"unsafe"

	"github.com/winnow/winnow/engine"
	"github.com/winnow/winnow/internal/loops"
	"github.com/winnow/winnow/kernels"
)

// A Sampler draws by rejection. It never changes, and any number of engines can share it.
type Sampler[T engine.Value] struct {
	method    method
	dim       int
	floor     float64
	logBound  float64
	guarantee engine.Guarantee
}

// A method makes n proposals, and writes the accepted ones to dst, row by row. There is room for all.
type method interface {
	try(b *engine.Block, dst []float64, n int) (accepted int, err error)
}

// Dim returns the number of coordinates of a sample, or 0 for a sampler that was not made.
func (s *Sampler[T]) Dim() int {
	if s == nil {
		return 0
	}
	return s.dim
}

// LogBound returns log c. It is 0 for a sampler made by [ByAcceptance].
func (s *Sampler[T]) LogBound() float64 { return s.logBound }

// Guarantee says what the bound rests on.
func (s *Sampler[T]) Guarantee() engine.Guarantee { return s.guarantee }

// A batch of proposals keeps its few buffers in the L1 cache. The sizes are part of the stream version.
const (
	batchRows   = 1024
	batchValues = 2048
)

// FillBlock implements [engine.Sampler].
func (s *Sampler[T]) FillBlock(b *engine.Block, dst []T) error {
	most := max(min(batchRows, batchValues/s.dim)&-kernels.LaneCount, kernels.LaneCount)
	out, spill := view[float64](dst), b.Borrow(most*s.dim)
	defer b.Return(spill)
	var accepted, proposed int64
	for rest := out; len(rest) > 0; {
		if err := b.Err(); err != nil {
			return err
		}
		if hopeless(accepted, proposed, s.floor) {
			return errAcceptance(accepted, proposed, s.floor, s.dim)
		}
		wanted := int64(len(rest)/s.dim) * (proposed + 1) / (accepted + 1)
		n := int(min(wanted+kernels.LaneCount, int64(most))) & -kernels.LaneCount
		to, spilled := rest, len(rest) < n*s.dim
		if spilled {
			to = spill
		}
		kept, err := s.method.try(b, to, n)
		if err != nil {
			return err
		}
		if spilled {
			rest = rest[copy(rest, spill[:kept*s.dim]):]
		} else {
			rest = rest[kept*s.dim:]
		}
		accepted, proposed = accepted+int64(kept), proposed+int64(n)
		b.Counters.Proposals += uint64(n)
		b.Counters.Acceptances += uint64(kept)
	}
	if isInteger[T]() {
		loops.Ints(b.Kernel, view[int64](dst), out)
	}
	return nil
}

// hopeless reports a lag of 12 samples behind the floor, which is out of reach for an acceptance well above it.
func hopeless(accepted, proposed int64, floor float64) bool {
	return float64(proposed)*floor > float64(accepted+12)
}

func isInteger[T engine.Value]() bool { return T(1)/2 == 0 }

// view returns the same memory as another type, so that integers can be converted in place.
func view[To, From engine.Value](s []From) []To {
	return unsafe.Slice((*To)(unsafe.Pointer(unsafe.SliceData(s))), len(s))
}

// uncounted runs a proposal's own sampler without mixing its counters into ours.
func uncounted(b *engine.Block, propose func() error) error {
	counters := b.Counters
	err := propose()
	b.Counters = counters
	return err
}
