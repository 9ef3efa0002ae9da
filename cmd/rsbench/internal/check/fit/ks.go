package fit

import (
	"fmt"
	"math"
)

// KS is the result of the Kolmogorov-Smirnov test.
type KS struct {
	D float64 // the greatest distance between the samples' CDF and the target's
	P float64 // conservative for a discrete target: too large, never too small
}

func (t *KS) detail() string { return fmt.Sprintf("D = %.3g", t.D) }

func kolmogorovSmirnov(l law, sorted []float64) *KS {
	n, d := float64(len(sorted)), 0.0

	// search covers samples i to j-1, over which the CDF stays between floor and ceiling. Skipping
	// the runs that cannot beat d leaves few evaluations. Ties need no care: the first and the last
	// of them give the distances on either side of their step, and the others give less.
	var search func(i, j int, floor, ceiling float64)
	search = func(i, j int, floor, ceiling float64) {
		if i == j || max(float64(j)/n-floor, ceiling-float64(i)/n) <= d {
			return
		}
		m := i + (j-i)/2
		below, through := l.span(sorted[m])
		d = max(d, float64(m+1)/n-through, below-float64(m)/n)
		search(i, m, floor, below)
		search(m+1, j, through, ceiling)
	}
	search(0, len(sorted), 0, 1)

	// The correction for finite n is from Stephens (1970).
	root := math.Sqrt(n)
	return &KS{d, kolmogorovSurvival(d * (root + 0.12 + 0.11/root))}
}

// kolmogorovSurvival returns the limit of P(√n·D > z).
func kolmogorovSurvival(z float64) float64 {
	if z < 0.2 { // The series is slow here, and its sum is 1 to twelve digits.
		return 1
	}
	sum := 0.0
	for k := 32.0; k > 0; k-- {
		sum = math.Exp(-2*k*k*z*z) - sum
	}
	return min(1, 2*sum)
}
