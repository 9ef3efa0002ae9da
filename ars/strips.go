package ars

import (
	"math"

	"github.com/winnow/winnow/internal/alias"
	"github.com/winnow/winnow/kernels"
)

// maxSpan bounds the pieces under one strip, and so the time that a failed attempt takes.
const maxSpan = 64

// A builder lays the strips of a table from left to right.
type builder struct {
	*table
	area    float64   // of one slot
	ends    []heights // at Lo and Hi of each piece
	weights []float64 // the areas of the parts
}

// heights are the values of the squeeze and the hull at a point.
type heights struct{ lower, upper float64 }

// newTable makes a table with a power of two slots.
func newTable(h *Hull, slots int) *table {
	b := builder{
		table:   &table{Hull: h, edges: make([]float64, 0, slots+1), roofs: make([]roof, 0, slots)},
		ends:    make([]heights, 0, 2*len(h.pieces)),
		weights: make([]float64, 0, slots+16),
	}
	for i := range h.pieces {
		p := &h.pieces[i]
		if b.bearsStrips(p) {
			b.ends = append(b.ends, b.heights(p, p.Lo), b.heights(p, p.Hi))
		} else {
			b.ends = append(b.ends, heights{}, heights{})
		}
	}
	// Roofs stick out of the hull, so the slots must hold a little more than it. How much shows only afterwards.
	for extra := 1.5; ; {
		b.area = 1 / (float64(slots) - extra)
		if extra > float64(slots)/2 { // the hull is too ragged for strips
			clear(b.ends)
		}
		b.lay()
		padding := float64(float64(slots-len(b.roofs))*b.area) - b.weigh()
		short := max(-padding/b.area, float64(len(b.edges)-1-slots))
		if len(b.roofs) == 0 {
			padding, short = 0, 0
		}
		if !(short > 0) {
			b.parts = alias.New(append(b.weights, padding))
			break
		}
		extra = float64(1.25*(extra+short)) + 1
	}
	for len(b.edges) <= slots {
		b.edges = append(b.edges, math.NaN())
	}
	return b.table
}

// bearsStrips is false where float64 could not tell a piece's integers from their neighbours' once they have a fraction.
func (b *builder) bearsStrips(p *Piece) bool {
	coarse := b.density.integer && p.Hi-p.Lo < math.Abs(p.Lo)*0x1p-30
	return finite(p.Lower.Y) && finite(p.Hi-p.Lo) && !coarse
}

func (b *builder) heights(p *Piece, x float64) heights {
	// Scaling first keeps the digits that a large offset would take.
	lower, upper := p.Lower, p.Upper
	lower.Y, upper.Y = lower.Y-b.logArea, upper.Y-b.logArea
	return heights{kernels.Exp(lower.At(x)), kernels.Exp(upper.At(x))}
}

// weigh lists the areas of the parts and returns their sum.
func (b *builder) weigh() (sum float64) {
	b.weights = b.weights[:0]
	for i := range b.roofs {
		b.weights = append(b.weights, b.roofs[i].area())
	}
	for _, p := range b.spares {
		b.weights = append(b.weights, p.Upper.area(p.Lo, p.Hi, b.logArea))
	}
	for _, p := range b.poles {
		b.weights = append(b.weights, kernels.Exp(p.logMass(p.reach)-b.logArea))
	}
	for _, w := range b.weights {
		sum += w
	}
	return sum
}

func (r *roof) area() float64 { return float64((r.left + r.right) / 2 * (r.hi - r.lo)) }

// lay covers the hull with strips where they fit, and with spare pieces elsewhere.
func (b *builder) lay() {
	b.edges, b.roofs, b.spares = b.edges[:0], b.roofs[:0], b.spares[:0]
	for i := 0; i < len(b.pieces); i++ {
		for x, at := b.pieces[i].Lo, b.ends[2*i]; ; {
			if hi, last, ok := b.reach(i, x, at.lower); ok {
				if atHi := b.heights(&b.pieces[last], hi); b.addStrip(i, last, x, hi, at, atHi) {
					i, x, at = last, hi, atHi
					continue
				}
			}
			// No strip starts here, but one may where the squeeze has risen.
			p := b.pieces[i]
			if slope := p.Lower.Slope; slope > 0 && b.ends[2*i+1].lower > 0 {
				rise := max(kernels.Log(2*slope*b.area)+b.logArea-p.Lower.At(x), 0.25)
				if next := x + rise/slope; x < next && next < p.Hi {
					p.Hi = next
				}
			}
			p.Lo = x
			b.spares = append(b.spares, p)
			if p.Hi == b.pieces[i].Hi {
				break
			}
			x, at = p.Hi, b.heights(&p, p.Hi)
		}
	}
}

// reach returns where a strip ends that starts at lo in piece first, and the piece that holds that end.
// The squeeze has the given height at lo.
func (b *builder) reach(first int, lo, height float64) (hi float64, last int, ok bool) {
	least, from := height, lo
	for i := first; least > 0; {
		p := &b.pieces[i]
		width := b.area / least
		if slope := p.Lower.Slope; slope < 0 {
			// The squeeze stays above its tangent at from. Solve width·tangent(lo+width) = area.
			flat, c := b.area/height, 1+float64(slope*(lo-from))
			width = max(width, 2*flat/(c+math.Sqrt(float64(c*c)+float64(4*slope*flat))))
		}
		if hi = lo + float64(width*(1+1e-12)); hi-lo < width {
			hi = math.Nextafter(hi, math.Inf(1))
		}
		if hi < p.Hi {
			return hi, i, hi > from
		}
		if i++; i == len(b.pieces) || i-first > maxSpan || b.pieces[i].Lo != p.Hi {
			break
		}
		from, height = p.Hi, b.ends[2*i].lower
		least = min(least, b.ends[2*i-1].lower, height)
	}
	return 0, 0, false
}

// addStrip adds a strip over the pieces from first to last, if it lies under the squeeze and needs no large roof.
func (b *builder) addStrip(first, last int, lo, hi float64, atLo, atHi heights) bool {
	// Within a piece the hull is convex, so a line that clears the ends clears it all.
	least, lift := min(atLo.lower, atHi.lower), 0.0
	line := func(x float64) float64 { return atLo.upper + float64((x-lo)/(hi-lo)*(atHi.upper-atLo.upper)) }
	open := max(atLo.upper-atLo.lower, atHi.upper-atHi.lower)
	steepest := math.Abs(b.pieces[first].Lower.Slope)
	for i := first + 1; i <= last; i++ {
		before, after, y := b.ends[2*i-1], b.ends[2*i], line(b.pieces[i].Lo)
		lower := min(before.lower, after.lower)
		least, lift, open = min(least, lower), max(lift, before.upper-y, after.upper-y), max(open, y-lower)
		steepest = max(steepest, math.Abs(b.pieces[i].Lower.Slope))
	}
	floor := b.area / (hi - lo)
	r := roof{lo: lo, hi: hi, floor: floor, left: atLo.upper + lift - floor, right: atHi.upper + lift - floor, piece: first}
	if !(floor <= least && r.left >= 0 && r.right >= 0 && r.area() <= b.area) {
		return false
	}
	// An exponential that changes by d sags below its chord by a share of at most d²/8 (Hoeffding's lemma).
	d := float64(steepest * (hi - lo))
	r.sure = lift + open + float64(d*d/8*(floor+max(r.left, r.right)))

	switch {
	case len(b.edges) == 0:
		b.edges = append(b.edges, lo)
	case b.edges[len(b.edges)-1] != lo:
		b.edges = append(b.edges, math.NaN(), lo)
	}
	b.edges, b.roofs = append(b.edges, hi), append(b.roofs, r)
	return true
}
