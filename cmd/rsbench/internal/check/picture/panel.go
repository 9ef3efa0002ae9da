package picture

import (
	"image"
	"image/color"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

type point struct{ x, y float64 }

// A panel is a pair of axes with its legend in a row above, where it can cover nothing.
// gonum/plot sees only the unit square, so no scale of the data can upset its arithmetic.
type panel struct {
	*plot.Plot
	x, y    interval
	flipped bool // y grows downwards
	note    string
	layers  []func(draw.Canvas)
	legend  []entry
}

type entry struct {
	name string
	icon func(draw.Canvas, vg.Point)
}

func newPanel(x, y interval, xTicks []plot.Tick, yLabel string) *panel {
	p := &panel{Plot: plot.New(), x: x, y: y}
	p.BackgroundColor = nil
	for _, axis := range []*plot.Axis{&p.X, &p.Y} {
		axis.Min, axis.Max, axis.Padding = 0, 1, 0
		axis.Label.TextStyle.Font, axis.Tick.Label.Font = style(11).Font, style(10).Font
		axis.Label.Padding, axis.Tick.Length = 6, 4
	}
	p.X.Tick.Marker, p.Y.Tick.Marker = plot.ConstantTicks(xTicks), plot.ConstantTicks(y.ticks(0))
	p.Y.Label.Text = yLabel
	return p
}

// place maps a point to the canvas. One far off the panel is brought nearer, for clipping to handle.
func (p *panel) place(c draw.Canvas, at point) vg.Point {
	height := min(p.y.fraction(at.y), 100)
	if p.flipped {
		height = 1 - height
	}
	return vg.Point{X: c.X(p.x.fraction(at.x)), Y: c.Y(height)}
}

func (p *panel) flip() {
	ticks := p.y.ticks(0)
	for i := range ticks {
		ticks[i].Value = 1 - ticks[i].Value
	}
	p.flipped, p.Y.Tick.Marker = true, plot.ConstantTicks(ticks)
}

// raster stretches an image over the panel.
func (p *panel) raster(name string, img image.Image, typical color.Color) {
	p.layers = append(p.layers, func(c draw.Canvas) { c.DrawImage(c.Rectangle, img) })
	p.bars(name, nil, 0, typical)
}

func (p *panel) line(name string, points []point, style draw.LineStyle) {
	p.layers = append(p.layers, func(c draw.Canvas) {
		path := make([]vg.Point, len(points))
		for i, at := range points {
			path[i] = p.place(c, at)
		}
		c.StrokeLines(style, c.ClipLinesY(path)...)
	})
	p.legend = append(p.legend, entry{name, func(c draw.Canvas, at vg.Point) {
		c.StrokeLine2(style, at.X-8, at.Y, at.X+8, at.Y)
	}})
}

func (p *panel) dots(name string, points []point, style draw.GlyphStyle) {
	p.layers = append(p.layers, func(c draw.Canvas) {
		for _, at := range points {
			if p.x.contains(at.x) && p.y.contains(at.y) {
				c.DrawGlyphNoClip(style, p.place(c, at))
			}
		}
	})
	icon := style
	icon.Radius = 3
	p.legend = append(p.legend, entry{name, func(c draw.Canvas, at vg.Point) { c.DrawGlyphNoClip(icon, at) }})
}

// bars draws a bar of the given width around each point.
func (p *panel) bars(name string, tops []point, width float64, fill color.Color) {
	box := func(c draw.Canvas, a, b vg.Point) {
		c.FillPolygon(fill, []vg.Point{a, {X: b.X, Y: a.Y}, b, {X: a.X, Y: b.Y}})
	}
	p.layers = append(p.layers, func(c draw.Canvas) {
		for _, at := range tops {
			if at.y > 0 {
				box(c, p.place(c, point{at.x - width/2, 0}), p.place(c, point{at.x + width/2, min(at.y, p.y.hi)}))
			}
		}
	})
	p.legend = append(p.legend, entry{name, func(c draw.Canvas, at vg.Point) {
		box(c, at.Sub(vg.Point{X: 7, Y: 4}), at.Add(vg.Point{X: 7, Y: 4}))
	}})
}

func (p *panel) draw(c draw.Canvas) {
	p.Draw(c)
	data := p.DataCanvas(c)
	for _, layer := range p.layers {
		layer(data)
	}

	text := style(10)
	text.YAlign = -0.4
	at := vg.Point{X: data.Min.X, Y: data.Max.Y + legendHeight/2}
	for _, e := range p.legend {
		e.icon(c, at.Add(vg.Point{X: 8}))
		c.FillText(text, at.Add(vg.Point{X: 20}), e.name)
		at.X += 32 + text.Width(e.name)
	}
	text.XAlign, text.Color = draw.XRight, color.Gray{0x60}
	c.FillText(text, vg.Point{X: data.Max.X, Y: at.Y}, p.note)
}
