package fit

import (
	"context"
	"fmt"
	"math"
	"slices"
	"sort"
)

const (
	pixelRuns = 1 << 14 // the most bins of pixels
	subpixels = 6       // along each side of a pixel
)

// testOnGrid tests samples of a density that is constant in each pixel.
func (t Joint) testOnGrid(ctx context.Context, r *Report, samples, _ []float64) error {
	if len(t.Edges) != 2 || r.Dim != 2 || len(t.Edges[0]) < 2 || len(t.Edges[1]) < 2 {
		return fmt.Errorf("%w: a grid has two coordinates", ErrTarget)
	}
	xs, ys := t.Edges[0], t.Edges[1]
	columns, rows := newTally(len(xs)-1), newTally(len(ys)-1)
	err := t.eachPixel(ctx, func(column, row int, mass float64) {
		columns.mass[column] += mass
		rows.mass[row] += mass
	})
	if err != nil {
		return err
	}
	total := sum(rows.mass)
	if !(total > 0 && finite(total)) {
		return fmt.Errorf("%w: the pixels add up to %g", ErrRough, total)
	}

	// A bin is a run of pixels in reading order. A bright pixel starts one of its own.
	starts, masses := []int{0}, []float64{0}
	err = t.eachPixel(ctx, func(column, row int, mass float64) {
		if last := masses[len(masses)-1]; last > 0 && last+mass > total/pixelRuns {
			starts, masses = append(starts, row*len(columns.mass)+column), append(masses, 0)
		}
		masses[len(masses)-1] += mass
	})
	if err != nil {
		return err
	}
	runs, inside := newTally(len(masses)), newTally(subpixels*subpixels)
	runs.mass, inside.mass = masses, slices.Repeat([]float64{1}, len(inside.mass))
	for p := range slices.Chunk(samples, 2) {
		column, i := locate(xs, p[0])
		row, j := locate(ys, p[1])
		columns.observed[column]++
		rows.observed[row]++
		runs.observed[sort.SearchInts(starts, row*len(columns.mass)+column+1)-1]++
		inside.observed[j*subpixels+i]++
	}
	r.LogMass = math.Log(total)
	r.addCells(runs, pixelRuns)
	r.addView(t.margin(0), columns.test(fineCells))
	r.addView(t.margin(1), rows.test(fineCells))
	r.addView("within pixels", inside.test(fineCells))
	return nil
}

// locate returns the interval that holds x, and the subpixel in it.
func locate(edges []float64, x float64) (interval, part int) {
	i := max(0, min(countThrough(edges, x)-1, len(edges)-2))
	return i, max(0, min(int((x-edges[i])/(edges[i+1]-edges[i])*subpixels), subpixels-1))
}

// eachPixel visits the pixels in reading order.
func (t Joint) eachPixel(ctx context.Context, visit func(column, row int, mass float64)) error {
	xs, ys := t.Edges[0], t.Edges[1]
	n := len(xs) - 1
	centres, logWidths, logs := [][]float64{make([]float64, n), make([]float64, n)}, make([]float64, n), make([]float64, n)
	for i := range n {
		centres[0][i], logWidths[i] = xs[i]/2+xs[i+1]/2, math.Log(xs[i+1]-xs[i])
	}
	for row := 0; row < len(ys)-1 && ctx.Err() == nil; row++ {
		for i := range n {
			centres[1][i] = ys[row]/2 + ys[row+1]/2
		}
		t.LogProbs(logs, centres)
		logHeight := math.Log(ys[row+1] - ys[row])
		for i, h := range logs {
			if h > -inf {
				visit(i, row, math.Exp(h+logWidths[i]+logHeight))
			}
		}
	}
	return ctx.Err()
}
