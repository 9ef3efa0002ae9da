package tree

import (
	"math"

	"github.com/winnow/winnow/internal/formula/box"
)

// orthants cuts a box at the frame's centre in every coordinate. For a density with light tails, a tangent plane
// over each part is already a fair hull.
func (t *tree) orthants(whole box.Box) []box.Box {
	parts := []box.Box{whole}
	for j, centre := range t.frame.Centre[:t.dim] {
		if whole.From[j] < centre && centre < whole.To[j] {
			for i := range parts {
				high := parts[i]
				parts[i].To[j], high.From[j] = centre, centre
				parts = append(parts, high)
			}
		}
	}
	return parts
}

// shells cuts the support into orthants around the centre, and shells around those, each of 2·dim slabs. No plane
// bounds a heavy tail, but a level roof over a slab does, if the shells widen slowly enough.
func (t *tree) shells() []box.Box {
	cube := func(exponent int) (b box.Box) {
		for j := range t.dim {
			reach := math.Ldexp(t.frame.Scale[j], exponent)
			b.From[j], b.To[j] = max(t.frame.Centre[j]-reach, t.span.From[j]), min(t.frame.Centre[j]+reach, t.span.To[j])
		}
		return b
	}
	exponent := 2
	inner := cube(exponent)
	parts := t.orthants(inner)
	for inner != t.span {
		exponent += max(1, exponent/(2*t.dim))
		outer := cube(exponent)
		rest := outer
		for j := range t.dim {
			low, high := rest, rest
			low.To[j], high.From[j] = inner.From[j], inner.To[j]
			rest.From[j], rest.To[j] = inner.From[j], inner.To[j]
			parts = append(parts, low, high)
		}
		inner = outer
	}
	solid := parts[:0]
	for _, b := range parts {
		flat := false
		for j := range t.dim {
			flat = flat || !(b.From[j] < b.To[j])
		}
		if !flat {
			solid = append(solid, b)
		}
	}
	return solid
}
