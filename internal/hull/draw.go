package hull

import (
	"github.com/winnow/winnow/engine"
	"github.com/winnow/winnow/kernels"
)

// Draw returns one sample. It looks through all the pieces, which beats building a table only for a few draws.
func (h *Hull) Draw(b *engine.Block) (float64, error) {
	for range MaxTrials {
		b.Counters.Proposals++
		p, pole := h.pick(b.Rand.Float64())
		if pole != nil {
			return pole.Place(b.Rand.Float64()), nil
		}
		if p == nil {
			continue
		}
		x, upper := p.Place(b.Rand.Float64(), h.Density.Integer)
		if !p.Holds(x, h.Density) {
			continue
		}
		height := upper + kernels.Log(b.Rand.Float64())
		if height <= p.Lower.At(x) {
			return x, nil
		}
		if value, err := h.Density.AtChecked(b, p, x); err != nil || height <= value {
			return x, err
		}
	}
	return 0, ErrStuck()
}

// pick returns the piece or the pole at a share of the hull's area. By rounding there may be neither.
func (h *Hull) pick(share float64) (*Piece, *Pole) {
	for i := range h.Pieces {
		p := &h.Pieces[i]
		if share -= p.Upper.Area(p.Lo, p.Hi, h.LogArea); share < 0 {
			return p, nil
		}
	}
	for i := range h.Poles {
		p := &h.Poles[i]
		if share -= kernels.Exp(p.LogMass(p.Reach) - h.LogArea); share < 0 {
			return nil, p
		}
	}
	return nil, nil
}
