package kernels

import "github.com/winnow/winnow/internal/lane"

// released holds the AVX-512 loops that were written before the compiler of lane functions, and have passed on real
// CPUs. Other kernels have none, and a width of 0. Each takes a whole number of vectors, and a compiled loop does the rest.
type released struct {
	width int

	add, sub, mul, div, min, max func(dst, a, b []float64)
	abs, sqrt, floor, exp        func(dst, x []float64)
	affine                       func(dst, x []float64, scale, shift float64)
	// These stop before the first vector that holds an unusual argument, and return its index.
	log, sin, cos, tan func(dst, x []float64) int

	// These take the address of a Lanes, a type that the generator does not know.
	words    func(s *uint64, dst []uint64)
	uniforms func(s *uint64, dst []float64)
	alias    func(s *uint64, dst []int64, table []uint64)
	strips   func(s *uint64, dst, edges []float64, misses []uint64)
	accept   func(dst, ys, us, fs []float64, scale, limit float64) (n int, ok bool)
}

// vectors returns how many of n elements the next call of a released loop should take.
func (l *released) vectors(n int) int { return min(n, lane.MaxCall) & -l.width }

// binary runs f over the whole vectors of dst, and returns the rest of each slice.
func (l *released) binary(f func(dst, a, b []float64), dst, a, b []float64) (_, _, _ []float64) {
	need(a, len(dst))
	need(b, len(dst))
	for n := l.vectors(len(dst)); n > 0; n = l.vectors(len(dst)) {
		f(dst[:n], a, b)
		dst, a, b = dst[n:], a[n:], b[n:]
	}
	return dst, a, b
}

// unary is binary for one input.
func (l *released) unary(f func(dst, x []float64), dst, x []float64) (_, _ []float64) {
	need(x, len(dst))
	for n := l.vectors(len(dst)); n > 0; n = l.vectors(len(dst)) {
		f(dst[:n], x)
		dst, x = dst[n:], x[n:]
	}
	return dst, x
}

// partial is unary for a loop that refuses some vectors, which go to its definition.
func (l *released) partial(f func(dst, x []float64) int, definition func(float64) float64, dst, x []float64) (_, _ []float64) {
	need(x, len(dst))
	for n := l.vectors(len(dst)); n > 0; n = l.vectors(len(dst)) {
		i := f(dst[:n], x)
		for stop := min(i+l.width, n); i < stop; i++ {
			dst[i] = definition(x[i])
		}
		dst, x = dst[i:], x[i:]
	}
	return dst, x
}

// need is the bounds check that assembly lacks.
func need[T float64 | uint64](s []T, n int) {
	if len(s) < n {
		panic(lane.TooShort)
	}
}
