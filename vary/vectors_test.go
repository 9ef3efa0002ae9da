package vary_test

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/winnow/winnow/engine"
	"github.com/winnow/winnow/internal/testkit"
	"github.com/winnow/winnow/internal/testkit/rowtest"
	"github.com/winnow/winnow/vary"
)

// The sum of some neighbouring categories has a known law, which a dependence among them would upset.
func TestRowsOfAnyWidth(t *testing.T) {
	const n = 1000
	for _, k := range []int{1, 2, 5, 64, 2500} {
		v, rows, some := vary.New(engine.Seed(1)), max(400, 20_000/k), (k+2)/3
		weights := make([]float64, k)
		for j := range weights {
			weights[j] = 0.25 + float64(j%7)/3
		}
		part, rest := floats.Sum(weights[:some]), floats.Sum(weights[some:])
		for _, given := range [][]float64{weights, slices.Repeat(weights, rows)} {
			shares, counts, picks := make([]float64, rows*k), make([]int64, rows*k), make([]int64, rows)
			for _, err := range []error{v.Dirichlet(t.Context(), shares, k, given), v.Multinomial(t.Context(), counts, k, []int64{n}, given), v.Categorical(t.Context(), picks, k, given)} {
				if err != nil {
					t.Fatal(err)
				}
			}
			partShares, partCounts := make([]float64, rows), make([]int64, rows)
			for i := range rows {
				partShares[i], partCounts[i] = floats.Sum(shares[i*k:][:some]), total(counts[i*k:][:some])
				if sum := floats.Sum(shares[i*k:][:k]); !(math.Abs(sum-1) < 1e-13) || total(counts[i*k:][:k]) != n || picks[i] < 0 || picks[i] >= int64(k) {
					t.Fatalf("k = %d, row %d: shares add up to %v, counts to %d, and the pick is %d", k, i, sum, total(counts[i*k:][:k]), picks[i])
				}
			}
			if k > 1 {
				testkit.Fit(t, partShares, rowtest.Beta(part, rest))
				testkit.Fit(t, partCounts, rowtest.Binomial(n, part/(part+rest)))
				testkit.Fit(t, picks, testkit.Steps(0, weights))
			}
		}
	}
}

func total(counts []int64) (sum int64) {
	for _, c := range counts {
		sum += c
	}
	return sum
}

// As the shapes shrink, all the mass goes to a corner, in proportion to its shape.
func TestTheSmallestShapesPickACorner(t *testing.T) {
	v, xs := vary.New(engine.Seed(1)), make([]float64, 40_000)
	for _, a := range []float64{1e-100, 1e-310, math.SmallestNonzeroFloat64} {
		for stride, draw := range map[int]func() error{
			1: func() error { return v.Beta(t.Context(), xs, []float64{a}, []float64{3 * a}) },
			2: func() error { return v.Dirichlet(t.Context(), xs, 2, []float64{a, 3 * a}) },
		} {
			if err := draw(); err != nil {
				t.Fatal(err)
			}
			var firsts []float64
			for i := 0; i < len(xs); i += stride {
				if firsts = append(firsts, xs[i]); xs[i] != 0 && xs[i] != 1 {
					t.Fatalf("the shape %v gives %v", a, xs[i])
				}
			}
			testkit.Fit(t, firsts, testkit.Steps(0, []float64{3, 1}))
		}
	}
}
