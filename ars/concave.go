package ars

import (
	"fmt"
	"math"
	"slices"
	"sync"

	"github.com/winnow/winnow/engine"
)

// A point is a finite value of the log-density. Its slope is NaN if it is not known.
type point struct {
	x, h, slope float64
	noise       float64 // bounds the rounding of h
}

// knowledge is what is known of a log-concave target.
type knowledge struct {
	*density
	from, to float64 // the support, less what has turned out to be zero
	step     float64 // how far to go from a single point
	points   []point
}

// concave is a hull that learns (Gilks and Wild 1992). Tangents and extended secants
// lie above the log-density, and chords below.
type concave struct {
	knowledge

	// These follow from the above, by rebuild.
	pieces []Piece
	areas  []float64 // under the hull, in units of exp(top)
	total  float64
	top    float64 // the highest point

	squeezes []float64 // scratch for refine
	cuts     []cut     // scratch for refine
	exps     []float64 // scratch for measure
}

// workspaces keep their slices between uses: to allocate those would take as long as to fill them.
var workspaces = sync.Pool{New: func() any { return new(concave) }}

// borrow returns a copy to learn on, which goes back to workspaces. Call rebuild or refine next.
func (k *knowledge) borrow() *concave {
	c := workspaces.Get().(*concave)
	points := append(c.points[:0], k.points...)
	c.knowledge = *k
	c.points = points
	return c
}

// keep returns a copy of what has been learnt.
func (c *concave) keep() *knowledge {
	k := c.knowledge
	k.points = slices.Clone(k.points)
	return &k
}

// learn evaluates the density at x and adds the point.
func (c *concave) learn(b *engine.Block, x float64) error {
	h, err := c.at(b, x)
	if err != nil {
		return err
	}
	return c.add(x, h)
}

// add takes in a value of the log-density, and checks that it is concave with those around it.
func (c *concave) add(x, h float64) error {
	i := len(c.points)
	for i > 0 && c.points[i-1].x >= x {
		i--
	}
	switch {
	case i < len(c.points) && c.points[i].x == x:
		return nil
	case math.IsInf(h, -1):
		return c.addZero(i, x)
	case x < c.from:
		return c.errHole(c.from)
	case x > c.to:
		return c.errHole(c.to)
	}
	p := point{x, h, math.NaN(), noiseOf(h)}
	if c.slope != nil {
		if slope := c.slope(x); finite(slope) {
			p.slope = slope
		}
	}
	c.points = append(c.points, p)
	if i < len(c.points)-1 {
		copy(c.points[i+1:], c.points[i:])
		c.points[i] = p
	}
	for j := max(i-1, 1); j <= min(i+1, len(c.points)-2); j++ {
		if err := c.checkChord(c.points[j-1], c.points[j], c.points[j+1]); err != nil {
			return err
		}
	}
	for j := max(i, 1); j <= min(i+1, len(c.points)-1); j++ {
		if left, right := c.points[j-1], c.points[j]; c.aboveTangent(left, right) || c.aboveTangent(right, left) {
			return c.contradiction(x, "the log-density rises above a tangent (or its slope is wrong)")
		}
	}
	return nil
}

// addZero cuts the support at x, which would be point number i.
func (c *concave) addZero(i int, x float64) error {
	inward := 0.0
	if c.integer {
		inward = 1
	}
	switch n := len(c.points); {
	case n == 0: // it could be on either side
	case i == 0:
		c.from = max(c.from, x+inward)
	case i == n:
		c.to = min(c.to, x-inward)
	default:
		return c.errHole(x)
	}
	return nil
}

func (c *concave) errHole(x float64) error {
	return c.contradiction(x, "the density is zero between points where it is not")
}

func (c *concave) checkChord(left, middle, right point) error {
	// Each end has its own weight, so that a far and very low one does not swamp the other.
	width := right.x - left.x
	fromLeft, fromRight := float64((right.x-middle.x)/width*left.h), float64((middle.x-left.x)/width*right.h)
	chord := fromLeft + fromRight
	if sag := chord - middle.h; sag > 0 && sag > c.slack(middle.h)+c.slack(left.h)+c.slack(right.h) {
		return c.contradiction(middle.x, fmt.Sprintf("the log-density is %.3g below a chord", sag))
	}
	return nil
}

func (c *concave) aboveTangent(at, p point) bool {
	rise := float64(at.slope * (p.x - at.x))
	excess := p.h - at.h - rise
	return excess > 0 && excess > c.slack(at.h)+c.slack(p.h)+float64(math.Abs(rise)*1e-9)
}
