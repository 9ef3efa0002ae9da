package cubature

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
)

// A chart maps the coordinates in which boxes are cut to the density's own: first along each axis, and then by a
// shear, which lays a straight ridge along an axis.
type chart struct {
	Density
	dim   int
	axes  [MaxDim]axis
	shear [MaxDim][MaxDim]float64 // x[j] = z[j] + Σ shear[j][k]·z[k], over k < j
}

// A point lies on the chart. Its height is the log-density there, with the map's Jacobian.
type point struct {
	at     [MaxDim]float64
	height float64
}

// pilotSize is how many samples suffice to find a shear.
const pilotSize = 1 << 12

func newChart(d Density, samples []float64) (*chart, error) {
	c := &chart{Density: d, dim: len(d.Min)}
	n := len(samples) / c.dim
	var pilots [MaxDim][]float64
	zs := make([]float64, n)
	for j := range c.dim {
		for i := 0; i < n; i += n/pilotSize + 1 {
			pilots[j] = append(pilots[j], samples[i*c.dim+j])
		}
		lo, hi, size := d.Min[j], d.Max[j], math.Abs(median(pilots[j]))
		if c.straighten(pilots[:j+1]) {
			lo, hi = -inf, inf
		}
		for i := range zs {
			zs[i] = c.unshear(samples[i*c.dim:][:c.dim])[j]
		}
		slices.Sort(zs)
		if width := spread(pilots[j]); !(lo < hi && max(-zs[0], zs[n-1]) < horizon) || 0 < width && width < 0x1p-36*size {
			return nil, fmt.Errorf("%w: float64 hardly resolves coordinate %d", ErrRough, j+1)
		}
		c.axes[j] = newAxis(zs, lo, hi)
	}
	return c, nil
}

// straighten takes from the last column what the others explain, if that is nearly all of it.
func (c *chart) straighten(columns [][]float64) bool {
	j := len(columns) - 1
	rest := slices.Clone(columns[j])
	var slopes [MaxDim]float64
	for range 4 { // The earlier columns need not be orthogonal.
		for k, zs := range columns[:j] {
			s := slope(zs, rest)
			slopes[k] += s
			for i, z := range zs {
				rest[i] -= s * z
			}
		}
	}
	if !(spread(rest) < spread(columns[j])/4) {
		return false
	}
	c.shear[j] = slopes
	copy(columns[j], rest)
	return true
}

// slope fits a line by least squares, to the points that heavy tails have not thrown far out.
func slope(xs, ys []float64) float64 {
	x0, y0, dx, dy := median(xs), median(ys), spread(xs), spread(ys)
	var n, sx, sy, sxx, sxy float64
	for i := range xs {
		if x, y := (xs[i]-x0)/dx, (ys[i]-y0)/dy; math.Abs(x) < 3 && math.Abs(y) < 6 {
			n, sx, sy, sxx, sxy = n+1, sx+x, sy+y, sxx+x*x, sxy+x*y
		}
	}
	if s := (n*sxy - sx*sy) / (n*sxx - sx*sx) * (dy / dx); math.Abs(s) < inf {
		return s
	}
	return 0
}

func median(xs []float64) float64 { return slices.Sorted(slices.Values(xs))[len(xs)/2] }

// spread returns the interquartile range.
func spread(xs []float64) float64 {
	sorted := slices.Sorted(slices.Values(xs))
	return sorted[len(xs)-1-len(xs)/4] - sorted[len(xs)/4]
}

func (c *chart) unshear(x []float64) (z [MaxDim]float64) {
	for j := range x {
		z[j] = x[j]
		for k := range j {
			z[j] -= c.shear[j][k] * z[k]
		}
	}
	return z
}

// witnesses puts the samples on the chart, in random order.
func (c *chart) witnesses(samples, logs []float64) ([]point, error) {
	all, poles := make([]point, len(logs)), 0
	for i, h := range logs {
		w := &all[i]
		if w.height = h; h == inf {
			w.height = -inf
			poles++
		}
		z := c.unshear(samples[i*c.dim:][:c.dim])
		for j := range c.dim {
			u, logSlope := c.axes[j].find(z[j])
			w.at[j], w.height = u, w.height+logSlope
		}
	}
	if poles > 2 {
		return nil, fmt.Errorf("%w: %d samples lie on a pole", ErrRough, poles)
	}
	rand.New(rand.NewPCG(2, 0)).Shuffle(len(all), func(i, j int) { all[i], all[j] = all[j], all[i] })
	return all, nil
}

func (c *chart) whole() box {
	b := box{dim: c.dim}
	for j := range c.dim {
		b.hi[j] = c.axes[j].length()
	}
	return b
}

// logCeiling bounds the logarithm of the mass in a box.
func (c *chart) logCeiling(b *box) float64 {
	var zLo, zHi, lo, hi [MaxDim]float64
	logVolume := 0.0
	for j := range c.dim {
		zLo[j], _ = c.axes[j].at(b.lo[j])
		zHi[j], _ = c.axes[j].at(b.hi[j])
		logVolume += math.Log(zHi[j] - zLo[j])
		lo[j], hi[j] = zLo[j], zHi[j]
		for k, s := range c.shear[j][:j] {
			lo[j] += min(s*zLo[k], s*zHi[k])
			hi[j] += max(s*zLo[k], s*zHi[k])
		}
		if lo[j], hi[j] = max(lo[j], c.Min[j], -horizon), min(hi[j], c.Max[j], horizon); !(lo[j] < hi[j]) {
			return -inf
		}
	}
	return c.Ceiling(lo[:c.dim], hi[:c.dim]) + logVolume
}

const batchSize = 512

// A batch evaluates points together.
type batch struct {
	*chart
	points []point
	coords [][]float64 // the density's own coordinates of the points
	logs   []float64   // without the Jacobian
}

func (c *chart) newBatch() *batch {
	b := &batch{chart: c, points: make([]point, 0, batchSize), logs: make([]float64, batchSize)}
	for range c.dim {
		b.coords = append(b.coords, make([]float64, batchSize))
	}
	return b
}

// scatter replaces the points by n random ones in a box.
func (b *batch) scatter(r *rand.Rand, in *box, n int) {
	b.points = b.points[:n]
	for i := range b.points {
		for j := range b.dim {
			b.points[i].at[j] = in.lo[j] + r.Float64()*(in.hi[j]-in.lo[j])
		}
	}
}

// evaluate sets the heights of the points. At a pole it is taken for zero.
func (b *batch) evaluate() {
	n := len(b.points)
	b.logs = b.logs[:n]
	for j := range b.coords {
		b.coords[j] = b.coords[j][:n]
	}
	for i := range b.points {
		p := &b.points[i]
		p.height = 0
		var z [MaxDim]float64
		for j, xs := range b.coords {
			x, logSlope := b.axes[j].at(p.at[j])
			z[j], p.height = x, p.height+logSlope
			for k := range j {
				x += b.shear[j][k] * z[k]
			}
			if !(b.Min[j] <= x && x <= b.Max[j] && math.Abs(x) < inf) {
				x, p.height = max(b.Min[j], min(0, b.Max[j])), -inf
			}
			xs[i] = x
		}
	}
	b.LogProbs(b.logs, b.coords)
	for i, h := range b.logs {
		if !(h < inf) {
			h = -inf
		}
		b.points[i].height += h
	}
}
