package concave

import (
	"fmt"
	"math"

	"github.com/winnow/winnow/engine"
	"github.com/winnow/winnow/internal/hull"
)

// A point is a finite value of the log-density. Its slope is NaN if it is not known.
type point struct {
	x, h, slope float64
	noise       float64 // bounds the rounding of h
}

// A learner is a hull that learns (Gilks and Wild 1992). Tangents and extended secants
// lie above the log-density, and chords below.
type learner struct {
	Knowledge

	// These follow from the above, by rebuild.
	pieces          []hull.Piece
	areas, squeezes []float64 // under each piece's two lines, in units of exp(top)
	total, squeeze  float64   // their sums
	top             float64   // the highest point

	cuts []cut // scratch for refine
}

// learn evaluates the density at x and adds the point.
func (c *learner) learn(b *engine.Block, x float64) error {
	h, err := c.At(b, x)
	if err != nil {
		return err
	}
	return c.add(x, h)
}

// add takes in a value of the log-density, and checks that it is concave with those around it.
func (c *learner) add(x, h float64) error {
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
	p := point{x, h, math.NaN(), hull.NoiseOf(h)}
	if c.Slope != nil {
		if slope := c.Slope(x); hull.Finite(slope) {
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
			return c.Contradiction(x, "the log-density rises above a tangent (or its slope is wrong)")
		}
	}
	return nil
}

// addZero cuts the support at x, which would be point number i.
func (c *learner) addZero(i int, x float64) error {
	inward := 0.0
	if c.Integer {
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

func (c *learner) errHole(x float64) error {
	return c.Contradiction(x, "the density is zero between points where it is not")
}

func (c *learner) checkChord(left, middle, right point) error {
	// Each end has its own weight, so that a far and very low one does not swamp the other.
	width := right.x - left.x
	fromLeft, fromRight := float64((right.x-middle.x)/width*left.h), float64((middle.x-left.x)/width*right.h)
	chord := fromLeft + fromRight
	if sag := chord - middle.h; sag > 0 && sag > c.Slack(middle.h)+c.Slack(left.h)+c.Slack(right.h) {
		return c.Contradiction(middle.x, fmt.Sprintf("the log-density is %.3g below a chord", sag))
	}
	return nil
}

func (c *learner) aboveTangent(at, p point) bool {
	rise := float64(at.slope * (p.x - at.x))
	excess := p.h - at.h - rise
	return excess > 0 && excess > c.Slack(at.h)+c.Slack(p.h)+float64(math.Abs(rise)*1e-9)
}
