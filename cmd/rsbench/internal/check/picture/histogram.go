package picture

import (
	"fmt"
	"slices"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

var densityLine = draw.LineStyle{Color: black, Width: 1.5}

func (f *Figure) histogramPanel(l *layout) *panel {
	bars, shown := make([]point, len(l.counts)), 0
	for i, n := range l.counts {
		bars[i] = point{l.centre(i), float64(n) / float64(max(1, len(f.Samples))) / l.perBar}
		shown += n
	}
	density := f.withPeaks(l, l.trace(f.LogProb))
	// The curve may rise only so far above the bars, or a pole would flatten everything else.
	top := max(tallest(bars), l.top(density, 1.3))

	p := l.panel(top)
	name := fmt.Sprintf("%d samples", len(f.Samples))
	if l.discrete {
		p.bars(name, bars, 0.8*l.barWidth(), sky)
		p.dots("target", density, draw.GlyphStyle{Color: black, Radius: min(3, 200/vg.Length(len(bars))), Shape: draw.CircleGlyph{}})
	} else {
		p.bars(name, bars, 0.92*l.barWidth(), sky)
		p.line("target", density, densityLine)
	}
	p.note = outOfView(shown, len(f.Samples))
	return p
}

// withPeaks lifts each point of the density's graph to the highest knot that it stands for, so that no line is lost.
func (f *Figure) withPeaks(l *layout, graph []point) []point {
	for _, x := range f.Knots {
		if l.contains(x) {
			at := &graph[min(int(l.fraction(x)*float64(len(graph))), len(graph)-1)]
			at.y = max(at.y, f.height(f.LogProb, x))
		}
	}
	return graph
}

func (l *layout) panel(top float64) *panel {
	if l.discrete {
		return newPanel(l.interval, upTo(top), l.ticks, "probability")
	}
	return newPanel(l.interval, upTo(top), l.ticks, "density")
}

// top returns the height of a graph, but for a curve at most factor times the height that it
// keeps up over a hundredth of the axis.
func (l *layout) top(graph []point, factor float64) float64 {
	if l.discrete {
		return tallest(graph)
	}
	ys := make([]float64, len(graph))
	for i, at := range graph {
		ys[i] = at.y
	}
	slices.Sort(ys)
	if broad := ys[len(ys)-1-len(ys)/100]; broad > 0 {
		return min(tallest(graph), factor*broad)
	}
	return tallest(graph)
}

func tallest(points []point) (top float64) {
	for _, at := range points {
		top = max(top, at.y)
	}
	return top
}

// outOfView owns up to the samples that a panel leaves out, unless they are very few.
func outOfView(shown, all int) string {
	if all-shown <= all/1000 {
		return ""
	}
	return fmt.Sprintf("%.1f%% out of view", 100*float64(all-shown)/float64(all))
}
