package main

import (
	"bytes"
	"fmt"
	"image/color"
	"os"
	"strconv"

	"github.com/klauspost/cpuid/v2"
	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgsvg"

	"github.com/winnow/winnow/joint"
)

// A line has one method's points in both panels.
type line struct {
	name   string
	panels [2]plotter.XYs
}

func (l *line) add(dim int, acceptance, ns float64) {
	for i, y := range [...]float64{acceptance, ns} {
		l.panels[i] = append(l.panels[i], plotter.XY{X: float64(dim), Y: y})
	}
}

// colours are from Okabe and Ito's set, which colour-blind readers can tell apart.
var colours = []color.RGBA{{213, 94, 0, 255}, {230, 159, 0, 255}, {0, 114, 178, 255}}

func writeChart(file string, lines []line) error {
	var dims plot.ConstantTicks
	for dim := 2; dim <= joint.MaxVariables; dim++ {
		dims = append(dims, plot.Tick{Value: float64(dim), Label: strconv.Itoa(dim)})
	}
	machine := fmt.Sprintf("%s (family %d)", cpuid.CPU.BrandName, cpuid.CPU.Family)
	var panels []*plot.Plot
	for i, title := range [...]string{"Share of proposals that pass", "ns a point, on one core of " + machine} {
		p := plot.New()
		p.Title.Text, p.X.Label.Text, p.X.Tick.Marker = title, "dimensions", dims
		p.Y.Scale, p.Y.Tick.Marker, p.Legend.Left = plot.LogScale{}, plot.LogTicks{Prec: -1}, true
		for k, l := range lines {
			curve, marks, err := plotter.NewLinePoints(l.panels[i])
			if err != nil {
				return err
			}
			curve.Color, marks.Color, marks.Shape = colours[k], colours[k], draw.CircleGlyph{}
			if p.Add(curve, marks); i == 0 {
				p.Legend.Add(l.name, curve, marks)
			}
		}
		panels = append(panels, p)
	}
	canvas := vgsvg.New(720, 280)
	for i, tile := range plot.Align([][]*plot.Plot{panels}, draw.Tiles{Rows: 1, Cols: 2}, draw.New(canvas))[0] {
		panels[i].Draw(tile)
	}
	var svg bytes.Buffer
	if _, err := canvas.WriteTo(&svg); err != nil {
		return err
	}
	return os.WriteFile(file, svg.Bytes(), 0o666)
}
