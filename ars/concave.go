package ars

import (
	"fmt"
	"math"
	"slices"

	"github.com/winnow/winnow/engine"
)

// A point is a finite value of the log-density. Its slope is NaN if it is not known.
type point struct{ x, h, slope float64 }

// concave is what is known of a log-concave target (Gilks and Wild 1992; Gilks 1992 without slopes). Tangents and
// extended secants lie above it and chords below.
type concave struct {
	*density
	from, to float64 // the support, less what has turned out to be zero
	step     float64 // how far to go from a single point
	points   []point

	// These follow from the above, by rebuild.
	pieces []Piece
	areas  []float64 // under each upper line, in units of exp(top)
	total  float64
	top    float64 // the highest point

	cuts []cut // scratch for refine
}

func (c *concave) clone() *concave {
	// Room to grow spares a short run most of its allocations.
	room := len(c.points) + 16
	return &concave{
		density: c.density, from: c.from, to: c.to, step: c.step,
		points: append(make([]point, 0, room), c.points...),
		pieces: make([]Piece, 0, 2*room), areas: make([]float64, 0, 2*room),
	}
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
	p := point{x, h, math.NaN()}
	if c.slope != nil {
		if slope := c.slope(x); finite(slope) {
			p.slope = slope
		}
	}
	c.points = slices.Insert(c.points, i, p)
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
	if sag := chord - middle.h; sag > c.slack(middle.h)+c.slack(left.h)+c.slack(right.h) {
		return c.contradiction(middle.x, fmt.Sprintf("the log-density is %.3g below a chord", sag))
	}
	return nil
}

func (c *concave) aboveTangent(at, p point) bool {
	rise := float64(at.slope * (p.x - at.x))
	return p.h-at.h-rise > c.slack(at.h)+c.slack(p.h)+float64(math.Abs(rise)*1e-9)
}

// roundoff bounds the rounding error of a few operations on numbers of about v.
func roundoff(v float64) float64 { return float64(math.Abs(v) * 0x1p-50) }

// ray returns a line through point i that lies above the log-density on one side: -1 is left and +1 is right.
// Its slope is infinite if no line is known yet.
func (c *concave) ray(i, side int) Line {
	p, sign := c.points[i], float64(side)
	slope, doubt := p.slope, 0.0
	if math.IsNaN(slope) {
		if i-side < 0 || i-side >= len(c.points) {
			return Line{p.x, p.h, math.Inf(side)}
		}
		// A secant magnifies the rounding of its two values.
		q := c.points[i-side]
		slope, doubt = (p.h-q.h)/(p.x-q.x), (roundoff(p.h)+roundoff(q.h))/math.Abs(p.x-q.x)
	}
	if sign*slope < -math.MaxFloat64/2 { // a gentler fall is a bound too
		slope = -sign * (math.MaxFloat64 / 2)
	} else if slope += float64(sign * (doubt + roundoff(slope))); !finite(slope) {
		slope = math.Inf(side)
	}
	return Line{p.x, p.h + roundoff(p.h), slope}
}

// rebuild makes the pieces from the points. The total area is infinite until the hull is closed.
func (c *concave) rebuild() {
	c.top = math.Inf(-1)
	for _, p := range c.points {
		if p.h > c.top {
			c.top = p.h
		}
	}
	c.prune()
	c.pieces, c.areas, c.total = c.pieces[:0], c.areas[:0], 0
	unit, last := 0.0, len(c.points)-1
	if c.integer {
		unit = 1 // an integer is a piece of its own
	}
	c.emit(c.from, c.points[0].x, c.ray(0, -1), noSqueeze)
	for i, p := range c.points {
		c.emit(p.x, p.x+unit, Line{X: p.x, Y: p.h}, Line{X: p.x, Y: p.h})
		if i == last {
			break
		}
		q, falling, rising := c.points[i+1], c.ray(i, +1), c.ray(i+1, -1)
		squeeze, z := chord(p, q), crossing(falling, rising)
		if c.integer {
			z = min(math.Floor(z)+1, q.x)
		}
		c.emit(p.x+unit, z, falling, squeeze)
		c.emit(z, q.x, rising, squeeze)
	}
	c.emit(c.points[last].x+unit, c.to+unit, c.ray(last, +1), noSqueeze)
}

// prune forgets outer points that only served to find the mode.
func (c *concave) prune() {
	const negligible = 800 // exp(-800) is zero
	for len(c.points) > 4 && c.points[2].h < c.top-negligible {
		c.points = slices.Delete(c.points, 0, 1)
	}
	for n := len(c.points); n > 4 && c.points[n-3].h < c.top-negligible; n-- {
		c.points = c.points[:n-1]
	}
}

func (c *concave) emit(lo, hi float64, upper, lower Line) {
	if !(lo < hi) {
		return
	}
	p, area := Piece{lo, hi, upper, lower}, math.Inf(1)
	if finite(upper.Slope) {
		if c.integer {
			p = p.stepped()
		}
		area = p.Upper.area(lo, hi, c.top)
	}
	if math.IsNaN(area) {
		area = math.Inf(1)
	}
	c.pieces, c.areas, c.total = append(c.pieces, p), append(c.areas, area), c.total+area
}

// chord is anchored at its higher end, where its rounding matters.
func chord(p, q point) Line {
	slope := (q.h - p.h) / (q.x - p.x)
	if !finite(slope) {
		return noSqueeze
	}
	if q.h > p.h {
		p = q
	}
	return Line{p.x, p.h - roundoff(p.h), slope}
}

// crossing returns where to change from the ray of one point to that of the next. Both hold all the way, so
// any answer between the two is right, and parallel rays need no care.
func crossing(left, right Line) float64 {
	switch {
	case !finite(left.Slope):
		return left.X
	case !finite(right.Slope):
		return right.X
	}
	z := left.X + (right.At(left.X)-left.Y)/(left.Slope-right.Slope)
	if !(z > left.X) {
		return left.X
	}
	return min(z, right.X)
}
