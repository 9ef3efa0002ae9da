package engine

import (
	"context"
	"iter"
)

// A Reader hands out an engine's samples one at a time, from a buffer. It shares the engine's position, so
// calls on the two can be mixed. The samples must have one coordinate.
//
// A Reader of float64 is a distuv.Rander and a sampleuv.Sampler in gonum's sense.
type Reader[T Value] struct {
	e   *Engine[T]
	ctx context.Context
}

// Reader returns a reader that looks at ctx whenever it refills its buffer.
func (e *Engine[T]) Reader(ctx context.Context) *Reader[T] {
	if e.dim != 1 {
		e = &Engine[T]{layout: e.layout, failure: invalid("a Reader needs samples of one coordinate: use Fill for one row at a time")}
	}
	return &Reader[T]{e, ctx}
}

// Next returns the next sample.
func (r *Reader[T]) Next() (T, error) {
	if e := r.e; uint(e.off) < uint(len(e.buf)) {
		x := e.buf[e.off]
		e.off++
		return x, nil
	}
	return r.refill()
}

func (r *Reader[T]) refill() (T, error) {
	err := r.e.failure
	if err == nil {
		err = r.e.load(r.ctx)
	}
	if err != nil {
		return 0, err
	}
	return r.Next()
}

// Rand is Next for callers that have no place for an error: it panics with the error instead.
func (r *Reader[T]) Rand() T {
	if e := r.e; uint(e.off) < uint(len(e.buf)) {
		x := e.buf[e.off]
		e.off++
		return x
	}
	x, err := r.refill()
	if err != nil {
		panic(err)
	}
	return x
}

// Sample is [Engine.Fill] for callers that have no place for an error: it panics with the error instead.
func (r *Reader[T]) Sample(batch []T) {
	if err := r.e.Fill(r.ctx, batch); err != nil {
		panic(err)
	}
}

// Samples returns an iterator over the next n samples, which must have one coordinate. If sampling fails,
// the last pair holds the error and no sample.
func (e *Engine[T]) Samples(ctx context.Context, n uint64) iter.Seq2[T, error] {
	return func(yield func(T, error) bool) {
		r := e.Reader(ctx)
		for range n {
			if x, err := r.Next(); !yield(x, err) || err != nil {
				return
			}
		}
	}
}
