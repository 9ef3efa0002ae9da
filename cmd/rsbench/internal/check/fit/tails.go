package fit

import (
	"fmt"
	"math"
)

// tailRanks are the order statistics tested, counted from either end.
var tailRanks = [...]int{1, 4, 16, 64}

// Tails is the result of testing whether the most extreme samples lie too far out or not far enough.
// It sees a cut tail or a stray sample where there are too few samples to fill a bin.
type Tails struct {
	Min, Max float64 // of the samples
	P        float64 // conservative: the least of several p-values, times their number
}

func (t *Tails) detail() string { return fmt.Sprintf("from %.6g to %.6g", t.Min, t.Max) }

func tails(l law, sorted []float64) *Tails {
	n, least := len(sorted), 1.0
	// The k-th sample from an end has at least k samples at or beyond it, and fewer than k beyond.
	test := func(k int, beyond, atOrBeyond float64) {
		least = min(least, 1-binomialBelow(k, n, atOrBeyond), binomialBelow(k, n, beyond))
	}
	for _, k := range tailRanks {
		below, through := l.span(sorted[k-1])
		test(k, below, through)
		below, through = l.span(sorted[n-k])
		test(k, 1-through, 1-below)
	}
	return &Tails{sorted[0], sorted[n-1], min(1, max(0, least)*float64(4*len(tailRanks)))}
}

// binomialBelow returns the chance of fewer than k successes in n ≥ k trials.
func binomialBelow(k, n int, p float64) float64 {
	if p >= 1 {
		return 0
	}
	sum, logTerm := 0.0, float64(n)*math.Log1p(-p)
	for i := range k {
		sum += math.Exp(logTerm)
		logTerm += math.Log(float64(n-i) / float64(i+1) * p / (1 - p))
	}
	return sum
}
