package ars

import (
	"math"

	"github.com/winnow/winnow/kernels"
)

// A Line passes through the point (X, Y).
type Line struct{ X, Y, Slope float64 }

// At returns the line's value at x.
func (l Line) At(x float64) float64 { return l.Y + float64(l.Slope*(x-l.X)) }

var noSqueeze = Line{Y: math.Inf(-1)}

// A Piece bounds the log-density from Lo to Hi: Lower ≤ log f ≤ Upper. Lower.Y is -Inf where there is no squeeze.
// For integers it bounds log f(⌊x⌋), and Hi is left out.
type Piece struct {
	Lo, Hi       float64
	Upper, Lower Line
}

// stepped turns lines that hold at the integers of a piece into lines that hold for the steps between them.
func (p Piece) stepped() Piece {
	if p.Hi-p.Lo == 1 {
		return Piece{p.Lo, p.Hi, Line{X: p.Lo, Y: p.Upper.At(p.Lo)}, Line{X: p.Lo, Y: p.Lower.At(p.Lo)}}
	}
	p.Upper.Y += max(-p.Upper.Slope, 0)
	p.Lower.Y -= max(p.Lower.Slope, 0)
	return p
}

// shape returns the line's highest value on [lo, hi], and the width of a box of that height which has the same
// area as exp(line).
func (l Line) shape(lo, hi float64) (top, width float64) {
	steep := math.Abs(l.Slope)
	switch {
	case l.Slope > 0:
		top = l.At(hi)
	case l.Slope < 0:
		top = l.At(lo)
	default:
		return l.Y, hi - lo
	}
	switch drop := float64(steep * (hi - lo)); {
	case drop > 40:
		return top, 1 / steep
	case drop < 0x1p-53:
		return top, hi - lo
	default:
		return top, -kernels.Expm1(-drop) / steep
	}
}

// logArea returns the logarithm of the area under exp(line) from lo to hi.
func (l Line) logArea(lo, hi float64) float64 {
	top, width := l.shape(lo, hi)
	return top + kernels.Log(width)
}

// area returns the area under exp(line - scale) from lo to hi.
func (l Line) area(lo, hi, scale float64) float64 {
	if math.IsInf(l.Y, -1) {
		return 0
	}
	top, width := l.shape(lo, hi)
	if rise := top - scale; math.Abs(rise) < 700 {
		return float64(kernels.Exp(rise) * width)
	}
	return kernels.Exp(top - scale + kernels.Log(width))
}

// place turns a uniform into a draw from exp(Upper) by inversion, and returns it with the hull's value there.
// An integer draw is rounded down. Rounding can push x out of the piece: ask holds.
func (p *Piece) place(u float64, integer bool) (x, upper float64) {
	from, step := p.Lo, float64(u*(p.Hi-p.Lo))
	if drop := float64(math.Abs(p.Upper.Slope) * (p.Hi - p.Lo)); drop >= 0x1p-53 {
		// Measuring from the high end works for tails, and loses nothing in a piece that is nearly flat.
		if drop <= 40 {
			u *= -kernels.Expm1(-drop)
		}
		if step = kernels.Log1p(-u) / p.Upper.Slope; p.Upper.Slope > 0 {
			from = p.Hi
		}
	}
	if !integer {
		x = from + step
		return x, p.Upper.At(x)
	}
	// The whole parts are added apart, so that a large one cannot round the fraction away.
	whole := math.Floor(from)
	step += from - whole
	x = whole + math.Floor(step)
	return x, p.Upper.At(x) + float64(p.Upper.Slope*(step-math.Floor(step)))
}

// holds reports whether x is a sample that the piece can give.
func (p *Piece) holds(x float64, d *density) bool {
	if d.integer {
		return math.Floor(p.Lo) <= x && x < p.Hi && math.Abs(x) <= d.limit()
	}
	return p.Lo <= x && x <= p.Hi && finite(x)
}

// logAdd returns log(exp(a) + exp(b)).
func logAdd(a, b float64) float64 {
	top := max(a, b)
	if !finite(top) {
		return top
	}
	return top + kernels.Log1p(kernels.Exp(min(a, b)-top))
}
