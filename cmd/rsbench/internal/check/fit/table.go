package fit

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"sort"
)

// A Table is a distribution over finitely many outcomes.
type Table struct {
	// Weights are finite, not negative and not all zero.
	Weights []float64

	// Outcomes are finite and in any order; the weights of equal ones add up. Nil means 0, 1, 2, ...
	Outcomes []float64

	// Labels, if not nil, name the outcomes in the histogram.
	Labels []string
}

type outcome struct {
	x, p     float64
	through  float64 // P(X ≤ x)
	row      int     // in the table
	positive bool    // p may have underflowed
}

// steps is the CDF of a table.
type steps struct {
	outcomes []outcome // in order, without repeats
	logMass  float64
}

func (t Table) validate() error {
	n := len(t.Weights)
	if t.Outcomes != nil && len(t.Outcomes) != n || t.Labels != nil && len(t.Labels) != n {
		return fmt.Errorf("%w: %d weights for %d outcomes and %d labels", ErrTarget, n, len(t.Outcomes), len(t.Labels))
	}
	for i, w := range t.Weights {
		if !(w >= 0 && finite(w)) {
			return fmt.Errorf("%w: weight %d is %g", ErrTarget, i, w)
		}
	}
	for i, x := range t.Outcomes {
		if !finite(x) {
			return fmt.Errorf("%w: outcome %d is %g", ErrTarget, i, x)
		}
	}
	if n == 0 || slices.Max(t.Weights) == 0 {
		return fmt.Errorf("%w: no weight is positive", ErrNoMass)
	}
	return nil
}

func newSteps(t Table) (*steps, error) {
	if err := t.validate(); err != nil {
		return nil, err
	}
	// Scaling by a power of two is exact, and keeps the sum of huge or denormal weights in range.
	_, exponent := math.Frexp(slices.Max(t.Weights))
	rows := make([]outcome, len(t.Weights))
	for i, w := range t.Weights {
		rows[i] = outcome{x: float64(i), p: math.Ldexp(w, -exponent), row: i, positive: w > 0}
		if t.Outcomes != nil {
			rows[i].x = t.Outcomes[i]
		}
	}
	slices.SortFunc(rows, func(a, b outcome) int { return cmp.Or(cmp.Compare(a.x, b.x), a.row-b.row) })

	merged, total := rows[:0], 0.0
	for _, o := range rows {
		total += o.p
		if n := len(merged) - 1; n >= 0 && merged[n].x == o.x {
			o.p, o.row, o.positive = o.p+merged[n].p, merged[n].row, o.positive || merged[n].positive
			merged = merged[:n]
		}
		o.through = total
		merged = append(merged, o)
	}
	for i := range merged {
		merged[i].p /= total
		merged[i].through /= total
	}
	return &steps{merged, math.Log(total) + float64(exponent)*math.Ln2}, nil
}

// find returns the number of outcomes below x, and whether x is the next one.
func (s *steps) find(x float64) (int, bool) {
	i := sort.Search(len(s.outcomes), func(i int) bool { return s.outcomes[i].x >= x })
	return i, i < len(s.outcomes) && s.outcomes[i].x == x
}

func (s *steps) span(x float64) (below, through float64) {
	i, ok := s.find(x)
	if i > 0 {
		below = s.outcomes[i-1].through
	}
	if ok {
		return below, s.outcomes[i].through
	}
	return below, below
}

func (s *steps) discrete() bool { return true }

func (s *steps) classify(x float64) standing {
	switch i, ok := s.find(x); {
	case !ok:
		return outside
	case !s.outcomes[i].positive:
		return massless
	}
	return possible
}
