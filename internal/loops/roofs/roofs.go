// Package roofs holds the loops that draw points under planes over boxes, and test them.
package roofs

import (
	"math"

	"github.com/winnow/winnow/kernels"
)

// slack is how far a density may stray outside its bounds before that is looked into.
const slack = 1e-9

// place draws one coordinate from a truncated exponential, by inversion. From index at, the table has the end
// where the density is highest, the signed length in which it falls by a factor e, and minus the share of an
// untruncated exponential that the box holds. The depth adds up how far the log-density is below its top.
//
//lane:batch Place
func place(u, depth float64, at int64, table []float64) (y, deeper float64) {
	drop := kernels.Log1p(float64(u * table[at+2]))
	return math.FMA(-drop, table[at+1], table[at]), depth - drop
}

// locate finds a piece's row in the table, and says whether a point at the share u of the roof's height needs a
// test. A row starts with the share under which none does.
//
//lane:batch Locate same=stride
func locate(piece int64, u float64, table []float64, stride int64) (at int64, open bool) {
	at = int64(uint64(piece) & math.MaxUint32 * (uint64(stride) & math.MaxUint32))
	return at, u >= table[at]
}

// decide says whether a point at the share u of the roof's height is above the log-density h, and whether h is NaN
// or outside its bounds. A row's second value is the top of the roof.
//
//lane:batch Decide
func decide(u, h, depth float64, at int64, table []float64) (rejected, odd bool) {
	ratio := kernels.Exp(h - table[at+1] + depth)
	return !(u < ratio), !(ratio <= 1+slack && ratio >= table[at]*(1-slack))
}
