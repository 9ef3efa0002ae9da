package concave

import (
	"math"
	"slices"

	"github.com/winnow/winnow/engine"
	"github.com/winnow/winnow/internal/fault"
	"github.com/winnow/winnow/internal/hull"
	"github.com/winnow/winnow/kernels"
)

// roughGap is the gap, as refine takes it, at which the mode and the scale count as found.
const roughGap = 1

// These bound the search for a hull. Crossing the whole range of float64 takes about 2000 rounds.
const maxPoints, maxRounds = 4096, 4096

// A cut is a point that would close a gap between hull and squeeze.
type cut struct{ x, gap float64 }

// refine adds points where the hull is furthest from the squeeze, until no gap between two points has more than
// the given share of the squeeze's area. The same steps find the mode: a tail that does not fall has an infinite gap.
// The pieces must be up to date, and are so afterwards.
func (c *learner) refine(b *engine.Block, share float64) error {
	for round := 0; ; round++ {
		// Steps, unlike curves, close in slowly, so ask for less as the points multiply.
		least := float64(share * max(1, float64(len(c.points))/256) * c.squeeze)
		widest := c.findCuts(least)
		if !(widest > least) || len(c.points) > maxPoints || round > maxRounds {
			return c.checkClosed()
		}
		for _, cut := range c.cuts {
			if cut.gap > least && cut.gap >= widest/16 && c.from <= cut.x && cut.x <= c.to {
				if err := c.learn(b, cut.x); err != nil {
					return err
				}
			}
		}
		c.rebuild(b.Kernel)
	}
}

// findCuts fills c.cuts, leaving out finite gaps up to least, and returns the widest gap that can be cut.
func (c *learner) findCuts(least float64) (widest float64) {
	c.cuts = c.cuts[:0]
	k := 0
	for i := 0; i <= len(c.points); i++ {
		gap := 0.0
		for ; k < len(c.pieces) && (i == len(c.points) || c.pieces[k].Lo < c.points[i].x); k++ {
			gap += c.areas[k] - c.squeezes[k]
		}
		if gap <= least && hull.Finite(gap) {
			continue
		}
		if x, ok := c.cutBefore(i); ok {
			if c.cuts = append(c.cuts, cut{x, gap}); gap > widest {
				widest = gap
			}
		}
	}
	// Until both tails fall, the mode may be far away, and the gaps between points mere rounding.
	inner := func(at cut) bool {
		return hull.Finite(at.gap) || c.points[0].x < at.x && at.x < c.points[len(c.points)-1].x
	}
	if n := len(c.cuts); n > 0 && !(inner(c.cuts[0]) && inner(c.cuts[n-1])) {
		c.cuts = slices.DeleteFunc(c.cuts, inner)
	}
	return widest
}

// cutBefore returns a new point between point i and the one before, or the end of the support.
func (c *learner) cutBefore(i int) (float64, bool) {
	switch i {
	case 0:
		return c.cutOutside(0, -1, c.from)
	case len(c.points):
		return c.cutOutside(i-1, +1, c.to)
	}
	lo, hi := c.points[i-1].x, c.points[i].x
	x := float64(lo/2) + float64(hi/2)
	if c.Integer {
		x = math.Floor(x)
	}
	return x, lo < x && x < hi
}

// cutOutside steps from the outermost point i towards an end: as far as the tail takes to fall a good deal, but
// not so far beyond what is known that the density might overflow.
func (c *learner) cutOutside(i, side int, end float64) (float64, bool) {
	from, sign := c.points[i].x, float64(side)
	reach := 2 * (c.points[len(c.points)-1].x - c.points[0].x)
	if reach == 0 {
		reach = c.stepFrom(from)
	}
	if fall := -sign * c.ray(i, side).Slope; fall > 0 {
		reach = min(reach, 2/fall)
	}
	reach = max(min(reach, math.Abs(end-from)/2), float64(math.Abs(from)*0x1p-52))
	if c.Integer {
		reach = math.Ceil(max(reach, 1))
	}
	x := min(max(from+float64(sign*reach), -c.Limit()), c.Limit())
	inside := c.from < x && x < c.to || c.Integer && x == end
	return x, inside && x != from
}

// checkClosed returns an error unless the hull can be drawn from.
func (c *learner) checkClosed() error {
	last := len(c.points) - 1
	switch {
	case c.from < -c.Limit() && !(c.ray(0, -1).Slope > 0):
		return c.ErrTail(c.points[0].x)
	case c.to > c.Limit() && !(c.ray(last, +1).Slope < 0):
		return c.ErrTail(c.points[last].x)
	case !(c.total*hull.LeastAcceptance <= c.squeeze && hull.Finite(c.total)):
		return fault.At(engine.ErrUnresolved, c.mode(), "it is too narrow, too wide or too large for float64 here: centre and scale x, and take large constants out of the log-density")
	}
	return nil
}

// probeTails looks far down each unbounded tail. A heavy one is the commonest way not to be log-concave, and a few samples
// would not show it.
func (c *learner) probeTails(b *engine.Block) error {
	tails := [...]struct {
		piece *hull.Piece
		outer point
	}{{&c.pieces[0], c.points[0]}, {&c.pieces[len(c.pieces)-1], c.points[len(c.points)-1]}}
	for _, tail := range tails {
		seen := append(make([]point, 0, 3), tail.outer)
		for _, u := range [...]float64{1 - 1e-4, 1 - 1e-12} {
			x, _ := tail.piece.Place(u, c.Integer)
			if hull.Finite(tail.piece.Hi-tail.piece.Lo) || !tail.piece.Holds(x, c.Density) || x == seen[len(seen)-1].x {
				continue
			}
			b.Counters.Evaluations++
			if h := c.LogProb(x); hull.Finite(h) { // an overflow out there is no fault until a sample needs the value
				seen = append(seen, point{x: x, h: h})
			}
		}
		if len(seen) == 3 {
			if err := c.checkChord(seen[0], seen[1], seen[2]); err != nil {
				return err
			}
		}
	}
	return nil
}

func (c *learner) hull() *hull.Hull {
	return &hull.Hull{Density: c.Density, Pieces: slices.Clone(c.pieces), LogArea: c.top + kernels.Log(c.total)}
}

func (c *learner) mode() float64 {
	best := c.points[0]
	for _, p := range c.points {
		if p.h > best.h {
			best = p
		}
	}
	return best.x
}

// unresolved estimates what float64 cannot hold, once the hull is closed.
func (c *learner) unresolved() (u hull.Unresolved) {
	if p := c.pieces[0]; p.Lo < -c.Limit() && p.Upper.At(-c.Limit()) > c.top-negligible {
		u.Beyond += p.Upper.Area(p.Lo, -c.Limit(), c.top) / c.total
	}
	if p := c.pieces[len(c.pieces)-1]; p.Hi > c.Limit()+1 && p.Upper.At(c.Limit()) > c.top-negligible {
		u.Beyond += p.Upper.Area(c.Limit(), p.Hi, c.top) / c.total
	}
	u.Rounding = float64(math.Abs(c.top) * 0x1p-53)
	if !c.Integer {
		// Judging each float64 by its middle errs by the square of their spacing over the target's width.
		spacing := max(math.Abs(c.mode())*0x1p-52, math.SmallestNonzeroFloat64) / c.total
		u.Rounding += float64(spacing * spacing)
	}
	return u
}
