package engine

import (
	"context"
	"errors"
	"fmt"
	"math"
)

// Reduce runs over the next n samples without storing them. It calls partial on each batch, from several
// goroutines at once, and merge on the results, in the order of the samples and one call at a time. The
// batches depend only on the position and n, so even a floating-point sum has the same bits for any number
// of workers.
//
// The batch xs begins with sample number start and is valid only during the call. At most 128 results wait
// for their turn. The first error ends the run, and leaves the position after the last batch merged.
func Reduce[T Value, R any](ctx context.Context, e *Engine[T], n uint64, partial func(start uint64, xs []T) R, merge func(R) error) error {
	var waiting [window]R
	return e.run(ctx, n, sink[T]{
		resumable: true,
		visit: func(start uint64, xs []T) error {
			waiting[e.blockOf(start)%window] = partial(start, xs)
			return nil
		},
		merge: func(block uint64) error {
			var result R
			result, waiting[block%window] = waiting[block%window], result
			return merge(result)
		},
	})
}

// An Estimate is a Monte Carlo mean.
type Estimate struct {
	Mean   float64
	StdErr float64 // meaningful only if the variance is finite
	N      uint64  // the number of samples
}

// ErrPrecision means that [Engine.MeanWithin] used up its samples.
var ErrPrecision = errors.New("the standard error is still above the goal")

// Mean estimates the mean of f over the next n samples, which must be at least two and have one coordinate.
// It calls f from several goroutines. A value of f that is not finite is an error.
func (e *Engine[T]) Mean(ctx context.Context, n uint64, f func(x T) float64) (Estimate, error) {
	var m moments
	if err := e.accumulate(ctx, &m, n, f); err != nil {
		return Estimate{}, err
	}
	return m.estimate(), nil
}

// pilotSamples is how many samples MeanWithin takes before it trusts a standard error.
const pilotSamples = 1 << 16

// MeanWithin is [Engine.Mean] with as many samples as it takes to bring the standard error below stdErr,
// and at least 65536. While f has shown only one value it goes on, because a rare event may be yet to come.
// If limit samples are not enough, it returns their estimate together with [ErrPrecision].
func (e *Engine[T]) MeanWithin(ctx context.Context, stdErr float64, limit uint64, f func(x T) float64) (Estimate, error) {
	if !(stdErr > 0) {
		return Estimate{}, invalid("the goal for the standard error must be positive")
	}
	var m moments
	for more := float64(pilotSamples); ; {
		if err := e.accumulate(ctx, &m, min(uint64(min(more, maxIndex)), limit-m.n), f); err != nil {
			return Estimate{}, err
		}
		got := m.estimate()
		if got.StdErr < stdErr && (got.StdErr > 0 || m.n == limit) {
			return got, nil
		}
		if m.n == limit {
			return got, fmt.Errorf("%w: it is %.3g after %d samples", ErrPrecision, got.StdErr, m.n)
		}
		// Aim a little beyond what the variance asks for, but do not trust it too far ahead.
		growth := 8.0
		if ratio := got.StdErr / stdErr; ratio > 0 {
			growth = min(growth, float64(1.05*ratio*ratio)-1)
		}
		more = growth*float64(m.n) + 1
	}
}

// moments are a count, a mean and a sum of squared deviations.
type moments struct {
	n             uint64
	mean, squares float64
}

func (m moments) estimate() Estimate {
	n := float64(m.n)
	return Estimate{Mean: m.mean, StdErr: math.Sqrt(m.squares / (n - 1) / n), N: m.n}
}

func (e *Engine[T]) accumulate(ctx context.Context, m *moments, n uint64, f func(T) float64) error {
	if e.dim != 1 || m.n+n < 2 {
		return invalid("a mean needs at least two samples of one coordinate: use Reduce for several coordinates")
	}
	type batch struct {
		moments
		err error
	}
	partial := func(_ uint64, xs []T) batch {
		// Sums about a value of the batch lose nothing to a large common offset.
		var origin, sum, squares float64
		for i, x := range xs {
			y := f(x)
			if y-y != 0 {
				return batch{err: &Error{Cause: ErrArgument, X: []float64{float64(x)}, Detail: fmt.Sprintf("the function to average is %v", y)}}
			}
			if i == 0 {
				origin = y
			}
			y -= origin
			sum, squares = sum+y, squares+float64(y*y)
		}
		n := float64(len(xs))
		return batch{moments: moments{uint64(len(xs)), origin + sum/n, max(squares-float64(sum/n*sum), 0)}}
	}
	return Reduce(ctx, e, n, partial, func(b batch) error {
		if b.err != nil {
			return b.err
		}
		// The pairwise update of Chan, Golub and LeVeque (1979).
		delta, share := b.mean-m.mean, float64(b.n)/float64(m.n+b.n)
		m.squares += b.squares + float64(float64(m.n)*share*delta*delta)
		m.mean += float64(delta * share)
		m.n += b.n
		if m.squares-m.squares != 0 {
			return invalid("the variance of the function to average overflows: scale it down")
		}
		return nil
	})
}
