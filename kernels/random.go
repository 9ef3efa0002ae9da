package kernels

import (
	"math"
	"math/bits"
	"unsafe"
)

// LaneCount is the number of generators that run side by side, whatever the vector width.
const LaneCount = 16

// Lanes is the state of 16 SFC64 generators, which share their counter. Package rng seeds it and
// specifies its output. The loops that take Lanes draw one word for each element of dst, lane by lane,
// and panic unless len(dst) is a multiple of LaneCount.
type Lanes struct {
	A, B, C [LaneCount]uint64
	Counter uint64
}

// Words fills dst with random words.
func (k Kernel) Words(s *Lanes, dst []uint64) {
	l := k.loops()
	for ; len(dst) > 0; dst = dst[l.rounds(len(dst)):] {
		if part := dst[:l.rounds(len(dst))]; l.width > 0 {
			l.words(&s.A[0], part)
		} else {
			s.words(part)
		}
	}
}

// Uniforms sets dst[i] = Uniform(word).
func (k Kernel) Uniforms(s *Lanes, dst []float64) {
	l := k.loops()
	for ; len(dst) > 0; dst = dst[l.rounds(len(dst)):] {
		if part := dst[:l.rounds(len(dst))]; l.width > 0 {
			l.uniforms(&s.A[0], part)
		} else {
			for i, w := range wordsIn(s, part) {
				part[i] = Uniform(w)
			}
		}
	}
}

// Uniform maps the top 52 bits j of a word to (j+½)/2⁵², which lies strictly between 0 and 1.
func Uniform(word uint64) float64 {
	return math.Float64frombits(word>>12|oneBits) - (1 - 0x1p-53)
}

// rounds returns how many of n words to draw at once. Go draws in a pass of its own, which must stay in L1.
func (l *loops) rounds(n int) int {
	if n%LaneCount != 0 {
		panic("kernels: length is not a multiple of LaneCount")
	}
	if l.width == 0 {
		return min(n, 512)
	}
	return min(n, maxCall)
}

// words works lane by lane, so that a generator stays in registers.
func (s *Lanes) words(dst []uint64) {
	for lane := range LaneCount {
		s.A[lane], s.B[lane], s.C[lane] = wordsLane(s.A[lane], s.B[lane], s.C[lane], s.Counter, dst[lane:])
	}
	s.Counter += uint64(len(dst) / LaneCount)
}

// wordsLane sets every 16th element.
//
//go:noinline
func wordsLane(a, b, c, counter uint64, dst []uint64) (_, _, _ uint64) {
	for i := uint(0); i < uint(len(dst)); i += LaneCount {
		w := a + b + counter
		a, b, c, counter = b^b>>11, c*9, bits.RotateLeft64(c, 24)+w, counter+1
		dst[i] = w
	}
	return a, b, c
}

// wordsIn draws words into the memory of dst, for a loop that replaces each by its result.
func wordsIn[T float64 | int64](s *Lanes, dst []T) []uint64 {
	words := unsafe.Slice((*uint64)(unsafe.Pointer(unsafe.SliceData(dst))), len(dst))
	s.words(words)
	return words
}
