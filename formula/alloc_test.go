//go:build !race

// The race detector makes a sync.Pool drop its items.

package formula_test

import (
	"testing"

	"github.com/winnow/winnow/kernels"
)

func TestNoAllocations(t *testing.T) {
	xs, dst := []float64{1e-200, 0.5, 1000, -3}, make([]float64, 4)
	for _, text := range append(converging, "x^2*(x^3+(x^4+(x^5+(x^6+(x^7+(x^8+(x^9+(x^10+x^11))))))))") {
		d := mustRead(t, text)
		if n := testing.AllocsPerRun(20, func() {
			d.LogProbs(kernels.Kernel{}, dst, xs)
			for _, x := range xs {
				d.LogProb(x)
				d.Slope(x)
				d.Enclose(x, x+0.01)
			}
		}); n != 0 {
			t.Errorf("%s: %v allocations", text, n)
		}
	}
}
