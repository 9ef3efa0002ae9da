package kernels

import (
	"math"
	"math/bits"
	"unsafe"
)

// Strips draws from a table of 2ᵇ strips, b ≤ 12, which has 2ᵇ+1 edges. The low bits of a word pick a
// strip and its top 52 bits a place in it:
//
//	k := word % 2ᵇ
//	dst[i] = edges[k] + float64(Uniform(word)*(edges[k+1]-edges[k]))
//
// A NaN edge makes misses of the slots on both its sides. Bit i%64 of misses[i/64] is set if dst[i] is NaN,
// and is cleared otherwise.
func (k Kernel) Strips(s *Lanes, dst, edges []float64, misses []uint64) {
	l := k.loops()
	checkTable(len(edges)-1, 1<<12)
	need(misses, (len(dst)+63)/64)
	clear(misses[:(len(dst)+63)/64])
	for at := 0; at < len(dst); at += l.rounds(len(dst) - at) {
		if part := dst[at:][:l.rounds(len(dst)-at)]; l.width > 0 {
			l.strips(&s.A[0], part, edges, misses[at/64:])
		} else {
			s.strips(part, edges, misses[at/64:])
		}
	}
}

// strips works lane by lane, so that a generator stays in registers.
func (s *Lanes) strips(dst, edges []float64, misses []uint64) {
	first, mask := unsafe.Pointer(&edges[0]), uint64(len(edges)-2)
	for lane := range LaneCount {
		var missed bool
		s.A[lane], s.B[lane], s.C[lane], missed = stripsLane(s.A[lane], s.B[lane], s.C[lane], s.Counter, dst[lane:], first, mask)
		for i := lane; missed && i < len(dst); i += LaneCount {
			if math.IsNaN(dst[i]) {
				misses[i>>6] |= 1 << (i & 63)
			}
		}
	}
	s.Counter += uint64(len(dst) / LaneCount)
}

// stripsLane sets every 16th element. It reports whether one may be NaN. The edges come as a pointer so that all
// arguments fit in registers; the mask keeps the loads in bounds.
//
//go:noinline
func stripsLane(a, b, c, counter uint64, dst []float64, edges unsafe.Pointer, mask uint64) (_, _, _ uint64, missed bool) {
	sum := 0.0
	for i := uint(0); i < uint(len(dst)); i += LaneCount {
		w := a + b + counter
		a, b, c, counter = b^b>>11, c*9, bits.RotateLeft64(c, 24)+w, counter+1
		u := Uniform(w)
		pair := (*[2]float64)(unsafe.Add(edges, 8*(w&mask)))
		x := pair[0] + float64(u*(pair[1]-pair[0]))
		dst[i] = x
		sum += x
	}
	return a, b, c, math.IsNaN(sum)
}

// Alias sets dst[i] = Alias(table, word).
func (k Kernel) Alias(s *Lanes, dst []int64, table []uint64) {
	l := k.loops()
	checkTable(len(table), math.MaxInt32)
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

// Alias draws from an alias table of 2ᵇ columns, b ≤ 30, each a threshold of 63-b bits above an alias of b bits.
// The low bits of the word pick a column. The result is its number if the top 63-b bits of the word are
// below its threshold, and its alias otherwise.
func Alias(table []uint64, word uint64) int64 {
	mask := uint64(len(table) - 1)
	k := word & mask
	column := table[k]
	keep := uint64(int64((word>>1|mask)-column) >> 63) // no branch: it could not be predicted
	return int64(k&keep | column&mask&^keep)
}

func checkTable(size, limit int) {
	if size < 1 || size > limit || size&(size-1) != 0 {
		panic("kernels: table size is not a power of two within the limit")
	}
}
