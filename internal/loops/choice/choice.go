// Package choice holds the loops of a mixture: choosing rows, and adding up densities.
package choice

import (
	"math"

	"github.com/winnow/winnow/kernels"
)

// compare takes the next bit of the uniforms of 64 rows, and that of a probability, in all places. A row that is
// still open is below the probability if its bit is, and stays open if they are equal.
//
//lane:batch Compare same=bit
func compare(wasBelow, wasOpen, word, bit uint64) (below, open uint64) {
	return wasBelow | wasOpen&bit&^word, wasOpen &^ (bit ^ word)
}

// LogAdd returns log(e^sum + e^(term+logWeight)), which adds one part of a mixture to the others.
//
//lane:batch LogAdds same=logWeight
func LogAdd(sum, term, logWeight float64) (total float64) {
	term += logWeight
	gap := -math.Abs(sum - term)
	if !(gap > -40) { // also between equal infinities
		return max(sum, term)
	}
	return max(sum, term) + kernels.Log1p(kernels.Exp(gap))
}
