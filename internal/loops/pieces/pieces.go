// Package pieces holds the loops over the pieces of a hull, which they read as one table of numbers.
package pieces

import (
	"math"
	"unsafe"

	"github.com/winnow/winnow/internal/hull"
	"github.com/winnow/winnow/kernels"
)

// A piece takes 1<<shift numbers of a table, in the order of its fields.
const shift = 3

// Table returns the memory of pieces as numbers.
func Table(pieces []hull.Piece) []float64 {
	return unsafe.Slice((*float64)(unsafe.Pointer(unsafe.SliceData(pieces))), len(pieces)<<shift)
}

func pieceAt(t []float64, i int64) hull.Piece {
	at := i << shift
	return hull.Piece{
		Lo: t[at], Hi: t[at+1],
		Upper: hull.Line{X: t[at+2], Y: t[at+3], Slope: t[at+4]},
		Lower: hull.Line{X: t[at+5], Y: t[at+6], Slope: t[at+7]},
	}
}

// area is that under exp(line - top). It is infinite for a line that bounds nothing.
func area(l hull.Line, lo, hi, top float64) float64 {
	if l.Y < -math.MaxFloat64 {
		return 0
	}
	highest, drop := l.Fall(lo, hi)
	rise := highest - top
	// Exp is slow where it overflows, as it does for every tail that is still open.
	if !(rise < 710 && drop >= 0 && hull.Finite(l.Slope)) {
		return math.Inf(1)
	}
	a := float64(kernels.Exp(rise) * l.BoxWidth(hi-lo, kernels.Exp(-drop)))
	if !(a >= 0) {
		return math.Inf(1)
	}
	return a
}

//lane:batch Areas row=i same=top vectors=1
func areas(i int64, table []float64, top float64) (upper, lower float64) {
	p := pieceAt(table, i)
	return area(p.Upper, p.Lo, p.Hi, top), area(p.Lower, p.Lo, p.Hi, top)
}

// squeezed turns two uniforms into a point under piece i of a density on the reals, and reports whether it is under the
// squeeze too.
//
//lane:batch Squeezed vectors=1
func squeezed(i int64, u, v float64, table []float64) (x float64, sure bool) {
	p := pieceAt(table, i)
	from, step := p.Upper.Invert(p.Lo, p.Hi, u)
	x = from + step
	return x, p.Lo <= x && x <= p.Hi && hull.Finite(x) && p.Upper.At(x)+kernels.Log(v) <= p.Lower.At(x)
}
