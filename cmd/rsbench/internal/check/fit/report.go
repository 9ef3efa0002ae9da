package fit

const (
	// FalseAlarm is about the largest chance that right samples fail.
	FalseAlarm = 1e-4

	// MinSamples is the fewest samples for which the tests' approximations hold.
	MinSamples = 100
)

// A Report says how well samples fit a target. The statistics leave out the invalid samples.
type Report struct {
	N       int
	Dim     int // 0 stands for 1
	Invalid Invalid

	// The tests of the distribution. One that could not be made is nil.
	KS            *KS
	ChiSquare     *ChiSquare // few bins, for smooth errors
	FineChiSquare *ChiSquare // many bins, for local errors
	Tails         *Tails

	// In several dimensions, these take the place of KS and Tails.
	Views  []View
	Strays *Strays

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
	Outside       int             // beyond the bounds, or not an outcome of a discrete target
	ZeroMass      int             // within the bounds, where the density is zero
	Example       [MaxDim]float64 // one of the samples counted in Outside or ZeroMass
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
		if t.failed {
			names = append(names, t.name)
		}
	}
	return names
}

// A result is what all tests have in common.
type result struct {
	name, detail string
	p            float64
	failed       bool
}

func (r *Report) results() []result {
	var all []result
	add := func(name, detail string, p float64) { all = append(all, result{name: name, detail: detail, p: p}) }
	if t := r.KS; t != nil {
		add("Kolmogorov-Smirnov", t.detail(), t.P)
	}
	if t := r.ChiSquare; t != nil {
		add("chi-square", t.detail(), t.P)
	}
	if t := r.FineChiSquare; t != nil && (r.ChiSquare == nil || *t != *r.ChiSquare) {
		add("fine chi-square", t.detail(), t.P)
	}
	if t := r.Tails; t != nil {
		add("tails", t.detail(), t.P)
	}
	for _, t := range r.Views {
		add(t.Name, t.detail(), t.P)
	}
	if t := r.Strays; t != nil {
		add("strays", "", t.P)
	}
	if t := r.Acceptance; t != nil {
		add("acceptance", t.detail(), t.P)
	}
	// The tests share FalseAlarm equally. A NaN fails.
	for i, t := range all {
		all[i].failed = !(t.p >= FalseAlarm/float64(max(5, len(all))))
	}
	return all
}
