package matrix

import (
	"bufio"
	"encoding/binary"
	"fmt"
	"image"
	"image/color"
	"image/png"
	"io"
)

const pngMagic = "\x89PNG\r\n\x1a\n"

// readPNG takes the values as they are stored, whatever gamma the file declares.
// Colours are weighed as in ITU-R BT.709, and opacity is a factor.
func readPNG(head []byte, r io.Reader, maxValues int) (*Matrix, error) {
	const size = len(pngMagic) + 8 // after the length and the name of the first chunk
	if len(head) >= size+8 {
		width, height := binary.BigEndian.Uint32(head[size:]), binary.BigEndian.Uint32(head[size+4:])
		if uint64(width)*uint64(height) > uint64(maxValues) {
			return nil, fmt.Errorf("the image of %d by %d pixels exceeds the limit of %d", width, height, maxValues)
		}
	}
	picture, err := png.Decode(bufio.NewReader(r))
	if err != nil {
		return nil, fmt.Errorf("the PNG is damaged: %w", err)
	}
	m := &Matrix{Rows: picture.Bounds().Dy(), Cols: picture.Bounds().Dx()}
	m.Values = make([]float64, m.Rows*m.Cols)
	var w weigher
	at := w.pixels(picture)
	for y := range m.Rows {
		for x := range m.Cols {
			m.Values[y*m.Cols+x] = at(x, y)
		}
	}
	if w.coloured {
		m.Notes = append(m.Notes, "colours are weighed as 0.2126 red + 0.7152 green + 0.0722 blue, with no gamma correction")
	}
	if w.translucent {
		m.Notes = append(m.Notes, "each pixel is multiplied by its opacity")
	}
	return m, nil
}

// A weigher turns colours into numbers, and remembers what it has seen.
type weigher struct{ coloured, translucent bool }

// pixels returns the weight of a pixel, without the allocation of p.At.
func (w *weigher) pixels(p image.Image) func(x, y int) float64 {
	weigh8 := func(c color.NRGBA) float64 {
		return w.weigh(uint16(c.R), uint16(c.G), uint16(c.B), float64(c.A)/0xff)
	}
	weigh16 := func(c color.NRGBA64) float64 { return w.weigh(c.R, c.G, c.B, float64(c.A)/0xffff) }
	switch p := p.(type) {
	case *image.Gray:
		return func(x, y int) float64 { return float64(p.GrayAt(x, y).Y) }
	case *image.Gray16:
		return func(x, y int) float64 { return float64(p.Gray16At(x, y).Y) }
	case *image.NRGBA:
		return func(x, y int) float64 { return weigh8(p.NRGBAAt(x, y)) }
	case *image.NRGBA64:
		return func(x, y int) float64 { return weigh16(p.NRGBA64At(x, y)) }
	case *image.RGBA: // these two are opaque
		return func(x, y int) float64 { return weigh8(color.NRGBA(p.RGBAAt(x, y))) }
	case *image.RGBA64:
		return func(x, y int) float64 { return weigh16(color.NRGBA64(p.RGBA64At(x, y))) }
	}
	// A palette has its colours ready.
	return func(x, y int) float64 {
		if c, ok := p.At(x, y).(color.NRGBA); ok {
			return weigh8(c)
		}
		r, g, b, _ := p.At(x, y).RGBA()
		return w.weigh(uint16(r>>8), uint16(g>>8), uint16(b>>8), 1)
	}
}

func (w *weigher) weigh(r, g, b uint16, opacity float64) float64 {
	w.coloured = w.coloured || r != g || g != b
	w.translucent = w.translucent || opacity < 1
	return float64(2126*int(r)+7152*int(g)+722*int(b)) / 1e4 * opacity
}
