package engine

import "math/bits"

// Block sizes are part of the stream version. They are 32, 32, 64, 128 and so on, so that a few samples
// cost little, up to the size at which seeding no longer shows and a block still fits in the L2 cache.
const (
	firstRows   = 32
	leastRows   = 16
	blockValues = 8192
)

// layout cuts the samples into blocks.
type layout struct {
	dim         int
	first, full int // base-2 logarithms of the rows in the first block and in a full one
}

func newLayout(dim int) layout {
	full := bits.Len(uint(max(blockValues/dim, leastRows))) - 1
	return layout{dim: dim, first: min(bits.Len(firstRows)-1, full), full: full}
}

// start returns the index of a block's first sample.
func (l layout) start(block uint64) uint64 {
	switch growing := uint64(l.full - l.first); {
	case block == 0:
		return 0
	case block <= growing:
		return 1 << (l.first + int(block) - 1)
	default:
		return (block - growing) << l.full
	}
}

// blockOf returns the block that holds a sample.
func (l layout) blockOf(index uint64) uint64 {
	if index>>l.full == 0 {
		return uint64(bits.Len64(index >> l.first))
	}
	return index>>l.full + uint64(l.full-l.first)
}

// values returns the length of a slice for the samples from one index up to another.
func (l layout) values(from, to uint64) int { return int(to-from) * l.dim }
