package fit

import (
	"math"
	"slices"
)

// admit counts the impossible samples, and returns the others with their log-densities.
func (t Joint) admit(v *Invalid, samples []float64) (valid, logs []float64) {
	dim := len(t.Min)
	valid = samples[:0]
	for row := range slices.Chunk(samples, dim) {
		if t.within(v, row) {
			valid = append(valid, row...)
		}
	}
	logs = t.logsOf(valid)
	margins, n := t.margins(valid), 0
	for i, h := range logs {
		row := valid[i*dim:][:dim]
		if !(h > -inf) {
			if h = -inf; !t.besideMass(row, margins) {
				v.ZeroMass++
				copy(v.Example[:], row)
				continue
			}
		}
		copy(valid[n*dim:], row)
		logs[n] = h
		n++
	}
	return valid[:n*dim], logs[:n]
}

// within reports whether a row is finite and within the bounds, and counts it if not.
func (t Joint) within(v *Invalid, row []float64) bool {
	for j, x := range row {
		switch {
		case math.IsNaN(x):
			v.NaN++
		case math.IsInf(x, 0):
			v.Infinite++
		case x < t.Min[j] || x > t.Max[j]:
			v.Outside++
			copy(v.Example[:], row)
		default:
			continue
		}
		return false
	}
	return true
}

// logsOf returns the log-density of each row.
func (t Joint) logsOf(rows []float64) []float64 {
	const batch = 1024
	dim := len(t.Min)
	logs, coords, room := make([]float64, len(rows)/dim), make([][]float64, dim), make([]float64, min(len(rows), batch*dim))
	for from := 0; from < len(logs); from += batch {
		n := min(batch, len(logs)-from)
		for j := range coords {
			coords[j] = room[j*n:][:n]
			for i := range n {
				coords[j][i] = rows[(from+i)*dim+j]
			}
		}
		t.LogProbs(logs[from:][:n], coords)
	}
	return logs
}

// margins returns, for each coordinate, a distance that is tiny beside the spread of the rows.
func (t Joint) margins(rows []float64) []float64 {
	dim := len(t.Min)
	margins := make([]float64, dim)
	for j := range min(dim, len(rows)) {
		var xs []float64
		for i := j; i < len(rows); i += dim * (len(rows)/4096 + 1) {
			xs = append(xs, rows[i])
		}
		slices.Sort(xs)
		margins[j] = 1e-7 * (xs[len(xs)*3/4] - xs[len(xs)/4])
	}
	return margins
}

// besideMass reports whether rounding may have put a right sample on this zero of the density.
func (t Joint) besideMass(row, margins []float64) bool {
	var near []float64
	for corner := range 1 << len(row) {
		for j, x := range row {
			if corner>>j&1 == 0 {
				near = append(near, max(t.Min[j], prev(x-margins[j])))
			} else {
				near = append(near, min(t.Max[j], next(x+margins[j])))
			}
		}
	}
	return slices.ContainsFunc(t.logsOf(near), func(h float64) bool { return h > -inf })
}
