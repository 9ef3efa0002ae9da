package picture

import (
	"fmt"
	"io"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// These keep a scatter legible and its SVG small.
const (
	maxDots     = 3000
	maxPairDots = 1000
	maxPaired   = 6 // coordinates
)

// A Scatter shows samples in several dimensions: two coordinates over the density, and more pair by pair. Of many
// samples it shows the first few thousand.
type Scatter struct {
	Title   string    // any text; it is shortened to one line
	Names   []string  // one for each coordinate
	Samples []float64 // row by row

	// LogProbs, if not nil, sets dst[i] to the log-density at the point whose coordinate j is coords[j][i]. It is
	// called only for two coordinates, and only from Min to Max.
	LogProbs func(dst []float64, coords [][]float64)
	Min, Max []float64

	// Downward makes the second coordinate grow downwards, as the rows of an image do.
	Downward bool
}

// Write draws the scatter.
func (s Scatter) Write(w io.Writer, format Format) error {
	dim := len(s.Names)
	if dim < 2 || len(s.Samples)%dim != 0 {
		return fmt.Errorf("cannot draw %d numbers as rows of %d", len(s.Samples), dim)
	}
	ranges := make([]interval, min(dim, maxPaired))
	for j := range ranges {
		v, ok := central(s.Samples[min(j, len(s.Samples)):], dim)
		if !ok {
			return errNoSamples
		}
		ranges[j] = v.roomy().padded(0.04)
	}
	if dim == 2 {
		return render(w, format, s.Title, 500, 470, []*panel{s.plane(ranges[0], ranges[1])})
	}
	return s.pairs(w, format, ranges)
}

func (s Scatter) plane(x, y interval) *panel {
	// Like ranges get one scale, so that a disk looks round.
	if ratio := x.width() / y.width(); 1 <= ratio && ratio < 4 {
		y = y.padded((ratio - 1) / 2)
	} else if 0.25 < ratio && ratio < 1 {
		x = x.padded((1/ratio - 1) / 2)
	}
	p := newPanel(x, y, x.ticks(0), s.name(1))
	p.X.Label.Text = s.name(0)
	if s.Downward {
		p.flip()
	}
	points, shown := s.points(0, 1, maxDots), 0
	for _, at := range points {
		if x.contains(at.x) && y.contains(at.y) {
			shown++
		}
	}
	if s.LogProbs != nil {
		p.raster("target", s.shading(p, points), shades[len(shades)/2])
	}
	p.dots(s.caption(maxDots), points, dot(0.9))
	p.note = outOfView(shown, len(points))
	return p
}

// pairs draws each coordinate against each earlier one.
func (s Scatter) pairs(w io.Writer, format Format, ranges []interval) error {
	side := len(ranges) - 1
	rows := make([][]*panel, side)
	for i := range rows {
		rows[i] = make([]*panel, side)
		for j, x := range ranges[:i+1] {
			p := newPanel(x, ranges[i+1], x.ticks(x.width()/4), "")
			if j == 0 {
				p.Y.Label.Text = s.name(i + 1)
			}
			if i == side-1 {
				p.X.Label.Text = s.name(j)
			}
			p.dots(s.caption(maxPairDots), s.points(j, i+1, maxPairDots), dot(1))
			if i > 0 {
				p.legend = nil
			}
			rows[i][j] = p
		}
	}
	title := s.Title
	if len(s.Names) > len(ranges) {
		title = fmt.Sprintf("%d of the %d coordinates of %s", len(ranges), len(s.Names), title)
	}
	size := max(190, 560/vg.Length(side))
	return render(w, format, title, size*vg.Length(side), size, rows...)
}

func dot(radius vg.Length) draw.GlyphStyle {
	ink := blue
	ink.A = 0xa0
	return draw.GlyphStyle{Color: ink, Radius: radius, Shape: draw.CircleGlyph{}}
}

func (s Scatter) name(j int) string { return shorten(s.Names[j], style(11), 120) }

// points returns coordinates j and k of the first samples.
func (s Scatter) points(j, k, most int) []point {
	dim := len(s.Names)
	points := make([]point, min(len(s.Samples)/dim, most))
	for i := range points {
		points[i] = point{s.Samples[dim*i+j], s.Samples[dim*i+k]}
	}
	return points
}

func (s Scatter) caption(most int) string {
	all := len(s.Samples) / len(s.Names)
	if all > most {
		return fmt.Sprintf("the first %d of %d samples", most, all)
	}
	return fmt.Sprintf("%d samples", all)
}
