package picture

import (
	"fmt"
	"io"

	"gonum.org/v1/plot/vg/draw"
)

// maxDots keeps a scatter legible and its SVG small.
const maxDots = 8000

// A Scatter shows samples of a two-dimensional target. Of many samples it shows the first few thousand.
type Scatter struct {
	Title   string    // any text; it is shortened to one line
	Samples []float64 // row by row: x, y, x, y, ...
}

// Write draws the scatter.
func (s Scatter) Write(w io.Writer, format Format) error {
	if len(s.Samples)%2 != 0 {
		return fmt.Errorf("cannot draw %d numbers as pairs", len(s.Samples))
	}
	if len(s.Samples) == 0 {
		return errNoSamples
	}
	x, okX := central(s.Samples, 2)
	y, okY := central(s.Samples[1:], 2)
	if !okX || !okY {
		return errNoSamples
	}
	x, y = x.roomy().padded(0.04), y.roomy().padded(0.04)
	// Like ranges get one scale, so that a disk looks round.
	if ratio := x.width() / y.width(); 1 <= ratio && ratio < 4 {
		y = y.padded((ratio - 1) / 2)
	} else if 0.25 < ratio && ratio < 1 {
		x = x.padded((1/ratio - 1) / 2)
	}

	all, shown := len(s.Samples)/2, 0
	points := make([]point, min(all, maxDots))
	for i := range points {
		points[i] = point{s.Samples[2*i], s.Samples[2*i+1]}
		if x.contains(points[i].x) && y.contains(points[i].y) {
			shown++
		}
	}
	name := fmt.Sprintf("%d samples", all)
	if all > maxDots {
		name = fmt.Sprintf("the first %d of %s", maxDots, name)
	}
	ink := blue
	ink.A = 0x90
	p := newPanel(x, y, x.ticks(0), "y")
	p.X.Label.Text = "x"
	p.dots(name, points, draw.GlyphStyle{Color: ink, Radius: 1.2, Shape: draw.CircleGlyph{}})
	p.note = outOfView(shown, len(points))
	return render(w, format, s.Title, 500, 470, p)
}
