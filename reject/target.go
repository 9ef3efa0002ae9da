package reject

import (
	"github.com/winnow/winnow/engine"
	"github.com/winnow/winnow/internal/fault"
	"github.com/winnow/winnow/kernels"
)

// A Target is a density or a mass function, given by its logarithm. It need not be normalised, and is -Inf where
// the density is zero. These further methods are used if it has them:
//
//	LogProbs(k kernels.Kernel, dst, xs []float64) // LogProb for a batch
//	Prob(x float64) float64                       // the density itself
//	Probs(k kernels.Kernel, dst, xs []float64)    // Prob for a batch
//	Support() (lo, hi float64)                    // as the option Support
//	Enclose(lo, hi float64) formula.Enclosure     // bounds from which to prove c
type Target interface {
	LogProb(x float64) float64
}

// LogFunc makes a [Target] of a log-density.
type LogFunc func(x float64) float64

// LogProb returns f(x).
func (f LogFunc) LogProb(x float64) float64 { return f(x) }

// Func makes a [Target] of a density, or an [Acceptance] of a probability.
type Func func(x float64) float64

// Prob returns f(x).
func (f Func) Prob(x float64) float64 { return f(x) }

// LogProb returns log f(x).
func (f Func) LogProb(x float64) float64 { return kernels.Log(f(x)) }

// LogBatch makes a [Target] of a function that sets dst[i] to the log-density at xs[i]. The slices have the same
// length and do not overlap, and xs must be left as it is. The kernel offers vector arithmetic.
type LogBatch func(k kernels.Kernel, dst, xs []float64)

// LogProbs calls f.
func (f LogBatch) LogProbs(k kernels.Kernel, dst, xs []float64) { f(k, dst, xs) }

// LogProb calls f on a batch of one.
func (f LogBatch) LogProb(x float64) float64 {
	pair := []float64{0, x}
	f(kernels.Kernel{}, pair[:1:1], pair[1:])
	return pair[0]
}

// Batch is [LogBatch] for a density, or for an [Acceptance].
type Batch func(k kernels.Kernel, dst, xs []float64)

// Probs calls f.
func (f Batch) Probs(k kernels.Kernel, dst, xs []float64) { f(k, dst, xs) }

// Prob calls f on a batch of one.
func (f Batch) Prob(x float64) float64 { return LogBatch(f).LogProb(x) }

// LogProb returns log f(x).
func (f Batch) LogProb(x float64) float64 { return kernels.Log(f.Prob(x)) }

// An Acceptance gives the probability α(y) with which a proposal y is kept. Its method Probs is used if it has
// one, as for a [Target].
type Acceptance interface {
	Prob(y float64) float64
}

// An evaluator sets dst[i] to a function of xs[i].
type evaluator func(b *engine.Block, dst, xs []float64) error

// logProbs returns the quickest way to a target's log-density.
func logProbs(t Target) evaluator {
	switch t := t.(type) {
	case interface {
		LogProbs(k kernels.Kernel, dst, xs []float64)
	}:
		return batched(t.LogProbs)
	case LogFunc:
		return oneByOne(t)
	case Func, Batch:
		return logOf(probs(t.(Acceptance)))
	}
	return oneByOne(t.LogProb)
}

func probs(a Acceptance) evaluator {
	switch a := a.(type) {
	case interface {
		Probs(k kernels.Kernel, dst, xs []float64)
	}:
		return batched(a.Probs)
	case Func:
		return oneByOne(a)
	}
	return oneByOne(a.Prob)
}

func batched(f func(k kernels.Kernel, dst, xs []float64)) evaluator {
	return func(b *engine.Block, dst, xs []float64) error {
		f(b.Kernel, dst, xs)
		return nil
	}
}

// patience is how many calls of a function pass between looks at the context.
const patience = 16

func oneByOne(f func(float64) float64) evaluator {
	return func(b *engine.Block, dst, xs []float64) error {
		for from := 0; from < len(dst); from += patience {
			if err := b.Err(); err != nil {
				return err
			}
			part := dst[from:min(from+patience, len(dst))]
			for i, x := range xs[from:][:len(part)] {
				part[i] = f(x)
			}
		}
		return nil
	}
}

func logOf(f evaluator) evaluator {
	return func(b *engine.Block, dst, xs []float64) error {
		err := f(b, dst, xs)
		b.Kernel.Log(dst, dst)
		return err
	}
}

func isNil(t Target) bool {
	switch f := t.(type) {
	case LogBatch:
		return f == nil
	case Batch:
		return f == nil
	}
	return fault.Missing[LogFunc, Func](t)
}
