package boxes

import (
	"github.com/winnow/winnow/engine"
	"github.com/winnow/winnow/internal/formula/box"
	"github.com/winnow/winnow/kernels"
)

// A Probe is a proposal at which the density was evaluated.
type Probe struct {
	X, Y    box.Vector
	LogProb float64
	Chance  float64 // of passing
}

// Survey makes at least n proposals, and evaluates and checks them all, whether they are under the squeeze or not.
func (t *Table) Survey(b *engine.Block, n int, visit func(*Probe)) error {
	p := spareProposals.Get().(*proposals)
	defer spareProposals.Put(p)
	dim, s := t.frame.Dim, &p.tested
	var probe Probe
	for ; n > 0; n -= batch {
		if err := b.Err(); err != nil {
			return err
		}
		t.propose(b, p, batch)
		for i := range s.rows {
			s.rows[i] = int64(i)
		}
		if err := t.test(b, p, batch); err != nil {
			return err
		}
		for i, h := range s.h {
			probe = Probe{s.x.point(dim, i), p.y.point(dim, i), h, min(kernels.Exp(h-t.rows[p.at[i]+1]+p.depth[i]), 1)}
			visit(&probe)
		}
	}
	return nil
}
