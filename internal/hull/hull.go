// Package hull describes an envelope over a line: pieces that are straight in log space, and poles. Its folders
// build one, and package strip draws from one.
package hull

import (
	"fmt"
	"math"
	"slices"
	"sort"

	"github.com/winnow/winnow/engine"
	"github.com/winnow/winnow/kernels"
)

// A Hull is an envelope above a target and a squeeze below it, both straight in log space piece by piece. It never
// changes.
type Hull struct {
	Density *Density
	Pieces  []Piece
	Poles   []Pole
	LogArea float64
}

// New returns the hull of pieces that are in order, and of poles. There must be at least one of either.
func New(d *Density, pieces []Piece, poles []Pole) *Hull {
	logs := make([]float64, 0, len(pieces)+len(poles))
	for _, p := range pieces {
		logs = append(logs, p.Upper.LogArea(p.Lo, p.Hi))
	}
	for _, p := range poles {
		logs = append(logs, p.LogMass(p.Reach))
	}
	top, sum := slices.Max(logs), 0.0
	for _, l := range logs {
		sum += kernels.Exp(l - top)
	}
	return &Hull{d, pieces, poles, top + kernels.Log(sum)}
}

// At returns the logarithms of the squeeze and the envelope at x.
func (h *Hull) At(x float64) (lower, upper float64) {
	i := sort.Search(len(h.Pieces), func(i int) bool { return h.Pieces[i].Lo > x }) - 1
	if i < 0 || !h.Pieces[i].Holds(x, h.Density) {
		return math.Inf(-1), math.Inf(-1)
	}
	return h.Pieces[i].Lower.At(x), h.Pieces[i].Upper.At(x)
}

// LogMass returns the logarithm of the integral or sum of the density, by quadrature on the pieces. It evaluates
// the density a few thousand times, and is good to about eight digits if that is smooth.
func (h *Hull) LogMass() float64 {
	sum := 0.0
	for i := range h.Pieces {
		sum += h.mass(&h.Pieces[i])
	}
	for _, p := range h.Poles {
		sum += kernels.Exp(p.LogMass(p.Reach) - h.LogArea)
	}
	return h.LogArea + kernels.Log(sum)
}

// gaussLegendre holds the positive nodes of the 8-point rule on [-1, 1], each with its weight.
var gaussLegendre = [...][2]float64{
	{0.1834346424956498, 0.3626837833783620}, {0.5255324099163290, 0.3137066458778873},
	{0.7966664774136267, 0.2223810344533745}, {0.9602898564975363, 0.1012285362903763},
}

// mass returns a piece's part of the mass, in units of the hull's area.
func (h *Hull) mass(p *Piece) (sum float64) {
	d := h.Density
	ratio := func(x, log float64) float64 {
		if p.Holds(x, d) {
			if r := kernels.Exp(d.LogProb(x) - log); Finite(r) {
				return r
			}
		}
		return 0
	}
	area := p.Upper.Area(p.Lo, p.Hi, h.LogArea)
	switch {
	case area < 1e-20:
		return 0
	case d.Integer && p.Hi-p.Lo <= 64:
		for x := p.Lo; x < p.Hi; x++ {
			sum += ratio(x, h.LogArea)
		}
		return sum
	}
	// The mean ratio of density to envelope, under the envelope, is nearly constant and has no tail.
	for _, node := range gaussLegendre {
		for _, u := range [...]float64{(1 - node[0]) / 2, (1 + node[0]) / 2} {
			x, upper := p.Place(u, d.Integer)
			if d.Integer {
				upper = p.Upper.LogArea(x, x+1)
			}
			sum += float64(node[1] / 2 * ratio(x, upper))
		}
	}
	return float64(area * sum)
}

const (
	// LeastAcceptance is the share of a hull's area that the target must fill, or setup refuses it.
	LeastAcceptance = 1e-3
	// MaxTrials is out of reach for such a hull, unless the density has changed since.
	MaxTrials = 1 << 20
)

// ErrStuck reports that MaxTrials were not enough.
func ErrStuck() error {
	return &engine.Error{Cause: engine.ErrAcceptance, Detail: fmt.Sprintf("%d proposals in a row were rejected: the density must give the same value for the same x every time", MaxTrials)}
}
