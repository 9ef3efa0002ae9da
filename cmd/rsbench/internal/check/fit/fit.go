// Package fit tests whether samples follow a target.
//
// The reference is integrated from the density alone. It shares nothing with any sampler:
// the samples only suggest where to look, and a scan of the whole support looks everywhere else.
package fit

import (
	"errors"
	"math"
	"slices"

	"github.com/winnow/winnow/cmd/rsbench/internal/check/cubature"
)

// Errors for a target that has no CDF to test against. They come wrapped, with the details.
var (
	ErrTarget   = errors.New("invalid target")
	ErrNoMass   = errors.New("the density is zero wherever it was evaluated")
	ErrDiverges = errors.New("the integral of the density diverges")
	ErrRough    = cubature.ErrRough
)

// A Target is a distribution given by its density, which need not be normalised.
type Target struct {
	// LogProb is the log of the density. NaN and -Inf mean zero. It is called from one goroutine,
	// only within [Min, Max], and only at integers if the target is discrete.
	LogProb func(x float64) float64

	// Min and Max bound the support. They are inclusive and may be infinite.
	Min, Max float64

	// Discrete says that the outcomes are the integers from Min to Max.
	Discrete bool

	// Upper, if not nil, bounds LogProb from above on a finite interval. It reveals peaks too
	// narrow for the scan, which samples that miss them would otherwise get away with.
	Upper func(lo, hi float64) float64

	// Knots, if not nil, ascend, and the density is smooth and monotone between them.
	Knots []float64
}

// A law is a normalised distribution, as the tests see it.
type law interface {
	// span returns P(X < x) and P(X ≤ x). For a continuous law they are taken one float64 to either
	// side, because a sample stands for any real number that may have been rounded to it.
	span(x float64) (below, through float64)

	// discrete reports whether the gap in a span is the mass of an outcome, rather than rounding.
	discrete() bool

	// classify says whether a finite x can be a sample.
	classify(x float64) standing
}

type standing int

const (
	possible standing = iota
	outside
	massless
)

// Check tests samples against a target. It reorders them, to spare a copy of what may be gigabytes.
// Wrong samples give a failing report; an error means that the target itself is at fault.
func Check(t Target, samples []float64) (*Report, error) {
	slices.Sort(samples)
	c, err := integrate(t, samples)
	if err != nil {
		return nil, err
	}
	r, valid := judge(c, samples)
	r.LogMass, r.IntegralError = c.logMass, c.uncertainty
	r.Mean.Expected, r.Variance.Expected = c.moments()
	r.Histogram = histogram(c, valid, t.Discrete)
	return r, nil
}

// CDF integrates a target as Check would for these samples of it, which it reorders. The result gives P(X < x) and
// P(X ≤ x); they differ for an integer, and where mass rounds to one float64.
func CDF(t Target, samples []float64) (func(x float64) (below, through float64), error) {
	slices.Sort(samples)
	c, err := integrate(t, samples)
	if err != nil {
		return nil, err
	}
	return c.span, nil
}

// CheckTable is Check for a finite table.
func CheckTable(t Table, samples []float64) (*Report, error) {
	s, err := newSteps(t)
	if err != nil {
		return nil, err
	}
	slices.Sort(samples)
	r, valid := judge(s, samples)
	r.LogMass = s.logMass
	r.Mean.Expected, r.Variance.Expected = s.moments()
	r.Histogram = s.histogram(valid, t.Labels)
	return r, nil
}

// judge counts the impossible samples, and tests and returns the others, which stay sorted.
func judge(l law, sorted []float64) (*Report, []float64) {
	r := &Report{N: len(sorted)}
	n := 0
	for i, x := range sorted {
		if r.Invalid.admit(l, x) {
			sorted[n], sorted[i] = x, sorted[n]
			n++
		}
	}
	valid := sorted[:n]
	r.Mean.Sample, r.Variance.Sample = sampleMoments(valid)
	if n >= MinSamples {
		r.KS = kolmogorovSmirnov(l, valid)
		r.ChiSquare = chiSquare(l, valid, coarseBins)
		r.FineChiSquare = chiSquare(l, valid, fineBins)
		r.Tails = tails(l, valid)
	}
	return r, valid
}

// admit reports whether x can be a sample of l, and counts it if not.
func (v *Invalid) admit(l law, x float64) bool {
	switch {
	case math.IsNaN(x):
		v.NaN++
	case math.IsInf(x, 0):
		v.Infinite++
	default:
		switch l.classify(x) {
		case possible:
			return true
		case outside:
			v.Outside++
		case massless:
			v.ZeroMass++
		}
		v.Example[0] = x
	}
	return false
}
