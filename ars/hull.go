package ars

import (
	"math"
	"slices"
	"sort"

	"github.com/winnow/winnow/kernels"
)

// A Hull is an envelope above a target and a squeeze below it, both straight in log space piece by piece. It never
// changes.
type Hull struct {
	density *density
	pieces  []Piece
	poles   []pole
	logArea float64
}

func newHull(d *density, pieces []Piece, poles []pole) *Hull {
	logs := make([]float64, 0, len(pieces)+len(poles))
	for _, p := range pieces {
		logs = append(logs, p.Upper.logArea(p.Lo, p.Hi))
	}
	for _, p := range poles {
		logs = append(logs, p.logMass(p.reach))
	}
	top, sum := slices.Max(logs), 0.0
	for _, l := range logs {
		sum += kernels.Exp(l - top)
	}
	return &Hull{d, pieces, poles, top + kernels.Log(sum)}
}

// Pieces returns a copy of the pieces, from left to right. Where there is none the density is zero, or a pole is
// at most 256 ulps away.
func (h *Hull) Pieces() []Piece { return slices.Clone(h.pieces) }

// At returns the logarithms of the squeeze and the envelope at x.
func (h *Hull) At(x float64) (lower, upper float64) {
	i := sort.Search(len(h.pieces), func(i int) bool { return h.pieces[i].Lo > x }) - 1
	if i < 0 || !h.pieces[i].holds(x, h.density) {
		return math.Inf(-1), math.Inf(-1)
	}
	return h.pieces[i].Lower.At(x), h.pieces[i].Upper.At(x)
}

// LogArea returns the logarithm of the area under the envelope.
func (h *Hull) LogArea() float64 { return h.logArea }

// LogMass returns the logarithm of the integral or sum of the density, by quadrature on the pieces. It evaluates
// the density a few thousand times, and is good to about eight digits if that is smooth.
func (h *Hull) LogMass() float64 {
	sum := 0.0
	for i := range h.pieces {
		sum += h.mass(&h.pieces[i])
	}
	for _, p := range h.poles {
		sum += kernels.Exp(p.logMass(p.reach) - h.logArea)
	}
	return h.logArea + kernels.Log(sum)
}

// gaussLegendre holds the positive nodes of the 8-point rule on [-1, 1], each with its weight.
var gaussLegendre = [...][2]float64{
	{0.1834346424956498, 0.3626837833783620}, {0.5255324099163290, 0.3137066458778873},
	{0.7966664774136267, 0.2223810344533745}, {0.9602898564975363, 0.1012285362903763},
}

// mass returns a piece's part of the mass, in units of the hull's area.
func (h *Hull) mass(p *Piece) (sum float64) {
	d := h.density
	ratio := func(x, log float64) float64 {
		if p.holds(x, d) {
			if r := kernels.Exp(d.logProb(x) - log); finite(r) {
				return r
			}
		}
		return 0
	}
	area := p.Upper.area(p.Lo, p.Hi, h.logArea)
	switch {
	case area < 1e-20:
		return 0
	case d.integer && p.Hi-p.Lo <= 64:
		for x := p.Lo; x < p.Hi; x++ {
			sum += ratio(x, h.logArea)
		}
		return sum
	}
	// The mean ratio of density to envelope, under the envelope, is nearly constant and has no tail.
	for _, node := range gaussLegendre {
		for _, u := range [...]float64{(1 - node[0]) / 2, (1 + node[0]) / 2} {
			x, upper := p.place(u, d.integer)
			if d.integer {
				upper = p.Upper.logArea(x, x+1)
			}
			sum += float64(node[1] / 2 * ratio(x, upper))
		}
	}
	return float64(area * sum)
}
