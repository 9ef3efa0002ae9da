package formula_test

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	. "github.com/winnow/winnow/formula"
	"github.com/winnow/winnow/internal/testkit"
	"github.com/winnow/winnow/kernels"
)

func TestBindingIsLikeTypingTheNumbers(t *testing.T) {
	const text = "x^(A-1)*exp(-x/B)*(1-cos(B*x))/x^2"
	f := testkit.Must(PDFFamily(text))
	for _, a := range []float64{1, 1.5, 3, -0.25} {
		bound := testkit.Must(f.BindPDF(Values{"A": a, "B": 0.7}))
		typed := mustPDF(t, strings.NewReplacer("A", fmt.Sprintf("(%v)", a), "B", "0.7").Replace(text))
		for _, x := range []float64{1e-100, 0.3, 2000} {
			all := func(d *Density) string { return fmt.Sprint(d.Prob(x), d.LogProb(x), d.Slope(x), d.Enclose(x, 1.1*x)) }
			if got, want := all(bound), all(typed); got != want {
				t.Errorf("A = %v at %v: %s, want %s", a, x, got, want)
			}
		}
	}
}

func TestNames(t *testing.T) {
	for _, c := range []struct {
		text       string
		variables  []string
		parameters []string
		values     Values
		want       float64 // at 2
	}{
		{"b*x+a*B+b", nil, []string{"b", "a", "B"}, Values{"a": 1, "b": 10, "B": 100}, 130},
		{"exp*exp(0*x)+min", nil, []string{"exp", "min"}, Values{"exp": 3, "min": 4}, 7},
		{"e*x+pi+np.e", nil, nil, Values{"e": 0.5, "pi": 3}, 4 + math.E},
		{"σ₁*t+x", []string{"t"}, []string{"σ₁", "x"}, Values{"σ₁": 3, "x": 1}, 7},
		{"e^2", []string{"e"}, nil, nil, 4},
		{"N(E; k) = E^k", nil, []string{"k"}, Values{"k": 3}, 8},
	} {
		f := testkit.Must(PDFFamily(c.text, c.variables...))
		d, err := f.BindPDF(c.values)
		if err != nil || !slices.Equal(f.Parameters(), c.parameters) || !near(d.Prob(2), c.want, 1e-15) || d.String() != c.text {
			t.Errorf("%s has the parameters %v: %v", c.text, f.Parameters(), err)
		}
	}
}

func TestSetLeavesItsFamilyAlone(t *testing.T) {
	f, values := testkit.Must(LogPDFFamily("a*x+b")), Values{"a": 2}
	part := testkit.Must(f.Set(values))
	values["a"] = 100
	if got := testkit.Must(part.Bind(Values{"b": 1})).LogProb(3); got != 7 || len(f.Parameters()) != 2 || !slices.Equal(part.Parameters(), []string{"b"}) {
		t.Error(got, f.Parameters(), part.Parameters())
	}
}

func TestFaultsOfParameters(t *testing.T) {
	f := testkit.Must(LogPDFFamily("-x^2/sigma"))
	bind := func(f *Family, v Values) error { _, err := f.Bind(v); return err }
	variables := func(names ...string) error { _, err := PDFFamily("1", names...); return err }
	_, typed := f.BindPDF(Values{"sigma": 1})
	for want, err := range map[string]error{
		`column 6: unknown name "sigma"`: bind(f, nil),
		`did you mean "sigma"`:           bind(f, Values{"Sigma": 1}),
		`"mu" is set, but`:               bind(f, Values{"sigma": 1, "mu": 0}),
		`"x" is a variable`:              bind(f, Values{"sigma": 1, "x": 0}),
		"NaN, but must be finite":        bind(f, Values{"sigma": nan}),
		"+Inf, but must be finite":       bind(f, Values{"sigma": inf}),
		"one variable, not 2":            bind(testkit.Must(PDFFamily("x*y", "x", "y")), nil),
		"nil or empty":                   bind(nil, nil),
		"make one with":                  bind(new(Family), nil),
		"use Bind":                       typed,
		"named twice":                    variables("x", "x"),
		`"2x" cannot name`:               variables("2x"),
		`"" cannot name`:                 variables(""),
	} {
		if _, ok := errors.AsType[*SyntaxError](err); !ok || !strings.Contains(err.Error(), want) {
			t.Errorf("%v; want %q", err, want)
		}
	}
}

func TestZeroValuesAreUndefined(t *testing.T) {
	for _, d := range []*LogDensity{nil, {}, &new(Density).LogDensity} {
		xs := []float64{1}
		if d.LogProbs(kernels.Kernel{}, xs, xs); !math.IsNaN(xs[0]) || !math.IsNaN(d.Slope(1)) || d.Enclose(0, 1).Max != -inf || d.String() != "" {
			t.Error(xs, d.Enclose(0, 1))
		}
	}
	if f := (*Family)(nil); f.String() != "" || f.Variables() != nil || f.Parameters() != nil {
		t.Error("a nil family has names")
	}
}
