package fit

import (
	"cmp"
	"errors"
	"math"
	"slices"
)

const (
	tolerance = 1e-11   // the error at which a cell is left alone, relative to the heaviest cell
	baseCalls = 400_000 // evaluations for refining; noise and endless oscillation use them all
	maxRounds = 400

	// Past countHorizon, a difference such as lgamma(x) - lgamma(x+3) is mostly rounding error.
	countHorizon = 0x1p44
)

// integrate builds the CDF of a target, accurately enough to test the sorted samples.
func integrate(t Target, sorted []float64) (*curve, error) {
	c, err := integrateWithin(t, sorted, math.MaxFloat64)
	if t.Discrete && errors.Is(err, ErrDiverges) {
		// The divergence is an artefact if the sum has converged long before it shows.
		if c, err := integrateWithin(t, sorted, countHorizon); err == nil {
			return c, nil
		}
	}
	return c, err
}

func integrateWithin(t Target, sorted []float64, horizon float64) (*curve, error) {
	d, err := newDensity(t, horizon)
	if err != nil {
		return nil, err
	}
	cells, err := d.firstCells(sorted[countBelow(sorted, d.first):countThrough(sorted, d.last)])
	if err != nil {
		return nil, err
	}
	// Only very many samples need, and are worth, more than the first helping of calls.
	for spent := baseCalls; ; spent += baseCalls {
		cells = d.refine(cells, baseCalls)
		c, err := newCurve(d, cells)
		if err != nil {
			return nil, err
		}
		if err := c.diverges(); err != nil {
			return nil, err
		}
		if err = c.rough(len(sorted)); err == nil {
			return c, nil
		}
		if spent > len(sorted)/16 {
			return nil, err
		}
	}
}

func (d *density) firstCells(hints []float64) ([]cell, error) {
	if d.Knots != nil {
		return d.betweenKnots(), nil
	}
	breaks, anchors := d.survey(hints)
	poles, err := d.poles(anchors)
	if err != nil {
		return nil, err
	}
	return d.cover(breaks, poles), nil
}

// cover fills the range with the poles' cells and, elsewhere, a cell between each pair of breaks.
func (d *density) cover(breaks []float64, poles []cell) []cell {
	for _, p := range poles {
		breaks = append(breaks, p.lo, p.hi)
	}
	var cells []cell
	lo := d.lo
	for _, hi := range sortedSet(breaks) {
		switch {
		case hi <= lo:
		case len(poles) > 0 && poles[0].lo == lo:
			cells = append(cells, poles[0])
			lo, poles = poles[0].hi, poles[1:]
		default:
			cells = append(cells, d.cell(lo, hi))
			lo = hi
		}
	}
	return cells
}

// refine splits the worst cells, round by round, until all are good or the calls are spent.
// It returns the cells in order.
func (d *density) refine(cells []cell, calls int) []cell {
	d.calls = 0
	for round := 0; round < maxRounds && d.calls < calls; round++ {
		heaviest, worst := -inf, -inf
		for i := range cells {
			c := &cells[i]
			heaviest = max(heaviest, c.logMass)
			if _, ok := d.middle(c.lo, c.hi); ok {
				worst = max(worst, c.logError)
			}
		}
		good := heaviest + math.Log(tolerance)
		if worst <= good {
			break
		}
		for i := range len(cells) {
			if cells[i].logError >= max(good, worst-2) && d.calls < calls {
				parts := d.split(cells[i])
				cells[i] = parts[0]
				cells = append(cells, parts[1:]...)
			}
		}
	}
	slices.SortFunc(cells, func(a, b cell) int { return cmp.Compare(a.lo, b.lo) })
	return cells
}

// split halves a cell, or takes it apart into its outcomes when that costs no more.
func (d *density) split(c cell) []cell {
	if d.Discrete && c.hi-c.lo <= 2*degree && max(-c.lo, c.hi) < 0x1p53 {
		var parts []cell
		for k := c.lo; k < c.hi; k++ {
			parts = append(parts, d.cell(k, k+1))
		}
		return parts
	}
	if mid, ok := d.middle(c.lo, c.hi); ok {
		return []cell{d.cell(c.lo, mid), d.cell(mid, c.hi)}
	}
	return []cell{c}
}
