package fit

const (
	// FalseAlarm is about the largest chance that right samples fail.
	FalseAlarm = 1e-4

	// Threshold is the p-value below which one test fails: the five tests share FalseAlarm equally.
	Threshold = FalseAlarm / 5

	// MinSamples is the fewest samples for which the tests' approximations hold.
	MinSamples = 100
)

// A Report says how well samples fit a target. The statistics leave out the invalid samples.
type Report struct {
	N       int
	Invalid Invalid

	// The tests of the distribution. One that could not be made is nil.
	KS            *KS
	ChiSquare     *ChiSquare // few bins, for smooth errors
	FineChiSquare *ChiSquare // many bins, for local errors
	Tails         *Tails

	// Acceptance is nil until AddAcceptance is called.
	Acceptance *Acceptance

	// The moments are for the reader and take no part in the verdict: under heavy tails those of
	// right samples can be anywhere.
	Mean, Variance Moment

	// LogMass is the log of the integral or sum of the density as it was given.
	LogMass float64

	// IntegralError estimates the relative error of the mass, and so the error of the CDF.
	IntegralError float64

	Histogram []Bin
}

// Invalid counts the samples that the target cannot produce. A single one fails the check.
type Invalid struct {
	NaN, Infinite int
	Outside       int     // beyond the bounds, or not an outcome of a discrete target
	ZeroMass      int     // within the bounds, where the density is zero
	Example       float64 // one of the samples counted in Outside or ZeroMass
}

// Total returns the number of invalid samples.
func (v Invalid) Total() int { return v.NaN + v.Infinite + v.Outside + v.ZeroMass }

// A Verdict is the conclusion of a report.
type Verdict int

// The verdicts.
const (
	TooFew Verdict = iota
	Pass
	Fail
)

func (v Verdict) String() string {
	switch v {
	case Pass:
		return "pass"
	case Fail:
		return "fail"
	}
	return "too few samples to judge"
}

// Verdict concludes from all the tests. Invalid samples fail however few the samples are.
func (r *Report) Verdict() Verdict {
	switch {
	case len(r.Failures()) > 0:
		return Fail
	case r.N < MinSamples:
		return TooFew
	}
	return Pass
}

// Failures names the tests that failed.
func (r *Report) Failures() []string {
	var names []string
	if r.Invalid.Total() > 0 {
		names = append(names, "invalid samples")
	}
	for _, t := range r.results() {
		if t.failed() {
			names = append(names, t.name)
		}
	}
	return names
}

// A result is what all tests have in common.
type result struct {
	name, detail string
	p            float64
}

// failed is written so that a NaN fails.
func (t result) failed() bool { return !(t.p >= Threshold) }

func (r *Report) results() []result {
	var all []result
	if t := r.KS; t != nil {
		all = append(all, result{"Kolmogorov-Smirnov", t.detail(), t.P})
	}
	if t := r.ChiSquare; t != nil {
		all = append(all, result{"chi-square", t.detail(), t.P})
	}
	if t := r.FineChiSquare; t != nil && (r.ChiSquare == nil || *t != *r.ChiSquare) {
		all = append(all, result{"fine chi-square", t.detail(), t.P})
	}
	if t := r.Tails; t != nil {
		all = append(all, result{"tails", t.detail(), t.P})
	}
	if t := r.Acceptance; t != nil {
		all = append(all, result{"acceptance", t.detail(), t.P})
	}
	return all
}
