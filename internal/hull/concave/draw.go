package concave

import (
	"math/rand/v2"

	"github.com/winnow/winnow/engine"
	"github.com/winnow/winnow/internal/hull"
	"github.com/winnow/winnow/kernels"
)

// draw is adaptive rejection sampling as first published: each point that the squeeze cannot settle is evaluated
// and tightens the hull. If last is set, the hull is not needed afterwards and the accepted point is not added.
func (c *learner) draw(b *engine.Block, src rand.Source, last bool) (float64, error) {
	for trial := 1; trial <= hull.MaxTrials; trial++ {
		// Random points tighten a very poor hull too slowly.
		if !hull.Finite(c.total) || trial%8 == 0 {
			if err := c.refine(b, roughGap); err != nil {
				return 0, err
			}
		}
		b.Counters.Proposals++
		k := 0
		for left := float64(kernels.Uniform(src.Uint64()) * c.total); k < len(c.areas)-1 && left >= c.areas[k]; k++ {
			left -= c.areas[k]
		}
		p := &c.pieces[k]
		x, upper := p.Place(kernels.Uniform(src.Uint64()), c.Integer)
		if !p.Holds(x, c.Density) {
			continue
		}
		// Most points are settled without the logarithm, which is below u-1 even when rounded.
		u, lower := kernels.Uniform(src.Uint64()), p.Lower.At(x)
		if upper+float64(0.999*(u-1)) <= lower {
			return x, nil
		}
		height := upper + kernels.Log(u)
		if height <= lower {
			return x, nil
		}
		h, err := c.AtChecked(b, p, x)
		if err != nil || last && height <= h {
			return x, err
		}
		if err := c.add(x, h); err != nil {
			return 0, err
		}
		c.rebuild(b.Kernel)
		b.Counters.Rebuilds++
		if height <= h {
			return x, nil
		}
	}
	return 0, hull.ErrStuck()
}
