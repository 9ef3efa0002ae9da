package dist

import (
	"slices"
	"sync"

	"github.com/winnow/winnow/engine"
	"github.com/winnow/winnow/internal/alias"
	"github.com/winnow/winnow/internal/loops"
	"github.com/winnow/winnow/internal/loops/segments"
	"github.com/winnow/winnow/internal/strip"
	"github.com/winnow/winnow/kernels"
)

// exponentials draws from a curve under Log or LogLog: it picks a segment, and inverts the distribution within it.
type exponentials struct {
	*Curve
	columns        []uint64  // the alias table
	lengths, falls []float64 // as package segments takes them
}

// layExponentials builds the sampler, and reports whether the segments have mass.
func (c *Curve) layExponentials() bool {
	var k kernels.Kernel
	n := len(c.x) - 1
	e := &exponentials{Curve: c, lengths: make([]float64, n), falls: make([]float64, n)}
	masses, widths, heights := make([]float64, n), make([]float64, n), c.y
	k.Sub(widths, c.x[1:], c.x[:n])
	if c.between == LogLog { // the density of log x is x·f
		heights = make([]float64, n+1)
		k.Log(heights, c.x)
		k.Add(heights, heights, c.y)
		for i := range widths {
			widths[i] = logRatio(c.x[i+1], c.x[i])
		}
	}
	segments.Exponential(k, e.lengths, e.falls, masses, widths, heights[:n], heights[1:])
	if c.between == LogLog {
		k.Mul(e.lengths, e.lengths, widths)
	}
	for i, width := range widths {
		if width == 0 || c.y[i] == -inf || c.y[i+1] == -inf {
			masses[i] = -inf
		}
	}
	logScale := slices.Max(masses)
	if logScale == -inf {
		return false
	}
	k.Affine(masses, masses, 1, -logScale)
	k.Exp(masses, masses)
	sum := 0.0
	for _, m := range masses {
		sum += m
	}
	c.early, c.logMass, e.columns = e, logScale+kernels.Log(sum), alias.New(masses)
	c.lateStart = stripsPay + 8*uint64(n)
	c.late = sync.OnceValue(func() filler {
		if h := c.hull(); h != nil {
			return strip.New(k, h, strip.MaxSlots)
		}
		return e
	})
	return true
}

// logRatio returns log(a/b) for a ≥ b > 0, with all its digits.
func logRatio(a, b float64) float64 {
	if excess := (a - b) / b; isFinite(excess) {
		return kernels.Log1p(excess)
	}
	return kernels.Log(a) - kernels.Log(b)
}

func (e *exponentials) Fill(b *engine.Block, dst []float64) error {
	b.Counters.Proposals += uint64(len(dst))
	place := segments.Decay
	if e.between == LogLog {
		place = segments.Power
	}
	memory := b.Borrow(segments.Batch)
	defer b.Return(memory)
	for xs := range slices.Chunk(dst, segments.Batch) {
		picks := loops.View[int64](memory[:len(xs)])
		b.Kernel.Alias(b.Rand.Lanes(), picks, e.columns)
		b.Kernel.Uniforms(b.Rand.Lanes(), xs)
		place(b.Kernel, xs, xs, picks, e.x, e.lengths, e.falls)
	}
	return nil
}
