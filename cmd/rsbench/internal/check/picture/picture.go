// Package picture draws samples beside their target, and the envelope they were drawn under.
package picture

import (
	"fmt"
	"image/color"
	"io"
	"path/filepath"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"
	"gonum.org/v1/plot/vg/vgsvg"
)

// A Format is a kind of image file.
type Format string

// The formats.
const (
	PNG Format = "png"
	SVG Format = "svg"
)

// FormatOf returns the format that a file's name asks for.
func FormatOf(name string) (Format, error) {
	f := Format(strings.ToLower(strings.TrimPrefix(filepath.Ext(name), ".")))
	if f != PNG && f != SVG {
		return "", fmt.Errorf("cannot draw a picture to %q: the name must end in .png or .svg", name)
	}
	return f, nil
}

// The hues are Okabe and Ito's, which stay apart under every common kind of colour blindness.
var (
	black      = color.NRGBA{0x20, 0x20, 0x20, 0xff}
	blue       = color.NRGBA{0x00, 0x72, 0xb2, 0xff}
	sky        = color.NRGBA{0x9a, 0xd2, 0xf2, 0xff} // lightened, to lie behind a line
	orange     = color.NRGBA{0xe6, 0x9f, 0x00, 0xff}
	vermillion = color.NRGBA{0xd5, 0x5e, 0x00, 0xff}
	purple     = color.NRGBA{0xcc, 0x79, 0xa7, 0xff}
)

// Lengths are in points.
const (
	margin       = 12
	titleHeight  = 24
	legendHeight = 22
	dotsPerInch  = 144
)

// style returns plain text, in which nothing is markup.
func style(size vg.Length) text.Style {
	return text.Style{
		Color:   black,
		Font:    font.Font{Typeface: "Liberation", Variant: "Sans", Size: size},
		Handler: text.Plain{Fonts: font.DefaultCache},
	}
}

// render writes rows of panels under a title. A panel may be nil.
func render(w io.Writer, format Format, title string, width, panelHeight vg.Length, panels ...[]*panel) error {
	height := panelHeight*vg.Length(len(panels)) + titleHeight + 2*margin
	var canvas vg.CanvasWriterTo
	switch format {
	case PNG:
		canvas = vgimg.PngCanvas{Canvas: vgimg.NewWith(vgimg.UseWH(width, height), vgimg.UseDPI(dotsPerInch))}
	case SVG:
		canvas = vgsvg.New(width, height)
	default:
		return fmt.Errorf("unknown picture format %q: use %s or %s", format, PNG, SVG)
	}
	page := draw.New(canvas)
	page.SetColor(color.White)
	page.Fill(page.Rectangle.Path())
	page = draw.Crop(page, margin, -2*margin, margin, -margin)

	heading := style(14)
	heading.XAlign, heading.YAlign = draw.XCenter, draw.YTop
	page.FillText(heading, vg.Point{X: page.Center().X, Y: page.Max.Y}, shorten(title, heading, page.Size().X))

	rows := make([][]*plot.Plot, len(panels))
	for i, row := range panels {
		rows[i] = make([]*plot.Plot, len(row))
		for j, p := range row {
			if p != nil {
				rows[i][j] = p.Plot
			}
		}
	}
	tiles := draw.Tiles{Rows: len(panels), Cols: len(panels[0]), PadTop: titleHeight + legendHeight, PadX: margin, PadY: margin}
	if tiles.Cols == 1 {
		tiles.PadY += legendHeight
	}
	for i, row := range plot.Align(rows, tiles, page) {
		for j, p := range panels[i] {
			if p != nil {
				p.draw(row[j])
			}
		}
	}
	if _, err := canvas.WriteTo(w); err != nil {
		return fmt.Errorf("writing the picture: %w", err)
	}
	return nil
}
