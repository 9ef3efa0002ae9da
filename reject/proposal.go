package reject

import (
	"math"
	"math/rand/v2"

	"github.com/winnow/winnow/engine"
	"github.com/winnow/winnow/kernels"
)

// A Proposal is a distribution that is easy to draw from: of float64 for a density, or of int64 for a mass function.
// Package dist has many. The methods LogProbs, Support and Enclose are used if it has them, as for a [Target].
type Proposal[T engine.Value] interface {
	// LogProb returns the logarithm of the normalised density.
	LogProb(x float64) float64

	// Propose fills dst, whose length is a multiple of 16, with independent draws made from b.Rand alone.
	// It is called from several goroutines.
	Propose(b *engine.Block, dst []T) error
}

// A Quantiler is a distribution that has an inverse CDF, as many in gonum's distuv do.
type Quantiler interface {
	LogProb(x float64) float64
	Quantile(p float64) float64
}

// ByQuantile returns a proposal that draws from d by inversion.
func ByQuantile(d Quantiler) Proposal[float64] {
	return ByRand(d.LogProb, func(src rand.Source) float64 { return d.Quantile(kernels.Uniform(src.Uint64())) })
}

// ByRand returns a proposal that calls draw for each value. All its randomness must come from src.
func ByRand[T engine.Value](logProb func(x float64) float64, draw func(src rand.Source) T) Proposal[T] {
	return scalarProposal[T]{logProb, draw}
}

type scalarProposal[T engine.Value] struct {
	LogFunc
	draw func(src rand.Source) T
}

func (p scalarProposal[T]) Propose(b *engine.Block, dst []T) error {
	for i := range dst {
		if i%patience == 0 {
			if err := b.Err(); err != nil {
				return err
			}
		}
		dst[i] = p.draw(&b.Rand)
	}
	return nil
}

// supportOf returns the support that a target or a proposal declares.
func supportOf(t Target) (lo, hi float64) {
	if t, ok := t.(interface{ Support() (lo, hi float64) }); ok {
		return t.Support()
	}
	return math.Inf(-1), math.Inf(1)
}
