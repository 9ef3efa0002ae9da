package boxes

import (
	"github.com/winnow/winnow/internal/formula/box"
	"github.com/winnow/winnow/internal/loops/roofs"
	"github.com/winnow/winnow/kernels"
)

// A roof that falls little is replaced by its chord, which is a plane in f rather than in log f. The wedge under
// that is drawn with no logarithm: take a point in the brick of the wedge's mean height, and if it is above the
// plane, turn it about the brick's centre into the part that rises above the brick. It is the Monty Python method
// of Marsaglia and Tsang (1998), in several dimensions.

// wedges holds the pieces in that form, in two or three dimensions.
type wedges struct {
	tilts  [][4]float64 // the squeeze, or -1 for a piece that is no wedge; then each coordinate's rise, in mean heights
	bricks []float64    // for each coordinate, the corner in x and the signed width
	units  []float64    // the logarithm of the mean height
}

const (
	// maxWedgeFall is the most that a roof may fall in all, for its chord to stay close to it.
	maxWedgeFall = 2
	// minWedgeShare is the share of the proposals that wedges must settle, since the others then cost more.
	minWedgeShare = 0.7
)

// makeWedges changes over to wedges if that pays, and then raises the pieces' weights to match.
func (t *Table) makeWedges(pieces []Piece, weights []float64) {
	dim := t.frame.Dim
	w := &wedges{make([][4]float64, len(pieces)), make([]float64, 0, 2*dim*len(pieces)), make([]float64, len(pieces))}
	raised := make([]float64, len(pieces))
	var settled, total float64
	for i := range pieces {
		p := &pieces[i]
		raised[i] = float64(weights[i] * w.set(i, p, dim))
		settled, total = settled+float64(raised[i]*max(w.tilts[i][0], 0)), total+raised[i]
		corner := t.frame.X(&p.From)
		for j := range dim {
			w.bricks = append(w.bricks, corner[j], (p.To[j]-p.From[j])*inward)
		}
	}
	if settled > minWedgeShare*total {
		t.wedges = w
		copy(weights, raised)
	}
}

// set works out the plane of piece i, and returns how many times larger than the piece its wedge is.
func (w *wedges) set(i int, p *Piece, dim int) float64 {
	fall, before := 0.0, 1.0 // before is the roof's mean height, as a share of its top
	for _, f := range p.Fall[:dim] {
		fall, before = fall+f, float64(before*(-kernels.Expm1(-f)/f))
	}
	if fall > maxWedgeFall {
		w.tilts[i][0] = -1
		return 1
	}
	slope, mean := -kernels.Expm1(-fall)/fall, float64((1+kernels.Exp(-fall))/2)
	closest := kernels.Exp(1-1/slope) / slope // the least ratio of the roof to its chord
	w.tilts[i][0], w.units[i] = p.Squeeze*closest*(1-1e-14), p.Top+kernels.Log(mean)
	for j, f := range p.Fall[:dim] {
		w.tilts[i][1+j] = -f * slope / mean
	}
	return mean / before
}

// underWedges places the points of a batch, and goes back over those that are not under a wedge's squeeze.
func (t *Table) underWedges(k kernels.Kernel, p *proposals, out []float64, first int, all bool) {
	dim, w, o := t.frame.Dim, t.wedges, &p.open
	n := len(out) / dim
	pieces, u, c, roof := p.piece[:n], &p.u, &p.scratch, p.scratch[4][:n]
	w.lookUp(pieces, c)
	if dim == 2 {
		roofs.Turn2(k, u.of(0, n), u.of(1, n), p.height[:], roof, p.flags[:], u.of(0, n), u.of(1, n), p.height[:], c[0][:], c[1][:], c[2][:])
		w.place2(out, pieces, u, &t.frame.Shear)
	} else {
		roofs.Turn3(k, u.of(0, n), u.of(1, n), u.of(2, n), p.height[:], roof, p.flags[:],
			u.of(0, n), u.of(1, n), u.of(2, n), p.height[:], c[0][:], c[1][:], c[2][:], c[3][:])
		w.place3(out, pieces, u, &t.frame.Shear)
	}
	for _, i := range p.flagged(k, n, all) {
		x, squeeze := out[int(i)*dim:][:dim], c[0][i]
		if squeeze >= 0 {
			o.add(first+int(i), x, p.height[i], w.units[pieces[i]], squeeze*roof[i], roof[i])
			continue
		}
		// Such a piece has a level plane, which has left its uniforms as they were.
		row := t.rows[int(pieces[i])*t.stride:][:t.stride]
		if unit := t.underRoof(row, u, int(i), x); p.height[i] >= row[0] || all {
			o.add(first+int(i), x, p.height[i], unit, row[0], 1)
		}
	}
}

// The loops that follow read the tables row by row, which beats a vector's gathers. They are kept apart so that
// each is short enough for many rows to be under way at once.

func (w *wedges) lookUp(pieces []int64, c *[5][batch]float64) {
	tilts := w.tilts
	for i, piece := range pieces[:min(len(pieces), batch)] {
		tilt := &tilts[piece]
		c[0][i], c[1][i], c[2][i], c[3][i] = tilt[0], tilt[1], tilt[2], tilt[3]
	}
}

func (w *wedges) place2(out []float64, pieces []int64, t *columns, shear *[box.MaxDim]box.Vector) {
	bricks, xy, yx := w.bricks, shear[0][1], shear[1][0]
	for i, piece := range pieces[:min(len(pieces), batch)] {
		b, x := bricks[4*piece:4*piece+4:4*piece+4], out[2*i:2*i+2:2*i+2]
		u, v := float64(b[1]*t[i]), float64(b[3]*t[batch+i])
		x[0], x[1] = b[0]+u+float64(xy*v), b[2]+v+float64(yx*u)
	}
}

func (w *wedges) place3(out []float64, pieces []int64, t *columns, shear *[box.MaxDim]box.Vector) {
	bricks, xy, xz, yx, yz, zx, zy := w.bricks, shear[0][1], shear[0][2], shear[1][0], shear[1][2], shear[2][0], shear[2][1]
	for i, piece := range pieces[:min(len(pieces), batch)] {
		b, x := bricks[6*piece:6*piece+6:6*piece+6], out[3*i:3*i+3:3*i+3]
		u, v, w := float64(b[1]*t[i]), float64(b[3]*t[batch+i]), float64(b[5]*t[2*batch+i])
		x[0] = b[0] + u + (float64(xy*v) + float64(xz*w))
		x[1] = b[2] + v + (float64(yx*u) + float64(yz*w))
		x[2] = b[4] + w + (float64(zx*u) + float64(zy*v))
	}
}

// underRoof is underRoofs for proposal i alone. It returns the logarithm of the roof at x.
func (t *Table) underRoof(row []float64, u *columns, i int, x []float64) (roof float64) {
	roof = row[1]
	var y box.Vector
	for j := range x {
		c := row[rowHead+3*j:][:3]
		y[j], roof = roofs.PlaceOne(u[j*batch+i], c[0], c[1], c[2], roof)
	}
	point := t.frame.X(&y)
	copy(x, point[:])
	return roof
}
