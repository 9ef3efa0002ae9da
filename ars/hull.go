package ars

import "github.com/winnow/winnow/internal/hull"

// A Line passes through the point (X, Y).
type Line struct{ X, Y, Slope float64 }

// At returns the line's value at x.
func (l Line) At(x float64) float64 { return hull.Line(l).At(x) }

// A Piece bounds the log-density from Lo to Hi: Lower ≤ log f ≤ Upper. Lower.Y is -Inf where there is no squeeze.
// For integers it bounds log f(⌊x⌋), and Hi is left out.
type Piece struct {
	Lo, Hi       float64
	Upper, Lower Line
}

// A Hull is an envelope above a target and a squeeze below it, both straight in log space piece by piece. It never
// changes.
type Hull struct{ hull hull.Hull }

// Pieces returns a copy of the pieces, from left to right. Where there is none the density is zero, or a pole is
// at most 256 ulps away.
func (h *Hull) Pieces() []Piece {
	pieces := make([]Piece, len(h.hull.Pieces))
	for i, p := range h.hull.Pieces {
		pieces[i] = Piece{p.Lo, p.Hi, Line(p.Upper), Line(p.Lower)}
	}
	return pieces
}

// At returns the logarithms of the squeeze and the envelope at x.
func (h *Hull) At(x float64) (lower, upper float64) { return h.hull.At(x) }

// LogArea returns the logarithm of the area under the envelope.
func (h *Hull) LogArea() float64 { return h.hull.LogArea }

// LogMass returns the logarithm of the integral or sum of the density, by quadrature on the pieces. It evaluates
// the density a few thousand times, and is good to about eight digits if that is smooth.
func (h *Hull) LogMass() float64 { return h.hull.LogMass() }

// Unresolved gives the shares of a target's mass that float64 cannot treat exactly. They are zero or tiny for
// all but extreme densities.
type Unresolved struct {
	// Pole is the mass within one ulp of a pole. It is drawn from a power law fitted next to the pole.
	Pole float64
	// Beyond is the mass beyond the largest float64, or beyond ±2⁵³ for integers. It is left out.
	Beyond float64
	// Rounding is the mass that may be misplaced because the log-density has too few correct digits, or
	// changes too much from one float64 to the next.
	Rounding float64
}
