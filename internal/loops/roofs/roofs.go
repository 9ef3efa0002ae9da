// Package roofs holds the loops that draw points under planes over boxes, and test them.
package roofs

import (
	"math"

	"github.com/winnow/winnow/kernels"
)

// slack is how far a density may stray outside its bounds before that is looked into.
const slack = 1e-9

// PlaceOne draws one coordinate from a truncated exponential, by inversion. It is highest at from, and falls by a factor
// e in the signed length scale. The box holds the share -held of an untruncated one. The roof starts as the
// logarithm of the density at the highest corner, and is lowered to that at the point.
//
//lane:batch Place
func PlaceOne(u, from, scale, held, roof float64) (y, lowered float64) {
	w := math.FMA(u, held, 1)
	// The second term restores what w rounded away. That matters only near 1, where 2-w will do for 1/w.
	drop := math.FMA(math.FMA(u, held, 1-w), 2-w, kernels.Log(w))
	return math.FMA(-drop, scale, from), roof + drop
}

// above says whether a point at the share u of the roof's height is above the squeeze.
//
//lane:batch Above
func above(u, squeeze float64) (open bool) { return u >= squeeze }

// turn takes a point of the unit cube, at a height under 1, to a point under the plane 1 + Σ rise·(t - ½). One that
// is above the plane is turned about the cube's centre. It is open if it is above the squeeze's share of the plane.
// A piece's row in tilts has that share and the three rises.
//
//lane:batch Turn3
func turn(u0, u1, u2, height float64, piece int64, tilts []float64) (t0, t1, t2, turned, roof float64, open bool) {
	at := piece << 2
	roof = math.FMA(tilts[at+3], u2-0.5, math.FMA(tilts[at+2], u1-0.5, math.FMA(tilts[at+1], u0-0.5, 1)))
	if height > roof {
		u0, u1, u2, height, roof = 1-u0, 1-u1, 1-u2, 2-height, 2-roof
	}
	return u0, u1, u2, height, roof, height >= tilts[at]*roof
}

// turnInSquare is turn in two dimensions.
//
//lane:batch Turn2
func turnInSquare(u0, u1, height float64, piece int64, tilts []float64) (t0, t1, turned, roof float64, open bool) {
	t0, t1, _, turned, roof, open = turn(u0, u1, 0.5, height, piece, tilts)
	return t0, t1, turned, roof, open
}

// stretch2 takes a point of the unit square into a piece's sheared brick. A row has each coordinate's corner and width.
//
//lane:batch Stretch2 same=xy,yx
func stretch2(t0, t1 float64, piece int64, bricks []float64, xy, yx float64) (x, y float64) {
	at := piece << 2
	u, v := float64(bricks[at+1]*t0), float64(bricks[at+3]*t1)
	return bricks[at] + math.FMA(xy, v, u), bricks[at+2] + math.FMA(yx, u, v)
}

// stretch3 is stretch2 in three dimensions.
//
//lane:batch Stretch3 same=xy,xz,yx,yz,zx,zy
func stretch3(t0, t1, t2 float64, piece int64, bricks []float64, xy, xz, yx, yz, zx, zy float64) (x, y, z float64) {
	at := piece<<2 + piece<<1
	u, v, w := float64(bricks[at+1]*t0), float64(bricks[at+3]*t1), float64(bricks[at+5]*t2)
	x = bricks[at] + math.FMA(xy, v, math.FMA(xz, w, u))
	y = bricks[at+2] + math.FMA(yx, u, math.FMA(yz, w, v))
	z = bricks[at+4] + math.FMA(zx, u, math.FMA(zy, v, w))
	return x, y, z
}

// decide says whether a point is above the log-density h, and whether h is NaN or not between floor and roof.
// Those two and the point's height are multiples of exp(unit).
//
//lane:batch Decide
func decide(height, h, unit, floor, roof float64) (rejected, odd bool) {
	f := kernels.Exp(h - unit)
	return !(height < f), !(f <= roof*(1+slack) && f >= floor*(1-slack))
}

// confine moves a coordinate into its bounds, and adds to a mark if it had to.
//
//lane:batch Confine same=lo,hi
func confine(x float64, marked bool, lo, hi float64) (inside float64, outside bool) {
	inside = min(max(x, lo), hi)
	return inside, marked || inside != x
}
