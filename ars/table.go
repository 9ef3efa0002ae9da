package ars

import (
	"fmt"
	"math"
	"math/bits"
	"sync"

	"github.com/winnow/winnow/engine"
	"github.com/winnow/winnow/kernels"
)

const (
	// leastAcceptance is the share of a hull's area that the target must fill, or setup refuses it.
	leastAcceptance = 1e-3
	// maxTrials is out of reach for such a hull, unless the density has changed since.
	maxTrials = 1 << 20
	// chunk is how many samples are looked up before their misses are patched. It is part of the stream version.
	chunk = 4096
)

// A table cuts a region that covers the hull into slots of equal area. Most slots are strips: boxes under the
// squeeze, whose points need no test. The others together stand for the rest, which is listed in parts.
// Heights and areas are in units of the hull's area.
type table struct {
	*Hull
	area  float64   // of a slot
	edges []float64 // of the strips, as kernels.Strips takes them

	// The parts, in the order in which the alias table numbers them. The poles of the hull come next, and last
	// the padding that fills up the slots.
	roofs  []roof
	spares []Piece // where there are neither strips nor roofs
	parts  []uint64
}

// A roof is the trapezoid between a floor, which is the top of a strip or zero, and a straight line above the hull.
type roof struct {
	lo, hi      float64
	left, right float64 // of the line above the floor
	sure        float64 // a point further than this below the line is under the squeeze
	piece       int32   // the one that holds lo
	onStrip     bool
}

// missMasks are pooled because a slice that is handed to a kernel cannot stay on the stack.
var missMasks = sync.Pool{New: func() any { return new([chunk / 64]uint64) }}

// fill draws a multiple of 16 samples. Integers come with a fraction.
func (t *table) fill(b *engine.Block, dst []float64) error {
	b.Counters.Proposals += uint64(len(dst))
	misses := missMasks.Get().(*[chunk / 64]uint64)
	defer missMasks.Put(misses)
	for ; len(dst) > 0; dst = dst[min(len(dst), chunk):] {
		part := dst[:min(len(dst), chunk)]
		b.Kernel.Strips(b.Rand.Lanes(), part, t.edges, misses[:])
		// A mask of the words that are not zero saves a mispredicted branch for each.
		var busy uint64
		for i, word := range misses[:(len(part)+63)/64] {
			busy |= (word | -word) >> 63 << (i & 63)
		}
		for busy != 0 {
			i := bits.TrailingZeros64(busy) & 63
			word := misses[i]
			x, err := t.patch(b)
			if err != nil {
				return err
			}
			part[64*i+bits.TrailingZeros64(word)] = x
			word &= word - 1
			misses[i] = word
			busy ^= ^(word | -word) >> 63 << i
		}
	}
	return nil
}

// patch finishes a draw that has missed the strips. After a rejection the whole draw starts again: to try only
// the rest again would give it too much weight.
func (t *table) patch(b *engine.Block) (float64, error) {
	for range maxTrials {
		if x, ok, err := t.tryRest(b); ok || err != nil {
			return x, err
		}
		b.Counters.Proposals++
		word := b.Rand.Uint64()
		k := word & uint64(len(t.edges)-2)
		if x := t.edges[k] + float64(kernels.Uniform(word)*(t.edges[k+1]-t.edges[k])); !math.IsNaN(x) {
			return x, nil
		}
	}
	return 0, errStuck()
}

func errStuck() error {
	return &engine.Error{Cause: engine.ErrAcceptance, Detail: fmt.Sprintf("%d proposals in a row were rejected: the density must give the same value for the same x every time", maxTrials)}
}

// tryRest draws a point from the part of the table that is not strips, and reports whether it is under the density.
func (t *table) tryRest(b *engine.Block) (x float64, ok bool, err error) {
	k := int(kernels.Alias(t.parts, b.Rand.Uint64()))
	u, v := kernels.Uniform(b.Rand.Uint64()), kernels.Uniform(b.Rand.Uint64())
	if k < len(t.roofs) {
		// Two copies of the trapezoid make a box. A point in the upper one is turned into the lower.
		r := &t.roofs[k]
		depth := r.left + float64(u*(r.right-r.left)) - float64(v*(r.left+r.right))
		u = 0.5 + float64(math.Copysign(1, depth)*(u-0.5))
		x, depth = r.lo+float64(u*(r.hi-r.lo)), math.Abs(depth)
		if depth > r.sure {
			return x, true, nil
		}
		return t.testRoof(b, r, x, r.left+float64(u*(r.right-r.left))-depth)
	}
	if k -= len(t.roofs); k < len(t.spares) {
		p := &t.spares[k]
		x, upper := p.place(u, t.density.integer)
		if !p.holds(x, t.density) {
			return 0, false, nil
		}
		return t.test(b, p, x, upper+kernels.Log(v))
	}
	if k -= len(t.spares); k < len(t.poles) {
		return t.poles[k].place(u), true, nil
	}
	b.Counters.Proposals-- // only points under the hull count
	return 0, false, nil
}

func (t *table) testRoof(b *engine.Block, r *roof, x, height float64) (float64, bool, error) {
	if r.onStrip {
		height += t.area / (r.hi - r.lo)
	}
	i := int(r.piece)
	for i+1 < len(t.pieces) && x >= t.pieces[i+1].Lo {
		i++
	}
	p, logHeight := &t.pieces[i], t.logArea+kernels.Log(height)
	if logHeight > p.Upper.At(x) {
		b.Counters.Proposals--
		return 0, false, nil
	}
	if t.density.integer {
		x = math.Floor(x)
	}
	return t.test(b, p, x, logHeight)
}

// test reports whether a point of piece p lies under the density.
func (t *table) test(b *engine.Block, p *Piece, x, logHeight float64) (float64, bool, error) {
	if logHeight <= p.Lower.At(x) {
		return x, true, nil
	}
	h, err := t.density.at(b, x)
	if err == nil {
		err = t.density.check(p, x, h)
	}
	return x, logHeight <= h, err
}
