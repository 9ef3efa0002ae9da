package boxes

import (
	"fmt"
	"math"
	"sync"

	"github.com/winnow/winnow/engine"
	"github.com/winnow/winnow/internal/formula/box"
	"github.com/winnow/winnow/internal/loops"
	"github.com/winnow/winnow/internal/loops/roofs"
	"github.com/winnow/winnow/kernels"
)

const (
	// batch is the most proposals that are made at once. It is part of the stream version.
	batch = 256
	// maxTrials is out of reach for a hull that passed its setup, unless the density has changed since.
	maxTrials = 1 << 24
)

// columns holds a batch of points: coordinate j of point i is at j·batch + i.
type columns [box.MaxDim * batch]float64

func (c *columns) of(j, n int) []float64 { return c[j*batch:][:n] }

func (c *columns) point(dim, i int) (v box.Vector) {
	for j := range dim {
		v[j] = c[j*batch+i]
	}
	return v
}

// proposals is a batch of points under the hull.
type proposals struct {
	y, x   columns
	at     [batch]int64   // where each one's piece starts in the table
	height [batch]float64 // as a share of the roof
	depth  [batch]float64 // of the roof below its top
	open   [batch]bool    // above the squeeze

	tested tested
	spare  columns // rows, where the output has no room for a whole batch
}

// tested holds the proposals at which the density is evaluated.
type tested struct {
	rows, at         [batch]int64
	x                columns
	views            [box.MaxDim][]float64
	height, depth, h [batch]float64
	outside          [batch]bool
	rejected, odd    [batch]bool
}

var spareProposals = sync.Pool{New: func() any { return new(proposals) }}

// Fill fills dst with samples, row by row.
func (t *Table) Fill(b *engine.Block, dst []float64) error {
	p := spareProposals.Get().(*proposals)
	defer spareProposals.Put(p)
	dim, barren := t.frame.Dim, 0
	for len(dst) > 0 {
		if err := b.Err(); err != nil {
			return err
		}
		// Batches grow while they yield nothing.
		n := min(batch, (len(dst)/dim+barren+kernels.LaneCount-1)&-kernels.LaneCount)
		out := p.spare[:n*dim]
		if len(dst) >= len(out) {
			out = dst[:n*dim]
		}
		kept, err := t.try(b, p, out)
		if err != nil {
			return err
		}
		b.Counters.Acceptances += uint64(kept)
		if len(dst) < len(out) {
			kept = copy(dst, out[:kept*dim]) / dim
		}
		if dst, barren = dst[kept*dim:], barren+n; kept > 0 {
			barren = 0
		}
		if barren > maxTrials {
			return &engine.Error{Cause: engine.ErrAcceptance, Detail: fmt.Sprintf("%d proposals in a row were rejected: the density must give the same value at the same point every time", maxTrials)}
		}
	}
	return nil
}

// try makes a proposal for each row of out, and leaves those that pass at its front.
func (t *Table) try(b *engine.Block, p *proposals, out []float64) (kept int, err error) {
	dim := t.frame.Dim
	n := len(out) / dim
	b.Counters.Proposals += uint64(n)
	t.propose(b, p, n)
	loops.Interleave(out, p.x[:], batch, dim)
	open := loops.Where(b.Kernel, p.tested.rows[:], p.open[:n])
	if open == 0 {
		return n, nil
	}
	if err := t.test(b, p, open); err != nil {
		return 0, err
	}
	// The last row takes the place of one that failed. The order of independent samples does not matter.
	failed := p.tested.rows[:loops.Pack(b.Kernel, p.tested.rows[:], p.tested.rows[:], p.tested.rejected[:open])]
	for i := len(failed) - 1; i >= 0; i-- {
		n--
		hole := out[int(failed[i])*dim:][:dim]
		for j, v := range out[n*dim:][:dim] {
			hole[j] = v
		}
	}
	return n, nil
}

// propose draws n points, a multiple of 16.
func (t *Table) propose(b *engine.Block, p *proposals, n int) {
	k, lanes, f := b.Kernel, b.Rand.Lanes(), t.frame
	at, depth := p.at[:n], p.depth[:n]
	k.Alias(lanes, at, t.choice)
	k.Uniforms(lanes, p.height[:n])
	roofs.Locate(k, at, p.open[:n], at, p.height[:n], t.rows, int64(t.stride))
	clear(depth)
	for j := range f.Dim {
		y := p.y.of(j, n)
		k.Uniforms(lanes, y)
		roofs.Place(k, y, depth, y, depth, at, t.rows[rowHead+3*j:])
	}
	for j := range f.Dim {
		x := p.x.of(j, n)
		if !f.Moves(j) {
			copy(x, p.y.of(j, n))
			continue
		}
		loops.Fill(k, x, f.Shift[j])
		for i, shear := range f.Shear[j][:f.Dim] {
			if shear != 0 {
				loops.Axpy(k, x, shear, p.y.of(i, n))
			}
		}
		k.Add(x, x, p.y.of(j, n))
	}
}

// test decides the proposals that the first n of p.tested.rows name.
func (t *Table) test(b *engine.Block, p *proposals, n int) error {
	if err := t.evaluate(b, p, n); err != nil {
		return err
	}
	k, s := b.Kernel, &p.tested
	loops.Gather(k, s.at[:n], p.at[:], s.rows[:n])
	loops.Gather(k, s.height[:n], p.height[:], s.rows[:n])
	loops.Gather(k, s.depth[:n], p.depth[:], s.rows[:n])
	roofs.Decide(k, s.rejected[:n], s.odd[:n], s.height[:n], s.h[:n], s.depth[:n], s.at[:n], t.rows)
	if !loops.Any(s.odd[:n]) {
		return nil
	}
	for i, odd := range s.odd[:n] {
		if !odd || s.outside[i] {
			continue
		}
		x, y := s.x.point(t.frame.Dim, i), p.y.point(t.frame.Dim, int(s.rows[i]))
		roof := t.rows[s.at[i]+1] - s.depth[i]
		h, err := t.target.Dispute(&x, &y, s.h[i], roof+kernels.Log(t.rows[s.at[i]]), roof)
		if err != nil {
			return err
		}
		s.h[i], s.rejected[i] = h, !(s.height[i] < kernels.Exp(h-roof))
	}
	return nil
}

// evaluate finds the log-density of the proposals that test decides. Only a coordinate that the frame moves can
// be outside the support.
func (t *Table) evaluate(b *engine.Block, p *proposals, n int) error {
	s, f := &p.tested, t.frame
	clear(s.outside[:n])
	for j := range f.Dim {
		x := s.x.of(j, n)
		s.views[j] = x
		loops.Gather(b.Kernel, x, p.x.of(j, batch), s.rows[:n])
		if f.Moves(j) && f.Bounded(j) {
			for i, v := range x {
				x[i] = min(max(v, f.Min[j]), f.Max[j])
				s.outside[i] = s.outside[i] || x[i] != v
			}
		}
	}
	b.Counters.Evaluations += uint64(n)
	if err := t.target.LogProbs(b, s.h[:n], s.views[:f.Dim]); err != nil {
		return err
	}
	for i, outside := range s.outside[:n] {
		if outside {
			s.h[i] = math.Inf(-1)
		}
	}
	return nil
}
