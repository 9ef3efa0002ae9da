// Package audit brings a job and its samples to the tests of package fit and the figures of package picture.
package audit

import (
	"context"
	"math"

	"github.com/winnow/winnow/cmd/rsbench/internal/check/fit"
	"github.com/winnow/winnow/cmd/rsbench/internal/check/picture"
	"github.com/winnow/winnow/cmd/rsbench/internal/job"
	"github.com/winnow/winnow/engine"
)

// An Audit holds samples of a job's target.
type Audit struct {
	job      *job.Job
	samples  []float64
	counters engine.Counters // zero if the samples were made elsewhere

	// For a table: each row's outcome as a number, and as text if the file gives one.
	values []float64
	labels []string
}

// newAudit also returns why a table's outcomes are not numbers. The rows then stand in for them.
func newAudit(j *job.Job) (*Audit, error) {
	a := &Audit{job: j}
	if j.Weights == nil {
		return a, nil
	}
	var err error
	if a.values, err = j.Values(); err != nil {
		first := map[string]float64{}
		a.values, a.labels = make([]float64, len(j.Weights)), make([]string, len(j.Weights))
		for row := range a.values {
			label := j.Outcomes.Label(row)
			if _, seen := first[label]; !seen {
				first[label] = float64(row)
			}
			a.values[row], a.labels[row] = first[label], label
		}
	}
	return a, err
}

// Given audits samples that were made elsewhere.
func Given(j *job.Job, samples []float64) (*Audit, error) {
	a, err := newAudit(j)
	if err != nil {
		return nil, job.UsageError("--input needs outcomes that are numbers: " + err.Error())
	}
	a.samples = samples
	return a, nil
}

// settled is a sample so late that every sampler uses its final envelope there.
const settled = 1 << 40

// Draw audits the first n samples of the job's own sampler.
func Draw(ctx context.Context, j *job.Job, n int, progress func(samples int), options ...engine.Option) (*Audit, error) {
	a, _ := newAudit(j) // rows serve as well as numbers
	a.samples = make([]float64, n*j.Dim())
	if j.Real != nil {
		return a, draw(ctx, a, engine.New(j.Real, options...), progress)
	}
	return a, draw(ctx, a, engine.New(j.Integer, options...), progress)
}

func draw[T engine.Value](ctx context.Context, a *Audit, e *engine.Engine[T], progress func(int)) error {
	dim := a.job.Dim()
	store := func(start uint64, xs []T) error {
		for i, x := range xs {
			v := float64(x)
			if a.values != nil {
				v = a.values[int(x)]
			}
			a.samples[int(start)*dim+i] = v
		}
		progress(len(xs) / dim)
		return nil
	}
	n := uint64(len(a.samples) / dim)
	err := e.Parallel(ctx, n, store)
	if a.counters = e.Counters(); err != nil || a.job.Method != "ars" {
		return err
	}
	// The acceptance of the early hulls would not match the final one's, so it is measured on a run of its own.
	if err := e.SeekTo(settled); err != nil {
		return err
	}
	early := a.counters
	err = e.Parallel(ctx, n, func(uint64, []T) error { return nil })
	a.counters = e.Counters()
	a.counters.Proposals -= early.Proposals
	a.counters.Acceptances -= early.Acceptances
	return err
}

// Test tests one-dimensional samples.
func (a *Audit) Test() (report *fit.Report, err error) {
	j := a.job
	if j.Weights != nil {
		report, err = fit.CheckTable(fit.Table{Weights: j.Weights, Outcomes: a.values, Labels: a.labels}, a.samples)
	} else {
		report, err = fit.Check(fit.Target{LogProb: j.Density.LogProb, Min: j.Min, Max: j.Max, Discrete: j.Integer != nil, Upper: j.Ceiling()}, a.samples)
	}
	if err != nil || a.counters.Proposals == 0 {
		return report, err
	}
	expected := j.Acceptance
	if j.Envelope != nil {
		// Under a hull that fits exactly, the error of the integral must not pass for a rate above 1.
		expected = math.Exp(report.LogMass - j.Envelope().LogArea)
		if expected < 1+1e-6+report.IntegralError {
			expected = min(expected, 1)
		}
	}
	if expected > 0 {
		err = report.AddAcceptance(a.counters.Acceptances, a.counters.Proposals, expected)
	}
	return report, err
}

// Scatter shows two-dimensional samples.
func (a *Audit) Scatter() picture.Scatter {
	return picture.Scatter{Title: a.job.Target, Samples: a.samples}
}

// Figure shows one-dimensional samples, with the envelope if they were drawn here.
func (a *Audit) Figure(report *fit.Report, seed uint64) picture.Figure {
	j := a.job
	f := picture.Figure{Title: j.Target, Samples: a.samples, LogMass: report.LogMass, Min: j.Min, Max: j.Max, Discrete: j.Integer != nil, Seed: seed}
	if j.Envelope != nil && a.counters != (engine.Counters{}) {
		e := j.Envelope()
		f.EnvelopeName, f.LogEnvelope, f.LogSqueeze = e.Name, e.Upper, e.Lower
	}
	if j.Weights == nil {
		f.LogProb = j.Density.LogProb
		return f
	}
	// Rows with the same outcome share one bar. A table's envelope is given by row.
	sums, rows := map[float64]float64{}, map[float64]int{}
	for row, x := range a.values {
		if _, seen := rows[x]; !seen {
			rows[x], f.Outcomes = row, append(f.Outcomes, x)
			if j.Outcomes != nil {
				f.Labels = append(f.Labels, j.Outcomes.Label(row))
			}
		}
		sums[x] += math.Exp(math.Log(j.Weights[row]) - report.LogMass)
	}
	f.LogProb = func(x float64) float64 { return math.Log(sums[x]) + report.LogMass }
	if byRow := f.LogEnvelope; byRow != nil {
		f.LogEnvelope = func(x float64) float64 { return byRow(float64(rows[x])) }
	}
	return f
}
