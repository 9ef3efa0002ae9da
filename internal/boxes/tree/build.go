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
	"github.com/winnow/winnow/kernels"
)

const (
	// maxWork bounds the time of setup to a few seconds, and maxCells its memory.
	maxWork  = 80 << 20
	maxCells = 1 << 18

	goodGap         = 0.005 // a hull is finished when its planes are this close, on average
	goodAcceptance  = 0.5   // or when it has enough cells, and this share of proposals pass
	fairAcceptance  = 0.01
	leastAcceptance = 1e-4
)

// A Hull is the finished work.
type Hull struct {
	*boxes.Table
	Lower, Upper float64 // bounds on the logarithm of the integral
	Acceptance   float64 // an estimate
	Unresolved   Unresolved
}

// A builder holds the trees in the race, the best first.
type builder struct {
	ctx     context.Context
	workers int
	code    *family.Compiled
	finder  *frames.Finder

	trees  []*tree
	tried  []*box.Frame
	level  float64 // about the logarithm of the target's mass
	height float64 // of the highest peak that was climbed
	work   int
}

// Build returns the hull over a formula with no parameters, for a support from lo to hi.
func Build(ctx context.Context, code *family.Compiled, lo, hi []float64, workers int) (*Hull, error) {
	b, err := newBuilder(ctx, code, lo, hi, workers)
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

func newBuilder(ctx context.Context, code *family.Compiled, lo, hi []float64, workers int) (*builder, error) {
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
	b := &builder{ctx: ctx, workers: workers, code: code, level: math.Inf(-1), height: math.Inf(-1)}
	b.finder = &frames.Finder{Plain: plain, Shape: encloser.Shape, Budget: min(1<<14, 1<<21/program.Cost()), LogProb: func(x *box.Vector) float64 {
		if ctx.Err() != nil {
			return math.NaN()
		}
		return code.LogProb(x[:plain.Dim])
	}}
	if x, ok := b.finder.Start(); ok {
		return b, b.climbFrom(x)
	}
	return b, b.enter(plain)
}

// climbFrom enters the frames of the peak above x.
func (b *builder) climbFrom(x box.Vector) error {
	x = b.finder.Climb(x)
	b.height = max(b.height, b.finder.LogProb(&x))
	return b.enter(b.finder.AtPeak(&x)...)
}

// enter starts a tree in each frame.
func (b *builder) enter(candidates ...*box.Frame) error {
	for _, frame := range candidates {
		if slices.ContainsFunc(b.tried, func(f *box.Frame) bool { return *f == *frame }) {
			continue
		}
		b.tried, b.level = append(b.tried, frame), max(b.level, b.finder.LogMass(frame))
		t := newTree(box.Compile(b.code.Steps(), frame), frame)
		if err := t.checkTails(); err != nil {
			return err
		}
		if err := b.plant(t, t.orthants(t.span)); err != nil {
			return err
		}
	}
	return nil
}

func (b *builder) plant(t *tree, first []box.Box) error {
	err := t.plant(b.ctx, b.workers, first)
	b.trees, b.work = append(b.trees, t), b.work+t.work
	return err
}

// grow lets a tree catch up to so much work, unless it is good before that.
func (b *builder) grow(t *tree, work int) error {
	for {
		before := t.work
		if t.level = b.level; !finite(t.level) {
			t.level = -1e300 // no mass has been seen, so every roof is loose
		}
		err := t.grow(b.ctx, b.workers, min(work, before+maxWork-b.work), t.size()+t.size()/4+64)
		b.work, b.level = b.work+t.work-before, max(b.level, t.lower)
		if err != nil || t.work >= work || b.work >= maxWork || t.isDone() || b.isGood(t, kernels.Exp(t.lower-t.upper)) {
			return err
		}
	}
}

// isGood reports whether a tree with that acceptance is worth no more work. The longer setup has taken, the less
// is asked for.
func (b *builder) isGood(t *tree, acceptance float64) bool {
	enough, patience := 1<<min(8+2*t.dim, 15), maxWork>>max(0, 9-2*t.dim)
	wanted := goodAcceptance
	if b.work > patience {
		wanted = 10 * fairAcceptance
	}
	good := t.lower-t.upper > -goodGap || t.size() >= enough && acceptance > wanted
	return good && t.shareBeyond(b.level) < Limits.Beyond/16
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
		if err != nil || s.acceptance >= goodAcceptance || b.isGood(best, s.acceptance) || math.IsInf(best.upper, -1) || b.work > maxWork/3 {
			return err
		}
		keep := max(2, 4-round/2)
		if s.acceptance >= fairAcceptance {
			b.level, keep = best.upper+kernels.Log(s.acceptance), 1
			for keep < len(b.trees) && b.trees[keep].upper < best.upper+1 {
				keep++
			}
		}
		if b.trees = b.trees[:min(keep, len(b.trees))]; keep == 1 && round >= 2 {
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
	switch {
	case s.moments.Size() >= float64(4*b.finder.Plain.Dim) && (round < 2 || s.acceptance < fairAcceptance):
		return b.enter(b.finder.AtMean(&s.moments)...)
	case s.height > b.height+1:
		return b.climbFrom(s.highest)
	}
	return nil
}

// refine grows the winner until it is good, or the budget is spent.
func (b *builder) refine(t *tree) error {
	b.trees = []*tree{t}
	for b.work < maxWork && !t.isDone() {
		acceptance := kernels.Exp(t.lower - t.upper)
		if acceptance < goodAcceptance && t.upper < b.level+30 {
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
