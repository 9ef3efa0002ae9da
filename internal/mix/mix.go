// Package mix fills a block from several samplers, choosing one for each row, independently. Every sampler still
// draws all its rows in one batch.
package mix

import (
	"math"
	"math/bits"
	"slices"

	"github.com/winnow/winnow/engine"
	"github.com/winnow/winnow/internal/alias"
	"github.com/winnow/winnow/internal/loops"
	"github.com/winnow/winnow/internal/loops/choice"
	"github.com/winnow/winnow/kernels"
)

// A Fill fills dst with a multiple of 16 rows from part i.
type Fill[T engine.Value] func(i int, b *engine.Block, dst []T) error

// A Plan says how to choose among parts. While one part outweighs all that are left, it fills every row, and those
// of the others are written over its own: that moves fewer than half of them. The remaining parts are dealt.
type Plan struct {
	layers  []layer
	rest    []int
	columns []uint64 // the alias table of rest
}

type layer struct {
	part    int
	covered uint64 // the probability that a row is written over, out of 2⁶⁴
}

// New takes positive weights.
func New(weights []float64) *Plan {
	p, weights := new(Plan), slices.Clone(weights)
	for i := range weights {
		p.rest = append(p.rest, i)
	}
	shares := make([]uint64, len(weights))
	for len(weights) > 1 && len(p.layers) < maxLayers {
		alias.Shares(shares, weights)
		i := slices.Index(weights, slices.Max(weights))
		// The margin lets in two equal weights, whatever the rounding.
		if shares[i] < alias.Whole/2-alias.Whole/64 {
			break
		}
		p.layers = append(p.layers, layer{p.rest[i], 2 * (alias.Whole - shares[i])})
		p.rest, weights = slices.Delete(p.rest, i, i+1), slices.Delete(weights, i, i+1)
	}
	p.columns = alias.New(weights)
	return p
}

// maxLayers keeps setup linear. Hardly a row gets further down.
const maxLayers = 16

// Draw fills dst with rows of dim values.
func Draw[T engine.Value](p *Plan, b *engine.Block, dst []T, dim int, fill Fill[T]) error {
	return drawer[T]{p, b, dim, fill}.layer(0, dst)
}

type drawer[T engine.Value] struct {
	*Plan
	b    *engine.Block
	dim  int
	fill Fill[T]
}

func roundUp(rows int) int { return (rows + kernels.LaneCount - 1) & -kernels.LaneCount }

func (d drawer[T]) layer(depth int, dst []T) error {
	if depth == len(d.layers) {
		return d.deal(dst)
	}
	if err := d.fill(d.layers[depth].part, d.b, dst); err != nil {
		return err
	}
	rows := len(dst) / d.dim
	maskMemory := d.b.Borrow((rows + 63) / 64)
	defer d.b.Return(maskMemory)
	mask := loops.View[uint64](maskMemory)
	flip(d.b, mask, rows, d.layers[depth].covered)
	return Cover(d.b, dst, mask, d.dim, func(others []T) error { return d.layer(depth+1, others) })
}

// Cover writes over the rows of dst that the mask marks, with rows that fill draws.
func Cover[T engine.Value](b *engine.Block, dst []T, mask []uint64, dim int, fill func(others []T) error) error {
	n := 0
	for _, word := range mask {
		n += bits.OnesCount64(word)
	}
	if n == 0 {
		return nil
	}
	memory := b.Borrow(roundUp(n) * dim)
	defer b.Return(memory)
	others := loops.View[T](memory)
	if err := fill(others); err != nil {
		return err
	}
	cover(dst, others, mask, dim)
	return nil
}

// planes is how many bits of a probability are compared for all rows at once.
const planes = 10

// flip sets each of so many bits with a probability out of 2⁶⁴. Each row compares
// a uniform of its own with the probability, bit by bit from the top; one word holds the next bit of 64 rows.
func flip(b *engine.Block, mask []uint64, rows int, probability uint64) {
	n := len(mask)
	memory := b.Borrow(n + roundUp(planes*n))
	defer b.Return(memory)
	open, words := loops.View[uint64](memory[:n]), loops.View[uint64](memory[n:])
	b.Kernel.Words(b.Rand.Lanes(), words)
	clear(mask)
	loops.Fill(b.Kernel, open, math.MaxUint64)
	open[n-1] >>= 64*n - rows
	for i := range planes {
		choice.Compare(b.Kernel, mask, open, mask, open, words[i*n:], -(probability >> (63 - i) & 1))
	}
	for i, tied := range open {
		for ; tied != 0; tied &= tied - 1 {
			if b.Rand.Uint64() < probability<<planes {
				mask[i] |= tied & -tied
			}
		}
	}
}

// cover writes the rows of src, in turn, over the rows of dst that the mask marks.
func cover[T engine.Value](dst, src []T, mask []uint64, dim int) {
	for i, word := range mask {
		rows, next := dst[64*i*dim:], 0
		if dim == 1 {
			for ; word != 0; word, next = word&(word-1), next+1 {
				rows[bits.TrailingZeros64(word)] = src[next]
			}
		}
		for ; word != 0; word, next = word&(word-1), next+dim {
			move(rows[bits.TrailingZeros64(word)*dim:], src[next:next+dim])
		}
		src = src[next:]
	}
}

// move is copy, without its call for a point in the plane.
func move[T engine.Value](dst, row []T) {
	if len(row) == 2 {
		dst[0], dst[1] = row[0], row[1]
	} else {
		copy(dst, row)
	}
}
