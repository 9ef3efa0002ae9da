// Package ars samples a one-dimensional density by adaptive rejection. It finds its own envelope, the hull, and
// once that is tight the cost of a sample hardly depends on the density.
//
// The hull comes from one of three sources, and [Sampler.Guarantee] says which:
//
//   - A formula (package formula) is bounded by interval arithmetic. It may have any shape, and no peak can be
//     missed: [engine.Proven].
//   - Any other target is taken to be log-concave, and that is checked at every evaluation: [engine.Assumed].
//   - With the option [Search], a Go function of any shape is scanned: [engine.Searched].
//
// Run a sampler with package engine, which calls the density from several goroutines unless it is given
// engine.Workers(1). For one draw from each of many densities, use [OneShot].
package ars

import (
	"errors"
	"sync/atomic"

	"github.com/winnow/winnow/engine"
	"github.com/winnow/winnow/internal/enclose"
)

// A Sampler draws from a density on the real line. Any number of engines can share it. It takes about 400 KiB
// once its hull is tight.
type Sampler struct{ sampler }

// A DiscreteSampler draws from a mass function on the integers within ±2⁵³. Any number of engines can share it.
type DiscreteSampler struct{ sampler }

type sampler struct {
	density    density
	unresolved Unresolved
	schedule   schedule

	// Work done outside any block, which an engine counts with its first.
	evaluations, rebuilds atomic.Uint64
}

func (s *sampler) count(b *engine.Block) {
	s.evaluations.Add(b.Counters.Evaluations)
	s.rebuilds.Add(b.Counters.Rebuilds)
}

// New returns a sampler for a density. It finds the mode and the scale itself. An error is an [*engine.Error].
func New(target Target, options ...Option) (*Sampler, error) {
	s := new(Sampler)
	if err := s.init(target, false, options); err != nil {
		return nil, err
	}
	return s, nil
}

// NewDiscrete is [New] for a mass function, which is evaluated only at integers.
func NewDiscrete(target Target, options ...Option) (*DiscreteSampler, error) {
	s := new(DiscreteSampler)
	if err := s.init(target, true, options); err != nil {
		return nil, err
	}
	return s, nil
}

func (s *sampler) init(target Target, integer bool, options []Option) error {
	c, err := configure(target, integer, options)
	if err != nil {
		return err
	}
	d := &s.density
	*d = density{logProb: target.LogProb, slope: c.slope, lo: c.lo, hi: c.hi, integer: integer}
	if t, ok := target.(interface{ Prob(float64) float64 }); ok {
		d.prob = t.Prob
	}
	var work engine.Block
	var hull *Hull
	switch bounds, ok := target.(enclose.Encloser); {
	case c.search:
		d.guarantee = engine.Searched
		hull, s.unresolved, err = search(&work, d, c.hints)
	case ok && !c.concave:
		d.guarantee = engine.Proven
		hull, s.unresolved, err = prove(&work, d, bounds)
	default:
		d.guarantee = engine.Assumed
		if err = s.assumeConcave(&work, c.hints); ok && errors.Is(err, engine.ErrNoMass) {
			err = s.assumeConcave(&work, locate(d, bounds))
		}
	}
	if err != nil {
		return err
	}
	if err := s.unresolved.check(c.limits); err != nil {
		return err
	}
	if hull != nil {
		s.schedule.built[lastStage].Store(&stage{table: newTable(work.Kernel, hull, maxSlots)})
		work.Counters.Rebuilds++
	}
	s.count(&work)
	return nil
}

func prove(b *engine.Block, d *density, bounds enclose.Encloser) (*Hull, Unresolved, error) {
	lo, hi := d.span()
	switch {
	case lo < 0 && hi > 0: // the width of one cell could overflow
		return subdivide(b, d, bounds, []float64{lo, 0, hi})
	case lo == hi:
		return subdivide(b, d, bounds, []float64{lo})
	}
	return subdivide(b, d, bounds, []float64{lo, hi})
}

func (s *sampler) assumeConcave(b *engine.Block, hints []float64) error {
	c := (&knowledge{density: &s.density}).borrow()
	defer workspaces.Put(c)
	if err := c.start(b, 1, hints...); err != nil {
		return err
	}
	if err := c.refine(b, roughGap); err != nil {
		return err
	}
	if err := c.probeTails(b); err != nil {
		return err
	}
	s.schedule.first, s.unresolved = c.keep(), c.unresolved()
	return nil
}

// Dim returns 1.
func (s *sampler) Dim() int { return 1 }

// Guarantee says what the hull rests on.
func (s *sampler) Guarantee() engine.Guarantee { return s.density.guarantee }

// Unresolved returns the shares of the mass that float64 cannot treat exactly.
func (s *sampler) Unresolved() Unresolved { return s.unresolved }

// Hull returns the final hull, which serves from sample 2²¹ on at the latest. If that is yet to be built, the
// density is evaluated a few hundred times, which can show that it is not log-concave.
func (s *sampler) Hull() (*Hull, error) {
	var work engine.Block
	t, err := s.schedule.table(&work, lastStage)
	s.count(&work)
	if err != nil {
		return nil, err
	}
	return t.Hull, nil
}

// FillBlock implements [engine.Sampler].
func (s *Sampler) FillBlock(b *engine.Block, dst []float64) error { return s.fill(b, dst) }

// Propose is FillBlock under the final hull, wherever the block starts. With a normalised LogProb beside it, it makes
// a proposal for package reject, which may ask for many values in one block.
func (s *Sampler) Propose(b *engine.Block, dst []float64) error { return s.propose(b, dst) }

// FillBlock implements [engine.Sampler].
func (s *DiscreteSampler) FillBlock(b *engine.Block, dst []int64) error {
	return integers(b, dst, s.fill)
}

// Propose is as [Sampler.Propose].
func (s *DiscreteSampler) Propose(b *engine.Block, dst []int64) error {
	return integers(b, dst, s.propose)
}

func (s *sampler) propose(b *engine.Block, dst []float64) error {
	t, err := s.schedule.table(b, lastStage)
	if err != nil {
		return err
	}
	return t.fill(b, dst)
}

func integers(b *engine.Block, dst []int64, fill func(*engine.Block, []float64) error) error {
	xs := b.Borrow(len(dst))
	defer b.Return(xs)
	if err := fill(b, xs); err != nil {
		return err
	}
	b.Kernel.Floor(xs, xs)
	for i, x := range xs {
		dst[i] = int64(x)
	}
	return nil
}

func (s *sampler) fill(b *engine.Block, dst []float64) error {
	if b.Start == 0 {
		b.Counters.Evaluations += s.evaluations.Load()
		b.Counters.Rebuilds += s.rebuilds.Load()
	}
	b.Counters.Acceptances += uint64(len(dst))
	if b.Start >= classicSamples || s.schedule.first == nil {
		t, err := s.schedule.tableFor(b)
		if err != nil {
			return err
		}
		return t.fill(b, dst)
	}
	c := s.schedule.first.borrow()
	defer workspaces.Put(c)
	c.rebuild(b.Kernel)
	for i := range dst {
		var err error
		if dst[i], err = c.draw(b, &b.Rand, false); err != nil {
			return err
		}
	}
	return nil
}
