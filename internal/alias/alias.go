// Package alias builds the alias tables that the kernels draw from (Vose 1991).
//
// It works in integers, so that the columns add up exactly and an outcome of weight zero gets nothing.
package alias

import (
	"math/bits"
	"slices"
)

// Whole is the sum of all shares.
const Whole = 1 << 63

// Shares sets dst to each weight's part of Whole. The weights are finite, not negative and not all zero.
func Shares(dst []uint64, weights []float64) {
	// Dividing by the largest keeps the sum in range, and compensating keeps it accurate for any length.
	top := slices.Max(weights)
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
func New(weights []float64) []uint64 {
	b := bits.Len(uint(len(weights) - 1))
	table, column := make([]uint64, 1<<b), uint64(Whole)>>b
	Shares(table, weights)

	// The columns that are short stack up from the front of work, the others from its back.
	work := make([]int32, len(table))
	short, tall := 0, len(work)
	for i, share := range table {
		if share < column {
			work[short] = int32(i)
			short++
		} else {
			tall--
			work[tall] = int32(i)
		}
	}
	for short > 0 {
		taker, giver := work[short-1], work[tall]
		table[giver] -= column - table[taker]
		table[taker] = table[taker]<<b | uint64(giver)
		if table[giver] < column {
			work[short-1] = giver
			tall++
		} else {
			short--
		}
	}
	for _, full := range work[tall:] {
		table[full] = uint64(full)
	}
	return table
}
