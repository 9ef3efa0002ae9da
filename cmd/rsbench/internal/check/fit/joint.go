package fit

import (
	"context"
	"fmt"
	"math"

	"github.com/winnow/winnow/cmd/rsbench/internal/check/cubature"
)

// MaxDim is the most coordinates that CheckJoint tests.
const MaxDim = cubature.MaxDim

// A Joint is a target in two or three dimensions.
type Joint struct {
	cubature.Density
	Names []string // of the coordinates

	// Edges, if not nil, cut each of two coordinates into ascending intervals, within which the density is
	// constant. Its integral is then a sum.
	Edges [][]float64
}

// A View is the result of a chi-square test on one way of putting points into bins.
type View struct {
	Name string
	ChiSquare
}

const (
	coarseCells = 32
	fineCells   = 1024
)

// CheckJoint is Check in several dimensions, for samples that come row by row. It may reorder them.
func CheckJoint(ctx context.Context, t Joint, samples []float64) (*Report, error) {
	dim := len(t.Min)
	if dim < 2 || dim > MaxDim || len(t.Max) != dim || len(t.Names) != dim || t.LogProbs == nil || len(samples)%dim != 0 {
		return nil, fmt.Errorf("%w: it needs a density, and bounds and names for 2 to %d coordinates", ErrTarget, MaxDim)
	}
	r := &Report{N: len(samples) / dim, Dim: dim, LogMass: math.NaN()}
	valid, logs := t.admit(&r.Invalid, samples)
	if len(logs) < MinSamples {
		return r, nil
	}
	test := t.testByCubature
	if t.Edges != nil {
		test = t.testOnGrid
	}
	// Impossible samples fail, whether or not the rest can be tested.
	if err := test(ctx, r, valid, logs); err != nil && (r.Invalid.Total() == 0 || ctx.Err() != nil) {
		return nil, err
	}
	return r, nil
}

func (r *Report) addView(name string, t *ChiSquare) {
	if t != nil {
		r.Views = append(r.Views, View{name, *t})
	}
}

func (r *Report) addCells(cells tally, fine int) {
	r.ChiSquare, r.FineChiSquare = cells.test(coarseCells), cells.test(fine)
}

func (t Joint) testByCubature(ctx context.Context, r *Report, samples, logs []float64) error {
	n, dim := len(logs), r.Dim
	p, err := cubature.New(ctx, t.Density, samples, logs, max(4, min(fineCells, n/(3*leastExpected))))
	if err != nil {
		return err
	}
	// The bins are each coordinate's, then the density's own levels, and last the cells.
	cuts, counts, values := make([]edges, dim+1), make([][]float64, dim+2), make([]float64, n)
	for j := range dim {
		for i := range values {
			values[i] = samples[i*dim+j]
		}
		cuts[j], counts[j] = quantileEdges(values)
	}
	cuts[dim], counts[dim] = quantileEdges(logs)
	counts[dim+1] = p.Samples

	var parts [cubature.Parts][]tally
	for i := range parts {
		for _, observed := range counts {
			parts[i] = append(parts[i], newTally(len(observed)))
		}
	}
	err = p.Sweep(ctx, func(part int, points cubature.Points) {
		tallies, ws := parts[part], points.Weights
		for i := 0; i < len(ws); i += 2 {
			for j, e := range cuts {
				xs := points.Logs
				if j < dim {
					xs = points.Coords[j]
				}
				tallies[j].addPair(e.bin(xs[i]), e.bin(xs[i+1]), ws[i], ws[i+1])
			}
			tallies[dim+1].addPair(points.Cell, points.Cell, ws[i], ws[i+1])
		}
	})
	if err != nil {
		return err
	}
	total := parts[0]
	for j := range total {
		for _, part := range parts[1:] {
			total[j].merge(part[j])
		}
		total[j].observed = counts[j]
	}

	cells := total[dim+1]
	mass := sum(cells.mass)
	deviation := math.Sqrt(sum(cells.variance)) / mass
	if !(deviation*deviation*float64(n) < 0.5) {
		return fmt.Errorf("%w for %d samples: the error is about %.1g", ErrRough, n, deviation)
	}
	// The second term is for specks of mass that no point has hit.
	r.LogMass, r.IntegralError = p.LogUnit()+math.Log(mass), 2*deviation+10/float64(n)
	r.addCells(cells, fineCells)
	for j := range dim {
		r.addView(t.margin(j), total[j].test(n))
	}
	r.addView("density's level", total[dim].test(n))
	r.Strays = &Strays{p.Stray}
	return nil
}

func (t Joint) margin(j int) string { return "margin of " + printable(t.Names[j]) }

// Strays is the result of testing whether some sample lies where the density is far too low.
type Strays struct {
	P float64 // very conservative
}
