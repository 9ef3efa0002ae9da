package eval

import (
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/winnow/winnow/kernels"
)

func TestShortRunsShareAPass(t *testing.T) {
	for texts, want := range map[string]int{"sqrt(1-x^2)": 1, "1-(x-3)^2": 1, "z-3*(x*y)": 1, "y*x-exp(x)": 2, "(1+x^2)*exp(-x^2/2)": 3, "x*y x*y+z": 2} {
		if got := len(compile(t, strings.Fields(texts)...).passes); got > want {
			t.Errorf("%s takes %d passes, want %d", texts, got, want)
		}
	}
}

func randomFormula(r *rand.Rand, depth int) string {
	if depth == 0 {
		return []string{"x", "y", "z", "x", "y", "3", "0.5", "1"}[r.IntN(8)]
	}
	shape := []string{"(A+B)", "(A-B)", "(A*B)", "(A*B)", "(A/B)", "(A^2)", "sqrt(A)", "(-A)", "(3*A)", "(1-A)", "(A*y+A)"}[r.IntN(11)]
	return strings.NewReplacer("A", randomFormula(r, depth-1), "B", randomFormula(r, r.IntN(depth))).Replace(shape)
}

func TestFusedPassesKeepEveryBit(t *testing.T) {
	const rows = 203
	r := rand.New(rand.NewPCG(1, 2))
	odd := []float64{0, negativeZero, 1, -1, 3, math.Inf(1), math.NaN(), 5e-324, 1e-160, 1e200}
	columns := func(n int) (all [][]float64) {
		for range n {
			column := make([]float64, rows)
			for i := range column {
				if column[i] = r.NormFloat64(); i%2 == 0 {
					column[i] = odd[r.IntN(len(odd))]
				}
			}
			all = append(all, column)
		}
		return all
	}
	for range 1000 {
		first := randomFormula(r, 3)
		texts := []string{first, randomFormula(r, 4) + "-" + first}[r.IntN(2):]
		p, in, got, want := compile(t, texts...), columns(3), columns(len(texts)), columns(len(texts))
		p.Run(kernels.Kernel{}, got, in)
		p.passes = nil
		for _, c := range p.code {
			p.passes = append(p.passes, fuse([]instruction{c})...)
		}
		p.Run(kernels.Kernel{}, want, in)
		for j := range want {
			for i, w := range want[j] {
				if g := got[j][i]; math.Float64bits(g) != math.Float64bits(w) && !(math.IsNaN(g) && math.IsNaN(w)) {
					t.Fatalf("%s at %v, %v, %v: got %v, want %v", texts[j], in[0][i], in[1][i], in[2][i], g, w)
				}
			}
		}
	}
}
