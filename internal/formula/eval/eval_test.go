package eval

import (
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/winnow/winnow/internal/formula/graph"
	"github.com/winnow/winnow/internal/formula/rewrite"
	"github.com/winnow/winnow/internal/formula/syntax"
	"github.com/winnow/winnow/kernels"
)

// compile takes formulas in x, y and z.
func compile(t *testing.T, texts ...string) *Program {
	g := graph.New(3, 0)
	var roots []graph.Ref
	for _, text := range texts {
		tree, err := syntax.Parse(text)
		if err != nil {
			t.Fatal(err)
		}
		built, err := tree.Build(g, map[string]graph.Ref{"x": 0, "y": 1, "z": 2})
		if err != nil {
			t.Fatal(err)
		}
		roots = append(roots, rewrite.Lower(g, built.Root))
	}
	return Compile(g, roots...)
}

func TestConstantsAndSharedPartsCostNoPass(t *testing.T) {
	for texts, want := range map[string]int{"sqrt(1-x^2)": 3, "(1+x^2)*exp(-x^2/2)": 5, "x*(2*pi+sqrt(2))": 1, "exp(x*y) z*exp(x*y)": 3} {
		if got := len(compile(t, strings.Fields(texts)...).code); got != want {
			t.Errorf("%s takes %d passes, want %d", texts, got, want)
		}
	}
}

func TestScratchStaysSmall(t *testing.T) {
	var text strings.Builder // keeps every term alive until the second half uses it again
	for _, f := range []string{"sin", "cos"} {
		for k := 1; k <= 2000; k++ {
			text.WriteString("+" + f + "(x+" + strconv.Itoa(k) + ")")
		}
	}
	if p := compile(t, text.String()); p.registers*p.chunk > 1<<17 {
		t.Errorf("%d registers of %d values", p.registers, p.chunk)
	}
}

func TestColumnsConstantsAndSeveralOutputs(t *testing.T) {
	p := compile(t, "x*z", "z", "x*z+x", "7", "x*z")
	for _, rows := range []int{0, 1, 5, p.chunk, 2*p.chunk + 3} {
		xs, out := make([]float64, rows), make([][]float64, 5)
		for i := range xs {
			xs[i] = float64(i)
		}
		for i := range out {
			out[i] = make([]float64, rows)
		}
		p.Run(kernels.Kernel{}, out, [][]float64{xs, nil, {3}})
		for i, x := range xs {
			if got := []float64{out[0][i], out[1][i], out[2][i], out[3][i], out[4][i]}; !slices.Equal(got, []float64{3 * x, 3, 4 * x, 7, 3 * x}) {
				t.Fatalf("row %d of %d: %v", i, rows, got)
			}
		}
	}
}

func TestRescueSeesAnInputThatWasOverwritten(t *testing.T) {
	ys := []float64{4, -2, 9, -5}
	compile(t, "sqrt(y)*z").RunRescued(kernels.Kernel{}, [][]float64{ys}, [][]float64{nil, ys, {10}}, func(row []float64) float64 {
		return math.Abs(row[1]) + row[2]
	})
	if !slices.Equal(ys, []float64{20, 12, 30, 15}) {
		t.Error(ys)
	}
}
