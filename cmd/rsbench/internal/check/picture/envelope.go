package picture

import (
	"cmp"
	"math/rand/v2"
	"sort"

	"gonum.org/v1/plot/vg/draw"
)

const proposals = 1500

func (f *Figure) envelopePanel(l *layout) *panel {
	density, envelope := l.trace(f.LogProb), l.trace(f.LogEnvelope)
	// A loose envelope is cut off rather than allowed to flatten the density.
	top := l.top(density, 1.3)
	p := l.panel(max(top, min(l.top(envelope, 1.3), 5*top)))

	curve := func(name string, graph []point, style draw.LineStyle) {
		if l.discrete {
			graph = staircase(graph, l.barWidth())
		}
		p.line(name, graph, style)
	}
	accepted, rejected := f.propose(l, density, envelope, p.y.hi)
	p.dots("accepted", accepted, draw.GlyphStyle{Color: blue, Radius: 1.2, Shape: draw.CircleGlyph{}})
	p.dots("rejected", rejected, draw.GlyphStyle{Color: orange, Radius: 2, Shape: draw.CrossGlyph{}})
	curve(shorten(cmp.Or(f.EnvelopeName, "envelope"), style(10), 150), envelope, draw.LineStyle{Color: vermillion, Width: 1.5})
	if f.LogSqueeze != nil {
		curve("squeeze", l.trace(f.LogSqueeze), draw.LineStyle{Color: purple, Width: 2})
	}
	curve("target", density, densityLine)
	return p
}

// propose scatters points evenly over the visible area under the envelope, and sorts them by the
// density. It inverts the envelope's graph, so it takes the same time however loose that is.
func (f *Figure) propose(l *layout, density, envelope []point, ceiling float64) (accepted, rejected []point) {
	areas, total := make([]float64, len(envelope)), 0.0
	for i, at := range envelope {
		total += min(at.y/ceiling, 1)
		areas[i] = total
	}
	if total == 0 {
		return nil, nil
	}
	r := rand.New(rand.NewPCG(f.Seed, 0))
	for range proposals {
		i := sort.SearchFloat64s(areas, total*(1-r.Float64()))
		x := l.at((float64(i) + r.Float64()) / float64(len(envelope)))
		under, over := density[i].y, envelope[i].y
		if !l.discrete {
			under, over = f.height(f.LogProb, x), f.height(f.LogEnvelope, x)
		}
		if at := (point{x, r.Float64() * min(over, ceiling)}); at.y < under {
			accepted = append(accepted, at)
		} else {
			rejected = append(rejected, at)
		}
	}
	return accepted, rejected
}

// staircase widens each point into a step.
func staircase(graph []point, width float64) []point {
	var steps []point
	for _, at := range graph {
		steps = append(steps, point{at.x - width/2, at.y}, point{at.x + width/2, at.y})
	}
	return steps
}
