package segments

import (
	"math"

	"github.com/winnow/winnow/kernels"
)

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
