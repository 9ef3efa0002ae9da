package concave

import (
	"math"
	"math/rand/v2"

	"github.com/winnow/winnow/engine"
	"github.com/winnow/winnow/internal/hull"
	"github.com/winnow/winnow/kernels"
)

// tentTrials is how often a tent is tried before a hull that learns repays its cost.
const tentTrials = 4

// A tent is the hull that two tangents make from either side of the mode. Both its sides fall from one peak, so
// their areas are known without an exponential, which is most of what a hull for one draw costs.
type tent struct {
	sides    [2]hull.Line // through the peak
	widths   [2]float64   // their areas, in units of the peak
	from, to float64      // the two points
	squeeze  hull.Line
}

// pitch makes the tent over two points. It reports whether that is tight, and far from the limits of float64.
func (t *tent) pitch(p, q *point) bool {
	rising, falling := hull.Line{X: p.x, Y: p.h + p.noise, Slope: p.slope}, hull.Line{X: q.x, Y: q.h + q.noise, Slope: q.slope}
	z := crossing(rising, falling)
	peak := max(rising.At(z), falling.At(z))
	t.sides[0], t.sides[1] = hull.Line{X: z, Y: peak, Slope: p.slope}, hull.Line{X: z, Y: peak, Slope: q.slope}
	t.widths[0], t.widths[1] = 1/p.slope, -1/q.slope
	t.from, t.to, t.squeeze = p.x, q.x, chord(*p, *q)
	width, span := t.widths[0]+t.widths[1], q.x-p.x
	tight := p.slope > 0 && q.slope < 0 && width < 3*span && peak < max(p.h, q.h)+2
	return tight && math.Abs(peak) < 1e9 && math.Abs(z) < 1e12*width && 1e-200 < width && width < 1e200
}

// drawUnderTent makes a few trials if there are two points that give a good tent. The points that it rejects are
// added, but the pieces are not rebuilt.
func (c *learner) drawUnderTent(b *engine.Block, src rand.Source) (x float64, ok bool, err error) {
	var t tent
	if len(c.points) != 2 || !t.pitch(&c.points[0], &c.points[1]) {
		return 0, false, nil
	}
	for range tentTrials {
		b.Counters.Proposals++
		side := 0
		if kernels.Uniform(src.Uint64())*(t.widths[0]+t.widths[1]) >= t.widths[0] {
			side = 1
		}
		var p hull.Piece // a literal would be built elsewhere and copied, which stalls
		p.Lo, p.Hi, p.Upper, p.Lower = c.from, c.to, t.sides[side], hull.NoSqueeze
		fall := kernels.Log(kernels.Uniform(src.Uint64()))
		height := p.Upper.Y + fall + kernels.Log(kernels.Uniform(src.Uint64()))
		if x = p.Upper.X + fall/p.Upper.Slope; !p.Holds(x, c.Density) {
			continue
		}
		if t.from <= x && x <= t.to {
			if p.Lower = t.squeeze; height <= p.Lower.At(x) {
				return x, true, nil
			}
		}
		h, err := c.AtChecked(b, &p, x)
		if err != nil {
			return 0, false, err
		}
		if height <= h {
			return x, true, nil
		}
		if err := c.add(x, h); err != nil {
			return 0, false, err
		}
	}
	return 0, false, nil
}
