// Package special holds the special functions. They are built on package kernels alone, so that each gives the
// same bits on every CPU. All return NaN where they are undefined, and no loop grows with an argument.
//
// docs/functions.md has the accuracies, and testdata the scripts behind the polynomials and the reference values.
package special

import "math"

// horner evaluates a polynomial whose highest power comes first.
func horner(c []float64, x float64) float64 {
	sum := c[0]
	for _, next := range c[1:] {
		sum = math.FMA(sum, x, next)
	}
	return sum
}

func isWhole(x float64) bool { return x == math.Floor(x) }

func isFinite(x float64) bool { return math.Abs(x) <= math.MaxFloat64 }
