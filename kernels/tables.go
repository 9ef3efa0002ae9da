package kernels

import "math"

// Strips draws from a table of 2ᵇ strips, b ≤ 12, which has 2ᵇ+1 edges. The low bits of a word pick a
// strip and its top 52 bits a place in it:
//
//	k := word % 2ᵇ
//	dst[i] = math.FMA(Uniform(word), edges[k+1]-edges[k], edges[k])
//
// A NaN edge makes misses of the slots on both its sides. Bit i%64 of misses[i/64] is set if dst[i] is NaN,
// and is cleared otherwise.
func (k Kernel) Strips(s *Lanes, dst, edges []float64, misses []uint64) {
	l, mask := k.loops(), tableMask(len(edges)-1, 1<<12)
	need(misses, (len(dst)+63)/64)
	clear(misses[:(len(dst)+63)/64])
	for at := 0; at < len(dst); at += l.rounds(len(dst) - at) {
		if part := dst[at:][:l.rounds(len(dst)-at)]; l.width > 0 {
			l.strips(&s.A[0], part, edges, misses[at/64:])
		} else {
			lookUpStrips(part, wordsIn(s, part), edges, mask, misses[at/64:])
		}
	}
}

func lookUpStrips(dst []float64, words []uint64, edges []float64, mask uint64, misses []uint64) {
	dst = dst[:len(words)]
	for i, w := range words {
		left, right := edges[w&mask], edges[w&mask+1]
		x := math.FMA(Uniform(w), right-left, left)
		dst[i] = x
		if x != x {
			misses[i>>6] |= 1 << (i & 63)
		}
	}
}

// Alias sets dst[i] = Alias(table, word).
func (k Kernel) Alias(s *Lanes, dst []int64, table []uint64) {
	l := k.loops()
	tableMask(len(table), math.MaxInt)
	for ; len(dst) > 0; dst = dst[l.rounds(len(dst)):] {
		if part := dst[:l.rounds(len(dst))]; l.width > 0 {
			l.alias(&s.A[0], part, table)
		} else {
			for i, w := range wordsIn(s, part) {
				part[i] = Alias(table, w)
			}
		}
	}
}

// Alias draws from an alias table of 2ᵇ columns, each a threshold of 63-b bits above an alias of b bits.
// The low bits of the word pick a column. The result is its number if the top 63-b bits of the word are
// below its threshold, and its alias otherwise.
func Alias(table []uint64, word uint64) int64 {
	mask := uint64(len(table) - 1)
	k := word & mask
	column := table[k]
	keep := uint64(int64((word>>1|mask)-column) >> 63) // no branch: it could not be predicted
	return int64(k&keep | column&mask&^keep)
}

func tableMask(size, limit int) uint64 {
	if size < 1 || size > limit || size&(size-1) != 0 {
		panic("kernels: table size is not a power of two within the limit")
	}
	return uint64(size - 1)
}
