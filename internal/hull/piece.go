package hull

import (
	"math"

	"github.com/winnow/winnow/kernels"
)

// A Line passes through the point (X, Y).
type Line struct{ X, Y, Slope float64 }

// At returns the line's value at x.
func (l Line) At(x float64) float64 { return l.Y + float64(l.Slope*(x-l.X)) }

// NoSqueeze is the lower line of a piece that has none.
var NoSqueeze = Line{Y: math.Inf(-1)}

// A Piece bounds the log-density from Lo to Hi: Lower ≤ log f ≤ Upper. Lower.Y is -Inf where there is no squeeze.
// For integers it bounds log f(⌊x⌋), and Hi is left out.
type Piece struct {
	Lo, Hi       float64
	Upper, Lower Line
}

// Stepped turns lines that hold at the integers of a piece into lines that hold for the steps between them.
func (p Piece) Stepped() Piece {
	if p.Hi-p.Lo == 1 {
		return Piece{p.Lo, p.Hi, Line{X: p.Lo, Y: p.Upper.At(p.Lo)}, Line{X: p.Lo, Y: p.Lower.At(p.Lo)}}
	}
	p.Upper.Y += max(-p.Upper.Slope, 0)
	p.Lower.Y -= max(p.Lower.Slope, 0)
	return p
}

// Fall returns the line's highest value on [lo, hi], and how far it drops from there.
func (l Line) Fall(lo, hi float64) (top, drop float64) {
	switch {
	case l.Slope > 0:
		return l.At(hi), float64(l.Slope * (hi - lo))
	case l.Slope < 0:
		return l.At(lo), float64(l.Slope * (lo - hi))
	}
	return l.Y, 0
}

// BoxWidth returns the width of a box that is as high as exp(line) at its top, and has the same area over the
// given width. At its foot, exp(line) is foot times as high.
func (l Line) BoxWidth(width, foot float64) float64 {
	switch steep := math.Abs(l.Slope); {
	case steep == 0:
		return width
	case steep*width < SmallStep:
		return float64(width * Growth(-steep*width))
	default:
		return (1 - foot) / steep
	}
}

// SmallStep is the range of growth.
const SmallStep = 1.0 / 32

// Growth returns (exp(d)-1)/d for |d| < smallStep.
func Growth(d float64) float64 {
	d2 := float64(d * d)
	low := 1 + float64(d*0.5) + float64(d2*(1.0/6+float64(d*(1.0/24))))
	high := 1.0/120 + float64(d*(1.0/720)) + float64(d2*(1.0/5040+float64(d*(1.0/40320))))
	return low + float64(d2*d2*high)
}

// shape returns the line's highest value on [lo, hi], and its boxWidth.
func (l Line) shape(lo, hi float64) (top, width float64) {
	top, drop := l.Fall(lo, hi)
	return top, l.BoxWidth(hi-lo, kernels.Exp(-min(drop, 40)))
}

// LogArea returns the logarithm of the area under exp(line) from lo to hi.
func (l Line) LogArea(lo, hi float64) float64 {
	top, width := l.shape(lo, hi)
	return top + kernels.Log(width)
}

// Area returns the area under exp(line - scale) from lo to hi.
func (l Line) Area(lo, hi, scale float64) float64 {
	if math.IsInf(l.Y, -1) {
		return 0
	}
	top, width := l.shape(lo, hi)
	if rise := top - scale; math.Abs(rise) < 700 {
		return float64(kernels.Exp(rise) * width)
	}
	return kernels.Exp(top - scale + kernels.Log(width))
}

// Invert turns a uniform into a draw from exp(line) on [lo, hi], as a step from one of the ends.
func (l Line) Invert(lo, hi, u float64) (from, step float64) {
	from, step = lo, float64(u*(hi-lo))
	if drop := float64(math.Abs(l.Slope) * (hi - lo)); drop >= 0x1p-53 {
		// Measuring from the high end works for tails, and loses nothing in a piece that is nearly flat.
		switch {
		case drop < SmallStep:
			u = float64(u * float64(drop*Growth(-drop)))
		case drop < 40:
			u = float64(u * (1 - kernels.Exp(-drop)))
		}
		if step = kernels.Log1p(-u) / l.Slope; l.Slope > 0 {
			from = hi
		}
	}
	return from, step
}

// Place turns a uniform into a draw from exp(Upper) by inversion, and returns it with the hull's value there.
// An integer draw is rounded down. Rounding can push x out of the piece: ask holds.
func (p *Piece) Place(u float64, integer bool) (x, upper float64) {
	from, step := p.Upper.Invert(p.Lo, p.Hi, u)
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

// Holds reports whether x is a sample that the piece can give.
func (p *Piece) Holds(x float64, d *Density) bool {
	if d.Integer {
		return math.Floor(p.Lo) <= x && x < p.Hi && math.Abs(x) <= d.Limit()
	}
	return p.Lo <= x && x <= p.Hi && Finite(x)
}

// Finite reports whether x is neither infinite nor NaN.
func Finite(x float64) bool { return x-x == 0 }
