// Package alias builds the alias tables that the kernels draw from (Vose 1991).
//
// It works in integers, so that the columns add up exactly and an outcome of weight zero gets nothing.
package alias

import (
	"math/bits"
	"slices"

	"github.com/winnow/winnow/internal/loops"
)

// Whole is the sum of all shares.
const Whole = 1 << 63

// Largest returns the largest weight. It is several times quicker than slices.Max, which looks out for NaN.
func Largest(weights []float64) (top float64) {
	for _, w := range weights {
		if w > top {
			top = w
		}
	}
	return top
}

// Shares sets dst to each weight's part of Whole. The weights are finite, not negative and not all zero.
func Shares(dst []uint64, weights []float64) {
	// Dividing by the largest keeps the sum in range, and compensating keeps it accurate for any length.
	top := Largest(weights)
	var sum, lost float64
	for _, w := range weights {
		term := w/top - lost
		next := sum + term
		sum, lost = next, (next-sum)-term
	}
	left, largest := uint64(Whole), 0
	for i, w := range weights {
		// The factor just below one makes sure that rounding leaves something over rather than too little.
		dst[i] = uint64(w / top * (Whole * (1 - 0x1p-50) / sum))
		left -= dst[i]
		if w == top {
			largest = i
		}
	}
	dst[largest] += left
}

// New returns the table for [kernels.Alias]. The weights are as for [Shares], and fewer than 2³¹.
func New(weights []float64) []uint64 { return build(make([]uint64, size(len(weights))), weights) }

func size(weights int) int { return 1 << bits.Len(uint(weights-1)) }

// Room returns an empty slice to which n weights can be appended for [InPlace].
func Room(n int) []float64 { return make([]float64, 0, size(n)) }

// InPlace is [New] in the memory of weights from [Room]. For a long table, fresh memory costs as much as the work.
func InPlace(weights []float64) []uint64 {
	return build(loops.View[uint64](weights[:size(len(weights))]), weights)
}

// build takes a table that is zero beyond the weights.
func build(table []uint64, weights []float64) []uint64 {
	b := bits.Len(uint(len(weights) - 1))
	column := uint64(Whole) >> b
	Shares(table, weights)

	// Short columns are topped up from tall ones, both taken from the last down. A bit for each tells which it was
	// at the start, since a finished column holds something else.
	tall := make([]uint64, (len(table)+63)/64)
	for i, share := range table {
		tall[i/64] |= (column - 1 - share) >> 63 << (i % 64)
	}
	givers := cursor{tall, len(tall), 0}
	giver := givers.next()
	for i, word := range slices.Backward(tall) {
		for short := ^word & (1<<min(len(table), 64) - 1); short != 0; {
			bit := bits.Len64(short) - 1
			short &^= 1 << bit
			// A giver that has become short takes next.
			for taker := 64*i + bit; ; taker, giver = giver, givers.next() {
				table[giver] -= column - table[taker]
				table[taker] = table[taker]<<b | uint64(giver)
				if table[giver] >= column {
					break
				}
			}
		}
	}
	for ; giver >= 0; giver = givers.next() {
		table[giver] = uint64(giver)
	}
	return table
}

// A cursor goes through the set bits of words, from the last down.
type cursor struct {
	words []uint64
	at    int
	left  uint64 // of words[at]
}

// next returns the number of the next bit, or -1.
func (c *cursor) next() int {
	for c.left == 0 {
		if c.at--; c.at < 0 {
			return -1
		}
		c.left = c.words[c.at]
	}
	bit := bits.Len64(c.left) - 1
	c.left &^= 1 << bit
	return 64*c.at + bit
}
