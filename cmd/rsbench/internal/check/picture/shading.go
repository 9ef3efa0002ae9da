package picture

import (
	"image"
	"image/color"
	"math"
	"slices"
)

const shadingPixels = 600

// shades go from the thinnest to the densest. Each begins at the level below which its share of the samples lies,
// so that a spike does not bleach everything else.
var (
	shades      = [...]color.NRGBA{{0xfe, 0xf4, 0xdc, 0xff}, {0xfd, 0xe5, 0xb0, 0xff}, {0xfb, 0xd0, 0x80, 0xff}, {0xf6, 0xb5, 0x55, 0xff}, {0xee, 0x97, 0x30, 0xff}}
	shadeShares = [len(shades)]float64{0.002, 0.05, 0.25, 0.5, 0.75}
)

// shading paints the density over a panel.
func (s Scatter) shading(p *panel, samples []point) image.Image {
	img := image.NewNRGBA(image.Rect(0, 0, shadingPixels, shadingPixels))
	logs := slices.DeleteFunc(s.logs(samples), func(h float64) bool { return !finite(h) })
	if len(logs) == 0 {
		return img
	}
	slices.Sort(logs)
	line := make([]point, shadingPixels)
	for row := range shadingPixels {
		height := 1 - (float64(row)+0.5)/shadingPixels
		if p.flipped {
			height = 1 - height
		}
		for i := range line {
			line[i] = point{p.x.at((float64(i) + 0.5) / shadingPixels), p.y.at(height)}
		}
		for column, h := range s.logs(line) {
			for k, share := range shadeShares {
				// The margin keeps rounding from speckling a flat density.
				if h >= logs[int(share*float64(len(logs)))]-1e-9 {
					img.SetNRGBA(column, row, shades[k])
				}
			}
		}
	}
	return img
}

// logs returns the log-density at some points.
func (s Scatter) logs(points []point) []float64 {
	logs, coords := make([]float64, len(points)), make([][]float64, 2)
	var inside []int
	for i, at := range points {
		logs[i] = math.Inf(-1)
		if finite(at.x) && finite(at.y) && s.Min[0] <= at.x && at.x <= s.Max[0] && s.Min[1] <= at.y && at.y <= s.Max[1] {
			inside, coords[0], coords[1] = append(inside, i), append(coords[0], at.x), append(coords[1], at.y)
		}
	}
	if len(inside) > 0 {
		values := make([]float64, len(inside))
		s.LogProbs(values, coords)
		for k, i := range inside {
			logs[i] = values[k]
		}
	}
	return logs
}
