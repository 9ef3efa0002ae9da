// Package job turns the command line's description of a target into a sampler.
package job

import (
	"cmp"
	"fmt"
	"io"
	"math"

	"github.com/winnow/winnow/ars"
	"github.com/winnow/winnow/cmd/rsbench/internal/input/weights"
	"github.com/winnow/winnow/engine"
	"github.com/winnow/winnow/formula"
	"github.com/winnow/winnow/internal/enclose"
)

// A Spec holds the target's flags as they were typed. An empty one was not given.
type Spec struct {
	Name                     string
	PDF, LogPDF, PMF, LogPMF string
	Weights                  string
	Min, Max                 string
	Method, Proposal, Bound  string
	MinAcceptance            string

	Table weights.Options
	Stdin io.Reader
}

// targets returns how many targets the spec names.
func (s Spec) targets() (n int) {
	for _, text := range [...]string{s.Name, s.PDF, s.LogPDF, s.PMF, s.LogPMF, s.Weights} {
		if text != "" {
			n++
		}
	}
	return n
}

// A Job is a sampler, and what there is to say about it.
type Job struct {
	Target, Method string
	Guarantee      engine.Guarantee
	Unresolved     ars.Unresolved
	Notes          []string

	// One of these is set.
	Real    engine.Sampler[float64]
	Integer engine.Sampler[int64]

	// For a table, Integer draws row numbers. Outcomes is nil if those are the outcomes.
	Weights  []float64
	Outcomes *weights.Outcomes

	// Density is the target on [Min, Max]. It is nil in several dimensions.
	Density  ars.Target
	Min, Max float64

	// Envelope describes the method. It is nil if nothing is rejected, or if the envelope is not over Density.
	Envelope func() Envelope
	// Acceptance is the rate to expect where there is no Envelope to work it out from, or 0.
	Acceptance float64
}

// An Envelope lies above a job's Density. Its functions are logarithms, and Lower may be nil.
type Envelope struct {
	Name         string
	Upper, Lower func(x float64) float64
	LogArea      float64
}

// Dim returns the number of coordinates of a sample.
func (j *Job) Dim() int {
	if j.Real != nil {
		return j.Real.Dim()
	}
	return 1
}

// Ceiling returns a bound on the log-density over an interval, or nil if there is none to be had.
func (j *Job) Ceiling() func(lo, hi float64) float64 {
	if e, ok := j.Density.(enclose.Encloser); ok {
		return func(lo, hi float64) float64 { return e.Enclose(lo, hi).Max }
	}
	return nil
}

// A UsageError is a mistake on the command line.
type UsageError string

func (e UsageError) Error() string { return string(e) }

// New builds the job that a spec describes.
func New(s Spec) (*Job, error) {
	if s.targets() != 1 {
		return nil, UsageError("give one target: a name from 'rsbench list', or --pdf, --logpdf, --pmf, --logpmf or --weights")
	}
	p, err := newPlan(s)
	if err != nil {
		return nil, err
	}
	switch {
	case s.Weights != "":
		err = p.weightFile()
	case s.Name != "":
		err = p.named()
	default:
		err = p.formula()
	}
	if err != nil {
		return nil, err
	}
	return &p.Job, nil
}

// A plan is a job being built.
type plan struct {
	Job
	spec    Spec
	integer bool
}

func newPlan(s Spec) (*plan, error) {
	p := &plan{spec: s, Job: Job{Method: cmp.Or(s.Method, "auto")}}
	var err error
	if p.Min, err = numberOr("--min", s.Min, math.Inf(-1)); err != nil {
		return nil, err
	}
	if p.Max, err = numberOr("--max", s.Max, math.Inf(1)); err != nil {
		return nil, err
	}
	if p.Min > p.Max {
		return nil, UsageError("the support is empty: --min " + s.Min + " is above --max " + s.Max)
	}
	if s.Proposal != "" || s.Bound != "" || s.MinAcceptance != "" {
		if p.Method != "auto" && p.Method != "reject" {
			return nil, UsageError("--proposal, --bound and --min-acceptance belong to --method reject")
		}
		p.Method = "reject"
	}
	if s.Table != (weights.Options{}) && s.Weights == "" {
		return nil, UsageError("the flags that describe a weight file need --weights")
	}
	switch p.Method {
	case "auto", "ars", "reject", "alias", "inversion":
		return p, nil
	}
	return nil, UsageError(fmt.Sprintf("unknown method %q: use auto, ars or reject, or alias or inversion for weights", p.Method))
}

func (p *plan) formula() (err error) {
	s := p.spec
	p.integer = s.PMF != "" || s.LogPMF != ""
	if p.Target = cmp.Or(s.PDF, s.PMF); p.Target != "" {
		p.Density, err = formula.PDF(p.Target)
	} else {
		p.Target = cmp.Or(s.LogPDF, s.LogPMF)
		p.Density, err = formula.LogPDF(p.Target)
	}
	if err != nil {
		return err
	}
	return p.sampleDensity()
}

// sampleDensity applies the method to p.Density.
func (p *plan) sampleDensity() error {
	switch p.Method {
	case "auto":
		return p.adaptive()
	case "ars":
		return p.adaptive(ars.LogConcave())
	case "reject":
		return p.rejection()
	}
	return UsageError("--method " + p.Method + " needs a table of weights")
}

// hullSampler is a sampler of package ars or dist.
type hullSampler interface {
	Guarantee() engine.Guarantee
	Unresolved() ars.Unresolved
	Hull() (*ars.Hull, error)
}

func (p *plan) adaptive(options ...ars.Option) error {
	options = append(options, ars.Support(p.Min, p.Max))
	if p.integer {
		s, err := ars.NewDiscrete(p.Density, options...)
		if err != nil {
			return err
		}
		p.Integer = s
		return p.useHull(s, false)
	}
	s, err := ars.New(p.Density, options...)
	if err != nil {
		return err
	}
	p.Real = s
	return p.useHull(s, false)
}

// useHull builds the final hull now, so that a target that is not log-concave is refused before any output.
func (p *plan) useHull(s hullSampler, normalised bool) error {
	hull, err := s.Hull()
	if err != nil {
		return err
	}
	p.Method, p.Guarantee, p.Unresolved = "ars", s.Guarantee(), s.Unresolved()
	p.Envelope = func() Envelope {
		shift := 0.0
		if normalised {
			shift = hull.LogMass()
		}
		upper := func(x float64) float64 { _, y := hull.At(x); return y - shift }
		lower := func(x float64) float64 { y, _ := hull.At(x); return y - shift }
		return Envelope{"hull", upper, lower, hull.LogArea() - shift}
	}
	return nil
}
