package tree

import (
	"fmt"
	"math"
	"slices"

	"github.com/winnow/winnow/engine"
	"github.com/winnow/winnow/internal/formula/box"
	"github.com/winnow/winnow/kernels"
)

// Bounds end where float64 does: one ulp from a pole, and near the largest number. What lies further is left out,
// if the mass just before it shows that it is too little to matter.

const (
	rim      = 0x1p950 // the mass beyond this stands for the mass beyond boxes.Limit
	sliver   = 4       // the ulps next to a pole that may be left out
	band     = 0x1p10  // their mass is judged from two bands, each this much wider than the one before
	maxPoles = 64
)

// Unresolved gives the shares of the mass that float64 cannot treat exactly.
type Unresolved struct{ Pole, Beyond, Rounding float64 }

// Limits are the shares above which a target is refused.
var Limits = Unresolved{Pole: 1e-4, Beyond: 1e-6, Rounding: 1e-4}

// A pole is a value of coordinate j next to which the density has no bound.
type pole struct {
	j  int
	at float64
}

// dropSliver reports whether a cell without a roof is only a few ulps thick, and notes the pole if so.
func (t *tree) dropSliver(c *cell) bool {
	for j := 0; j < t.dim && math.IsInf(c.LogArea, 1); j++ {
		lo, hi := c.Ends(j)
		if hi-lo > sliver*spacing(lo) {
			continue
		}
		found := pole{j, lo}
		for _, mark := range t.landmarks[j] {
			if lo <= mark && mark <= hi {
				found.at = mark
			}
		}
		if !slices.ContainsFunc(t.poles, func(p pole) bool { return p.j == j && math.Abs(p.at-lo) <= 4*sliver*spacing(lo) }) {
			t.poles = append(t.poles, found)
		}
		return true
	}
	return false
}

// urgency is the logarithm of how much a cell needs splitting. What is left out on the rim and at poles is judged
// by the area next to it, so that must be known more closely than it takes to make a roof good.
func (t *tree) urgency(c *cell) float64 {
	gap := c.gap()
	urgency := max(gap, t.areaBeyond(c, rim)+12)
	for _, p := range t.poles {
		if c.Squeeze < 0.1 {
			urgency = max(urgency, min(gap, t.areaNear(c, p, 0, band*band))+4)
		}
	}
	return urgency
}

// areaNear returns the area under a cell's roof from near to far slivers away from a pole.
func (t *tree) areaNear(c *cell, p pole, near, far float64) float64 {
	unit := sliver * spacing(p.at)
	return t.areaAround(c, p.j, p.at, float64(near*unit), float64(far*unit))
}

// areaAround returns the area under a cell's roof where coordinate j is from near to far away from a value.
func (t *tree) areaAround(c *cell, j int, at, near, far float64) float64 {
	if lo, hi := c.Ends(j); !finite(c.LogArea) || lo >= at+far || hi <= at-far || lo >= at-near && hi <= at+near {
		return math.Inf(-1)
	}
	return logAdd(c.Within(t.dim, j, at-far, at-near).LogArea, c.Within(t.dim, j, at+near, at+far).LogArea)
}

// areaBeyond bounds the area under a cell's roof where some coordinate is larger than a size.
func (t *tree) areaBeyond(c *cell, size float64) float64 {
	area := math.Inf(-1)
	for j := range t.dim {
		if max(-t.frame.Min[j], t.frame.Max[j]) > size || t.frame.Moves(j) {
			area = logAdd(area, t.areaAround(c, j, 0, size, math.MaxFloat64))
		}
	}
	return area
}

// shareBeyond bounds the share of a mass that is on the rim.
func (t *tree) shareBeyond(mass float64) float64 {
	return kernels.Exp(logTotal(t.cells(), func(c *cell) float64 { return t.areaBeyond(c, rim) }) - mass)
}

// shareAtPoles estimates the share of the hull that the dropped slivers would have added, from how the area falls
// off towards each pole.
func (t *tree) shareAtPoles() (share float64, err error) {
	cells := t.cells()
	for _, p := range t.poles {
		within := func(near, far float64) float64 {
			return logTotal(cells, func(c *cell) float64 { return t.areaNear(c, p, near, far) })
		}
		last := within(1, band)
		part := kernels.Exp(last - t.upper)
		if part > 1e-3*Limits.Pole {
			ratio := kernels.Exp(last - within(band, band*band))
			if !(ratio < 0.85) {
				return 0, t.faultAtPole(engine.ErrDivergent, p, "the density has a pole here that is too strong to integrate: keep the support away from it")
			}
			part *= ratio / (1 - ratio)
		}
		if share += part; share > Limits.Pole {
			return 0, t.faultAtPole(engine.ErrUnresolved, p, fmt.Sprintf(
				"a share %.2g of the mass is closer to a pole than the next float64: sample the logarithm of the distance to the pole instead", min(share, 1)))
		}
	}
	return share, nil
}

func (t *tree) faultAtPole(cause error, p pole, detail string) error {
	y, most := t.frame.Centre, math.Inf(-1)
	for _, c := range t.cells() {
		if area := t.areaNear(c, p, 0, band); area > most {
			y, most = c.near, area
		}
	}
	y[p.j] = p.at
	return t.fault(cause, &y, detail)
}

func (t *tree) fault(cause error, y *box.Vector, detail string) error {
	x := t.frame.X(y)
	return &engine.Error{Cause: cause, X: x[:t.dim], Detail: detail}
}

// checkTails refuses a density whose mass does not fall from one octave to the next, far out along an axis or a
// diagonal. That finds most divergent integrals at once. The rest show as mass on the rim.
func (t *tree) checkTails() error {
	w := t.workers.Get().(*worker)
	defer t.workers.Put(w)
	for _, way := range directions(t.dim) {
		far, farVolume, ok := t.probe(&way, rim)
		if !ok {
			continue
		}
		least := w.encloser.Enclose(&far, &far.From).Min
		near, nearVolume, ok := t.probe(&way, 0x1p500)
		if !ok || math.IsInf(least, -1) {
			continue
		}
		if most := w.encloser.Enclose(&near, &near.From).Max; finite(most) && least+farVolume > most+nearVolume-1 || least > 1e300 {
			return t.fault(engine.ErrDivergent, &far.From, "the tail in this direction does not fall fast enough: correct the density, or bound the support")
		}
	}
	return nil
}

// probe returns a small box at a distance from the centre, and the part of its log-volume that grows with that.
func (t *tree) probe(way *box.Vector, distance float64) (b box.Box, logVolume float64, ok bool) {
	for j := range t.dim {
		b.From[j] = t.frame.Centre[j] + float64(way[j]*distance)
		if b.To[j] = b.From[j] + float64(t.frame.Scale[j]*0x1p-10); way[j] != 0 {
			b.To[j], logVolume = b.From[j]*(1+0x1p-10), logVolume+kernels.Log(distance)
		}
		if lo, hi := b.Ends(j); lo < t.span.From[j] || hi > t.span.To[j] {
			return b, 0, false
		}
	}
	return b, logVolume, true
}

// directions lists the axes, the diagonals between two of them, and the main diagonal, each both ways.
func directions(dim int) (ways []box.Vector) {
	for _, sign := range [...]float64{1, -1} {
		var all box.Vector
		for i := range dim {
			var way box.Vector
			way[i], all[i] = sign, sign
			ways = append(ways, way)
			for j := range i {
				for _, way[j] = range [...]float64{1, -1} {
					ways = append(ways, way)
				}
				way[j] = 0
			}
		}
		ways = append(ways, all)
	}
	return ways
}
