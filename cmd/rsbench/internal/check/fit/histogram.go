package fit

import (
	"math"
	"slices"
	"strconv"
)

const histogramRows = 24

// A Bin is one row of the histogram.
type Bin struct {
	Label    string // an outcome, a range, or "< x" or ">= x" for what lies outside the central range
	Observed int
	Expected float64
}

// histogram counts the samples in bins of a round width, over the target's central range.
func histogram(l law, sorted []float64, integers bool) []Bin {
	edges, step := histogramEdges(l, integers)
	format := edgeFormat(edges, step)
	var bins []Bin
	var count int
	var p float64
	add := func(label string, toCount int, toP float64) {
		bins = append(bins, Bin{label, toCount - count, max(0, toP-p) * float64(len(sorted))})
		count, p = toCount, toP
	}
	for i, x := range edges {
		below, through := l.span(x)
		upTo := countBelow(sorted, x)
		if through == 1 && !l.discrete() { // The upper bound belongs to the last bin.
			below, upTo = 1, len(sorted)
		}
		switch {
		case i == 0 && below == 0 && upTo == 0:
		case i == 0:
			add("< "+format(x), upTo, below)
		case integers && step == 1:
			add(format(edges[i-1]), upTo, below)
		case integers:
			add(format(edges[i-1])+" to "+format(x-1), upTo, below)
		default:
			add(format(edges[i-1])+" to "+format(x), upTo, below)
		}
	}
	if p < 1 || count < len(sorted) {
		add(">= "+format(edges[len(edges)-1]), len(sorted), 1)
	}
	return bins
}

func histogramEdges(l law, integers bool) (edges []float64, step float64) {
	lo, hi := quantile(l, 0.001), quantile(l, 0.999)
	// Heavy tails would squeeze the body into one bin.
	left, right := quantile(l, 0.1), quantile(l, 0.9)
	reach := right - left
	if integers {
		reach = max(reach, histogramRows/2)
	}
	if reach > 0 {
		lo, hi = max(lo, left-reach), min(hi, right+reach)
	}

	step = roundUp(max(hi/histogramRows-lo/histogramRows, max(-lo, hi)*0x1p-50, 1e-300))
	if integers {
		step = max(1, math.Round(step))
	}
	if !l.discrete() {
		lo = next(lo) // A quantile may be one float below the support.
	}
	for k := math.Floor(lo / step); len(edges) == 0 || edges[len(edges)-1] <= hi; k++ {
		edges = append(edges, k*step+0) // Adding zero turns -0 into 0.
	}
	return edges, step
}

// roundUp returns the least of 1, 2, 2.5 and 5 times a power of ten that is at least x.
func roundUp(x float64) float64 {
	unit := math.Pow(10, math.Floor(math.Log10(x)))
	for _, m := range []float64{1, 2, 2.5, 5} {
		if m*unit >= x {
			return m * unit
		}
	}
	return 10 * unit
}

// edgeFormat prints edges with the digits needed to tell them apart.
func edgeFormat(edges []float64, step float64) func(float64) string {
	size := min(max(-edges[0], edges[len(edges)-1], step), math.MaxFloat64)
	digits := max(6, int(math.Log10(size/step))+3)
	if step >= 1 && size < 1e15 {
		digits = 15
	}
	return func(x float64) string { return strconv.FormatFloat(x, 'g', digits, 64) }
}

// histogram gives each outcome of a short table a bin of its own.
func (s *steps) histogram(sorted []float64, labels []string) []Bin {
	if len(s.outcomes) > 2*histogramRows {
		integers := !slices.ContainsFunc(s.outcomes, func(o outcome) bool { return o.x != math.Floor(o.x) })
		return histogram(s, sorted, integers)
	}
	var bins []Bin
	for _, o := range s.outcomes {
		label := strconv.FormatFloat(o.x, 'g', 15, 64)
		if labels != nil {
			label = labels[o.row]
		}
		bins = append(bins, Bin{label, countThrough(sorted, o.x) - countBelow(sorted, o.x), o.p * float64(len(sorted))})
	}
	return bins
}
