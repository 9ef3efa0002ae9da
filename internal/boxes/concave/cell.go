package concave

import (
	"math"

	"github.com/winnow/winnow/internal/boxes"
	"github.com/winnow/winnow/internal/formula/box"
	"github.com/winnow/winnow/kernels"
)

// A cell is a box under a tangent. Its corner From is the nearest to the mode.
type cell struct {
	box     box.Box
	tangent tangent
	roof    boxes.Roof

	gap      float64 // about how far the log-density lies below the roof
	logWaste float64 // of the volume between them
	side     int     // the one to cut
}

// roofOver has an area that is not finite unless the tangent falls wherever the box has no end.
func (h *hull) roofOver(b *box.Box, t *tangent) boxes.Roof {
	height, size := t.at(&b.From)
	p := box.Plane{Height: height + float64(0x1p-48*size)}
	ended, endless := *b, height-height != 0
	for j := range h.dim {
		if p.Slope[j] = t.slope[j]; b.To[j] < b.From[j] {
			p.Slope[j] = -t.slope[j]
		}
		if math.Abs(b.To[j]) == boxes.Limit {
			// Where the roof has fallen this far, its height is 0 in float64.
			ended.To[j] = b.From[j] + math.Copysign(4096/p.Slope[j], b.To[j])
			endless = endless || !(p.Slope[j] < 0 && math.Abs(ended.To[j]) < boxes.Limit && ended.To[j] != b.From[j])
		}
	}
	if endless {
		return boxes.Roof{LogArea: math.Inf(1)}
	}
	return boxes.NewRoof(h.dim, &ended, p)
}

// cover returns the cell for an orthant, or nil if it finds no plane that falls throughout.
func (h *hull) cover(b box.Box) *cell {
	// A normal has its best tangent here.
	y, scales := b.From, &h.frame.Scale
	for j := range h.dim {
		y[j] += math.Copysign(min(float64(0.7*scales[j]), math.Abs(b.To[j]-b.From[j])/2), b.To[j]-b.From[j])
	}
	t := h.touchNear(y, &h.mode)
	for i := 0; i < maxBlends && h.err == nil; i++ {
		// In units of the scales, this is how much the slopes lack. The demand eases as the search goes on.
		var lack box.Vector
		demand := 0.25 / float64(uint(1)<<(16*i/maxBlends))
		enough := true
		for j := range h.dim {
			if side := math.Copysign(1, b.To[j]); side*b.To[j] == boxes.Limit {
				short := float64(side*t.slope[j]*scales[j]) + demand
				lack[j], enough = -side*max(0, short), enough && short < demand/2
			}
		}
		if enough {
			return h.newCell(b, t)
		}
		// Far enough on the other side of the mode, a density that has an integral slopes the way that is lacking.
		y, size := b.From, math.Sqrt(dot(&lack, &lack))
		for j := range h.dim {
			y[j] -= float64(float64(int(1)<<(i%4)) * scales[j] * (lack[j] / size))
		}
		next := h.touchNear(y, &t)
		change := minus(&next.slope, &t.slope)
		for j := range h.dim {
			if change[j] *= scales[j]; math.Abs(b.To[j]) != boxes.Limit {
				change[j] = 0
			}
		}
		if share := dot(&change, &lack) / dot(&change, &change); share > 0 {
			t = blend(&t, &next, min(share, 1))
		}
	}
	return nil
}

// newCell improves on a plane that falls throughout the box. The best one touches at its own roof's centre of
// mass, and a little of the tangent there always lowers the area.
func (h *hull) newCell(b box.Box, t tangent) *cell {
	c := &cell{box: b, tangent: t, roof: h.roofOver(&b, &t)}
	try := func(t tangent) bool {
		roof := h.roofOver(&b, &t)
		lower := roof.LogArea < c.roof.LogArea
		if lower {
			c.tangent, c.roof = t, roof
		}
		return lower
	}
	for range 12 {
		before, last := c.roof.LogArea, c.tangent
		next := h.touchNear(c.roof.Mean(h.dim), &last)
		found := try(next)
		for share := 0.5; share > 0x1p-12; share /= 2 {
			if try(blend(&last, &next, share)) {
				found = true
			} else if found {
				break
			}
		}
		if c.tangent.blended {
			try(h.touchNear(c.tangent.y, &next))
		}
		if before-c.roof.LogArea < 0.02 {
			break
		}
	}
	h.probe(c)
	return c
}

// probe estimates the gap from either side of the centre of mass along each axis, and picks the worst to cut.
func (h *hull) probe(c *cell) {
	const deep = 12 // any deeper is as good as empty
	gapAt := func(y *box.Vector) float64 {
		roof, _ := c.tangent.at(y)
		return max(0, min(roof-h.touch(y, &c.tangent).h, deep))
	}
	mean := c.roof.Mean(h.dim)
	middle, worst := gapAt(&mean), -1.0
	c.gap = middle
	for j := range h.dim {
		reach := float64(min(0.9*math.Abs(mean[j]-c.roof.From[j]), 0.29*math.Abs(c.box.To[j]-c.box.From[j])))
		left, right := mean, mean
		left[j], right[j] = mean[j]-reach, mean[j]+reach
		gap := -kernels.Log(float64((kernels.Exp(-gapAt(&left))+kernels.Exp(-gapAt(&right)))/2)) - middle
		c.gap += max(gap, 0)
		// Where the probes tell nothing, the longest side goes first.
		if score := math.Abs(gap) + float64(1e-3*(reach/h.frame.Scale[j])); score > worst && left[j] < mean[j] && mean[j] < right[j] {
			c.side, worst = j, score
		}
	}
	if c.logWaste = c.roof.LogArea + kernels.Log(-kernels.Expm1(-c.gap-1e-4)); worst < 0 {
		c.logWaste = math.Inf(-1)
	}
}

// halves cuts a cell at its centre of mass, and leaves out a part that misses the support.
func (h *hull) halves(c *cell) (cells []*cell) {
	near, far, cut := c.box, c.box, c.roof.Mean(h.dim)[c.side]
	near.To[c.side], far.From[c.side] = cut, cut
	for _, b := range [...]box.Box{near, far} {
		if h.meets(&b) {
			cells = append(cells, h.newCell(b, c.tangent))
		}
	}
	return cells
}

// meets reports false only if the box is well clear of the support.
func (h *hull) meets(b *box.Box) bool {
	f := h.frame
	for j := range h.dim {
		lo, hi := b.Ends(j)
		for k, shear := range f.Shear[j][:h.dim] {
			from, to := float64(shear*b.From[k]), float64(shear*b.To[k])
			lo, hi = lo+min(from, to), hi+max(from, to)
		}
		if margin := float64(h.tolerance * f.Scale[j]); hi < f.Min[j]-margin || lo > f.Max[j]+margin {
			return false
		}
	}
	return true
}

// squeeze returns the least share of the roof that the density reaches in a cell. It is at a corner, since the
// logarithm of that share is concave.
func (h *hull) squeeze(c *cell) float64 {
	if h.dim > mostSqueezed || c.gap > 0.2 {
		return 0
	}
	for j := range h.dim {
		if math.Abs(c.box.To[j]-c.box.From[j]) > 100*h.frame.Scale[j] {
			return 0
		}
	}
	least := 0.0
	for corner := range 1 << h.dim {
		y := c.box.From
		for j := range h.dim {
			if corner>>j&1 == 1 {
				y[j] = c.box.To[j]
			}
		}
		least = min(least, h.touch(&y, &c.tangent).h-c.roof.At(h.dim, &y))
	}
	return kernels.Exp(least - h.tolerance)
}
