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

// binary runs a released loop over the whole vectors of dst, and its compiled form over the rest.
func (k Kernel) binary(f func(dst, a, b []float64), rows func(k Kernel, dst, a, b []float64), dst, a, b []float64) {
	need(a, len(dst))
	need(b, len(dst))
	l, i := k.set(), 0
	for n := l.vectors(len(dst)); n > 0; n = l.vectors(len(dst) - i) {
		f(dst[i:i+n], a[i:], b[i:])
		i += n
	}
	if i < len(dst) {
		rows(k, dst[i:], a[i:], b[i:])
	}
}

// unary is binary for one input.
func (k Kernel) unary(f func(dst, x []float64), rows func(k Kernel, dst, x []float64), dst, x []float64) {
	need(x, len(dst))
	l, i := k.set(), 0
	for n := l.vectors(len(dst)); n > 0; n = l.vectors(len(dst) - i) {
		f(dst[i:i+n], x[i:])
		i += n
	}
	if i < len(dst) {
		rows(k, dst[i:], x[i:])
	}
}

// partial is unary for a loop that refuses some vectors.
func (k Kernel) partial(f func(dst, x []float64) int, rows func(k Kernel, dst, x []float64), dst, x []float64) {
	need(x, len(dst))
	for l, i, stop := k.set(), 0, 0; i < len(dst); i = stop {
		stop = len(dst)
		if n := l.vectors(len(dst) - i); n > 0 {
			i += f(dst[i:i+n], x[i:])
			stop = min(i+l.width, stop)
		}
		rows(k, dst[i:stop], x[i:])
	}
}

// need is the bounds check that assembly lacks.
func need[T float64 | uint64](s []T, n int) {
	if len(s) < n {
		panic(lane.TooShort)
	}
}
