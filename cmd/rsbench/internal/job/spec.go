package job

import (
	"cmp"
	"fmt"
	"io"
	"math"
	"slices"

	"github.com/winnow/winnow/cmd/rsbench/internal/input/weights"
)

// A Spec holds the target's flags as they were typed. An empty one was not given.
type Spec struct {
	// The target is one of these.
	Name                             string
	PDF, LogPDF, PMF, LogPMF         string
	Weights, Curve, Histogram, Image string

	Min, Max                string
	Method, Proposal, Bound string
	MinAcceptance           string

	Set                       string // the values of a repeated flag are joined by commas
	Params, Vars              string
	Between, Extent, Negative string
	Cov, Mean                 string

	Table   weights.Options
	Workers int // of setup
	Stdin   io.Reader
	Checked bool // so a long table of parameters is cut down to some of its rows
	Timed   bool // so no work may be saved that a simulation would have to do
}

// File returns the name of the file that the target is read from, if there is one.
func (s Spec) File() string { return cmp.Or(s.Weights, s.Curve, s.Histogram, s.Image, s.Params, s.Cov) }

func (s Spec) isFormula() bool  { return s.PDF+s.LogPDF+s.PMF+s.LogPMF != "" }
func (s Spec) isMeasured() bool { return s.Curve+s.Histogram+s.Image != "" }

func (s Spec) isMultiNormal() bool {
	c, _ := parseCall(s.Name)
	return c.name == multiNormalEntry.Name
}

// check refuses flags that do not go together, so that none is ignored without a word.
func (s Spec) check() error {
	targets := slices.DeleteFunc([]string{s.Name, s.PDF, s.LogPDF, s.PMF, s.LogPMF, s.Weights, s.Curve, s.Histogram, s.Image},
		func(text string) bool { return text == "" })
	rejects, method := s.Proposal+s.Bound+s.MinAcceptance != "", cmp.Or(s.Method, "auto")
	for _, rule := range []struct {
		broken bool
		advice string
	}{
		{len(targets) != 1, "give one target: a name from 'rsbench list', or --pdf, --logpdf, --pmf, --logpmf, --weights, --curve, --histogram or --image"},
		{rejects && method != "auto" && method != "reject", "--proposal, --bound and --min-acceptance belong to --method reject"},
		{!slices.Contains([]string{"auto", "ars", "reject", "alias", "inversion"}, method),
			fmt.Sprintf("unknown method %q: use auto, ars or reject, or alias or inversion for weights", method)},
		{s.Table != weights.Options{} && s.File() == "", "the flags that describe a file need --weights, --curve, --histogram, --image, --params or --cov"},
		{s.Params+s.Cov != "" && s.Table.WeightColumn+s.Table.OutcomeColumn+s.Table.Total != "", "--weight-column, --outcome-column and --total do not go with --params or --cov"},
		{s.Between != "" && s.Curve == "", "--between needs --curve"},
		{s.Extent != "" && s.Image == "", "--extent needs --image"},
		{s.Negative != "" && !s.isMeasured() && s.Weights == "", "--negative needs --curve, --histogram, --image or --weights"},
		{s.Cov+s.Mean != "" && !s.isMultiNormal(), "--cov and --mean belong to the target multinormal"},
		{s.Set+s.Params != "" && (s.Name == "" || s.isMultiNormal()) && !s.isFormula(), "--set and --params need a formula, or a name with parameters"},
		{s.Vars != "" && !s.isFormula() && !s.isMultiNormal(), "--vars needs a formula, or the target multinormal"},
	} {
		if rule.broken {
			return UsageError(rule.advice)
		}
	}
	return nil
}

// splitList cuts text at the commas outside parentheses.
func splitList(text string) (items []string) {
	depth, from := 0, 0
	for i, r := range text {
		switch {
		case r == '(':
			depth++
		case r == ')':
			depth--
		case r == ',' && depth == 0:
			items, from = append(items, text[from:i]), i+1
		}
	}
	return append(items, text[from:])
}

// perCoordinate reads a flag that has one value for all coordinates, or one for each.
func perCoordinate(flag, text string, dim int, otherwise float64) ([]float64, error) {
	values := slices.Repeat([]float64{otherwise}, dim)
	if text == "" {
		return values, nil
	}
	items := splitList(text)
	switch {
	case len(items) == 1 || len(items) == dim:
	case dim == 1:
		return nil, UsageError(fmt.Sprintf(`%s: %.40q is not one number; the decimal mark is "."`, flag, text))
	default:
		return nil, UsageError(fmt.Sprintf("%s has %d values: give one for all coordinates, or %d", flag, len(items), dim))
	}
	for i := range values {
		var err error
		if values[i], err = number(flag, items[i%len(items)]); err != nil {
			return nil, err
		}
	}
	return values, nil
}

// bounds returns --min and --max for each coordinate.
func (p *plan) bounds(dim int) (lo, hi []float64, err error) {
	if lo, err = perCoordinate("--min", p.spec.Min, dim, math.Inf(-1)); err != nil {
		return nil, nil, err
	}
	if hi, err = perCoordinate("--max", p.spec.Max, dim, math.Inf(1)); err != nil {
		return nil, nil, err
	}
	for i := range lo {
		if lo[i] > hi[i] {
			return nil, nil, UsageError("the support is empty: --min " + p.spec.Min + " is above --max " + p.spec.Max)
		}
	}
	return lo, hi, nil
}
