// Package tree builds a proven hull of boxes over a formula in several variables.
//
// Cells cover the whole support, and the one with the widest gap between its planes is split next. Which
// coordinates and which first cells suit a density cannot be told beforehand, so a few trees race for a short
// while, and the one with the least area goes on.
//
// Budgets are counts of work, never times, so the hull is the same on every machine and for any number of workers.
// All of it is part of the stream version.
package tree

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/winnow/winnow/internal/boxes"
	"github.com/winnow/winnow/internal/boxes/frames"
	"github.com/winnow/winnow/internal/fault"
	"github.com/winnow/winnow/internal/formula/box"
	"github.com/winnow/winnow/internal/formula/family"
	"github.com/winnow/winnow/internal/hull"
	"github.com/winnow/winnow/kernels"
)

const (
	// maxWork bounds the time of setup to a few seconds, and maxCells its memory.
	maxWork  = 80 << 20
	maxCells = 1 << 17

	goodGap = 0.005 // a hull is finished when its planes are this close, on average

	// These are shares of the proposals that pass.
	fineAcceptance  = 0.75 // will do if setup has been long
	goodAcceptance  = 0.5  // will do if the cells are many
	fairAcceptance  = 0.01 // shows that the frame suits
	leastAcceptance = 1e-4
)

// noLevel stands for the logarithm of the mass while none has been seen. It makes every roof loose.
const noLevel = -1e300

// A Hull is the finished work.
type Hull struct {
	*boxes.Table
	Lower, Upper float64 // bounds on the logarithm of the integral
	Acceptance   float64 // an estimate
	Unresolved   hull.Unresolved
}

// A builder holds the trees in the race, the best first.
type builder struct {
	ctx     context.Context
	workers int
	code    *family.Compiled
	plain   *box.Program
	finder  *frames.Finder
	cost    int // of one value of the formula, at worst
	budget  int

	trees  []*tree
	tried  []*box.Frame
	level  float64    // about the logarithm of the target's mass
	peak   box.Vector // the last that was climbed
	height float64    // of the highest
	work   int
}

// Build returns the hull over a formula with no parameters, for a support from lo to hi. It may take that share of
// the budget.
func Build(ctx context.Context, code *family.Compiled, lo, hi []float64, workers int, share float64) (*Hull, error) {
	b, err := newBuilder(ctx, code, lo, hi)
	if err != nil {
		return nil, err
	}
	b.workers, b.budget = workers, int(share*maxWork)
	if x, ok := b.finder.Start(); ok {
		err = b.climbFrom(x)
	} else {
		err = b.enter(true, b.finder.Plain)
	}
	if err != nil {
		return nil, err
	}
	if err := b.race(); err != nil {
		return nil, err
	}
	if err := b.refine(b.trees[0]); err != nil {
		return nil, err
	}
	return b.finish(b.trees[0])
}

func newBuilder(ctx context.Context, code *family.Compiled, lo, hi []float64) (*builder, error) {
	least, most := box.Compile(code.Steps(), box.Plain(lo, hi)).Support()
	for j := range lo {
		if least[j], most[j] = max(least[j], lo[j]), min(most[j], hi[j]); !(least[j] < most[j]) {
			return nil, fault.NoMass("throughout the support")
		}
		if least[j] >= rim || most[j] <= -rim {
			return nil, fault.Invalid("the support lies beyond ±1e286: scale the variables down")
		}
	}
	plain := box.Plain(least[:len(lo)], most[:len(lo)])
	program := box.Compile(code.Steps(), plain)
	encloser := program.NewEncloser()
	b := &builder{ctx: ctx, code: code, plain: program, level: math.Inf(-1), height: math.Inf(-1)}
	b.cost = max(program.Cost(), 2*len(code.Steps().List))
	b.finder = &frames.Finder{Plain: plain, Shape: encloser.Shape, Budget: min(1<<14, 1<<21/b.cost), LogProb: func(x *box.Vector) float64 {
		if ctx.Err() != nil {
			return math.NaN()
		}
		return code.LogProb(x[:plain.Dim])
	}}
	return b, nil
}

// climbFrom enters the frames of the peak above x.
func (b *builder) climbFrom(x box.Vector) error {
	x = b.finder.Climb(x)
	b.peak, b.height = x, max(b.height, b.finder.LogProb(&x))
	return b.enter(true, b.finder.AtPeak(&x)...)
}

// enter starts a tree in each frame. Only from a peak can it be told whether the tails fall.
func (b *builder) enter(atPeak bool, candidates ...*box.Frame) error {
	for _, frame := range candidates {
		if slices.ContainsFunc(b.tried, func(f *box.Frame) bool { return *f == *frame }) {
			continue
		}
		t := newTree(box.Compile(b.code.Steps(), frame), frame)
		mass := t.guessMass()
		if b.tried = append(b.tried, frame); len(b.trees) > 0 && finite(mass) && mass < b.level-50 {
			continue // a high point, but far from the mass
		}
		b.level = max(b.level, mass)
		if atPeak {
			if err := t.checkTails(); err != nil {
				return err
			}
		}
		if err := b.plant(t, t.orthants(t.span)); err != nil {
			return err
		}
	}
	return nil
}

func (b *builder) plant(t *tree, first []box.Box) error {
	t.level = max(b.level, noLevel)
	err := t.plant(b.ctx, b.workers, first)
	b.trees, b.work = append(b.trees, t), b.work+t.work
	return err
}

// grow lets a tree catch up to so much work, unless it is good before that.
func (b *builder) grow(t *tree, work int) error {
	for {
		before := t.work
		t.level = max(b.level, noLevel)
		err := t.grow(b.ctx, b.workers, min(work, before+b.budget-b.work), t.size()+t.size()/4+64)
		b.work, b.level = b.work+t.work-before, min(max(b.level, t.lower), t.upper)
		if err == nil && t.overflows {
			err = t.errBeyond()
		}
		if err != nil || t.work >= work || b.work >= b.budget || t.isDone() || b.isGood(t, kernels.Exp(t.lower-t.upper)) {
			return err
		}
	}
}

// isGood reports whether a tree with that acceptance is worth no more work. The longer setup has taken, the less
// is asked for.
func (b *builder) isGood(t *tree, acceptance float64) bool {
	enough, patience, wanted := 1<<min(8+2*t.dim, 15), maxWork/2, goodAcceptance
	if t.dim <= 2 {
		patience = maxWork / 32
	}
	if b.work > patience {
		wanted = 10 * fairAcceptance
	}
	good := t.lower-t.upper > -goodGap || t.size() >= enough && acceptance > wanted || b.work > maxWork/3 && acceptance > fineAcceptance
	// If most of the mass is proven to be in doubt, more cells will not clear it.
	return good && (t.share(t.doubt, b.level) < 0.01 || t.lower > t.upper-0.1 && t.share(t.doubt, b.level) > 1 && t.size() >= enough)
}

// race grows the trees side by side, and enters further ones while the best is poor. It leaves the winner first.
func (b *builder) race() error {
	dim := b.finder.Plain.Dim
	for work, round := min(b.trees[0].cost*dim<<(dim/2+7), maxWork/128), 0; ; work, round = 2*work, round+1 {
		for _, t := range b.trees {
			if err := b.grow(t, work); err != nil {
				return err
			}
		}
		slices.SortStableFunc(b.trees, func(s, t *tree) int { return cmp.Compare(s.upper, t.upper) })
		best := b.trees[0]
		s, err := b.survey(best, 1024)
		if err != nil || s.acceptance >= goodAcceptance || b.isGood(best, s.acceptance) || math.IsInf(best.upper, -1) || b.work > b.budget/4 || work > b.budget {
			return err
		}
		// The areas of loose hulls say little, and a frame along creases tends to pay late.
		rank, fair := 0, s.acceptance >= fairAcceptance
		b.trees = slices.DeleteFunc(b.trees, func(t *tree) bool {
			rank++
			return rank > 1 && fair && !(t.upper < best.upper+1) || rank > max(2, 4-round/2) && (fair || !t.creased)
		})
		if len(b.trees) == 1 && round >= 2 {
			return nil
		}
		if err := b.reinforce(s, round); err != nil {
			return err
		}
	}
}

// reinforce enters the trees that a survey of the best one suggests.
func (b *builder) reinforce(s *survey, round int) error {
	if s.acceptance < fairAcceptance {
		for _, t := range slices.Clone(b.trees[:min(2, len(b.trees))]) {
			if !t.shelled && round < 3 {
				twin := newTree(t.program, t.frame)
				t.shelled, twin.shelled = true, true
				if err := b.plant(twin, twin.shells()); err != nil {
					return err
				}
			}
		}
	}
	if creases := b.plain.Creases(); len(creases) > 0 && finite(b.height) {
		frame := b.finder.AlongCreases(&b.peak, creases)
		if err := b.enter(true, frame); err != nil {
			return err
		}
		if last := b.trees[len(b.trees)-1]; last.frame == frame && round == 0 {
			last.creased = true
		}
	}
	switch {
	case s.moments.Size() >= float64(4*b.finder.Plain.Dim) && (round < 2 || s.acceptance < fairAcceptance):
		return b.enter(false, b.finder.AtMean(&s.moments)...)
	case s.height > b.height+1:
		return b.climbFrom(s.highest)
	}
	return nil
}

// refine grows the winner until it is good, or the budget is spent.
func (b *builder) refine(t *tree) error {
	b.trees = []*tree{t}
	for b.work < b.budget && !t.isDone() && (finite(max(b.level, b.height)) || b.work < b.budget/3) {
		acceptance := kernels.Exp(t.lower - t.upper)
		if acceptance < fineAcceptance && t.upper < b.level+30 {
			s, err := b.survey(t, 1024)
			if err != nil {
				return err
			}
			acceptance = s.acceptance
		}
		if b.isGood(t, acceptance) {
			break
		}
		if err := b.grow(t, t.work+t.work/2+1); err != nil {
			return err
		}
	}
	return nil
}
