package concave

import (
	"math"
	"slices"

	"github.com/winnow/winnow/internal/hull"
	"github.com/winnow/winnow/internal/loops/pieces"
	"github.com/winnow/winnow/kernels"
)

// ray returns a line through point i that lies above the log-density on one side: -1 is left and +1 is right.
// Its slope is infinite if no line is known yet.
func (c *learner) ray(i, side int) hull.Line {
	p, sign := &c.points[i], float64(side)
	// Seen from the point, a ray rises. Rounding must only make it rise more.
	rise := sign * p.slope
	if math.IsNaN(rise) {
		if i-side < 0 || i-side >= len(c.points) {
			return hull.Line{X: p.x, Y: p.h, Slope: math.Inf(side)}
		}
		q := &c.points[i-side]
		rise = (p.h - q.h + p.noise + q.noise) / (sign * (p.x - q.x))
	}
	if rise < -math.MaxFloat64 {
		rise = -math.MaxFloat64 // a gentler fall is a bound too
	}
	return hull.Line{X: p.x, Y: p.h + p.noise, Slope: sign * (rise + hull.Roundoff(rise))}
}

// rebuild makes the pieces from the points, and measures them. The total area is infinite until the hull is closed.
func (c *learner) rebuild(k kernels.Kernel) {
	c.top = math.Inf(-1)
	for _, p := range c.points {
		if p.h > c.top {
			c.top = p.h
		}
	}
	c.prune()
	if noise := hull.NoiseOf(c.top); noise > 1 {
		c.top += noise // or mere rounding would make areas infinite, and draw the search away from the mode
	}
	c.pieces = c.pieces[:0]
	unit, last := 0.0, len(c.points)-1
	if c.Integer {
		unit = 1 // an integer is a piece of its own
	}
	c.emit(c.from, c.points[0].x, c.ray(0, -1), hull.NoSqueeze)
	for i, p := range c.points {
		if c.Integer {
			c.emit(p.x, p.x+unit, hull.Line{X: p.x, Y: p.h}, hull.Line{X: p.x, Y: p.h})
		}
		if i == last {
			break
		}
		q, falling, rising := c.points[i+1], c.ray(i, +1), c.ray(i+1, -1)
		squeeze, z := chord(p, q), crossing(falling, rising)
		if c.Integer {
			z = min(math.Floor(z)+1, q.x)
		}
		c.emit(p.x+unit, z, falling, squeeze)
		c.emit(z, q.x, rising, squeeze)
	}
	c.emit(c.points[last].x+unit, c.to+unit, c.ray(last, +1), hull.NoSqueeze)
	if c.Integer {
		for i, p := range c.pieces {
			if hull.Finite(p.Upper.Slope) {
				c.pieces[i] = p.Stepped()
			}
		}
	}
	c.measure(k)
}

// negligible is a drop in the log-density that leaves nothing: exp(-800) is zero.
const negligible = 800

// prune forgets outer points that only served to find the mode.
func (c *learner) prune() {
	low := func(points []point) bool {
		return max(points[0].h, points[1].h, points[2].h) < c.top-negligible
	}
	for len(c.points) > 4 && low(c.points) {
		c.points = slices.Delete(c.points, 0, 1)
	}
	for n := len(c.points); n > 4 && low(c.points[n-3:]); n-- {
		c.points = c.points[:n-1]
	}
}

func (c *learner) emit(lo, hi float64, upper, lower hull.Line) {
	if lo < hi {
		// Field by field: a literal would be built on the stack and copied, which stalls.
		c.pieces = append(c.pieces, hull.Piece{})
		p := &c.pieces[len(c.pieces)-1]
		p.Lo, p.Hi, p.Upper, p.Lower = lo, hi, upper, lower
	}
}

// measure finds the areas under the hull and the squeeze.
func (c *learner) measure(k kernels.Kernel) {
	// Empty pieces fill up the last vector.
	n := len(c.pieces)
	whole := (n + 3) &^ 3
	if whole > min(cap(c.pieces), cap(c.areas)) {
		c.pieces, c.areas, c.squeezes = slices.Grow(c.pieces, 3), make([]float64, 2*whole), make([]float64, 2*whole)
	}
	for i := n; i < whole; i++ {
		c.pieces[:whole][i] = hull.Piece{}
	}
	c.areas, c.squeezes = c.areas[:n], c.squeezes[:n]
	pieces.Areas(k, c.areas[:whole], c.squeezes[:whole], pieces.Table(c.pieces[:whole]), c.top)
	var total, squeeze float64
	for i, area := range c.areas {
		total, squeeze = total+area, squeeze+c.squeezes[i]
	}
	c.total, c.squeeze = total, squeeze
}

// chord is anchored at its higher end, where its rounding matters.
func chord(p, q point) hull.Line {
	slope := (q.h - p.h) / (q.x - p.x)
	if !hull.Finite(slope) {
		return hull.NoSqueeze
	}
	if q.h > p.h {
		p = q
	}
	return hull.Line{X: p.x, Y: p.h - p.noise, Slope: slope}
}

// crossing returns where to change from the ray of one point to that of the next. Both hold all the way, so
// any answer between the two is right, and parallel rays need no care.
func crossing(left, right hull.Line) float64 {
	switch {
	case !hull.Finite(left.Slope):
		return left.X
	case !hull.Finite(right.Slope):
		return right.X
	}
	z := left.X + (right.At(left.X)-left.Y)/(left.Slope-right.Slope)
	if !(z > left.X) {
		return left.X
	}
	if z > right.X {
		return right.X
	}
	return z
}
