package kernels

import (
	"fmt"
	"math"
	"os"
	"strings"
	"testing"
)

var elementary = map[string]struct {
	ours, std func(float64) float64
	ulps      float64 // as documented
}{
	"exp": {Exp, math.Exp, 1}, "log": {Log, math.Log, 2}, "log1p": {Log1p, math.Log1p, 3}, "expm1": {Expm1, math.Expm1, 4},
	"sin": {Sin, math.Sin, 2}, "cos": {Cos, math.Cos, 2}, "tan": {Tan, math.Tan, 4},
}

func TestErrorInUlps(t *testing.T) {
	text, err := os.ReadFile("testdata/reference.txt")
	if err != nil {
		t.Fatal(err)
	}
	worst := map[string]float64{}
	for line := range strings.Lines(string(text)) {
		var name string
		var x, head, tail float64
		if _, err := fmt.Sscan(line, &name, &x, &head, &tail); err != nil {
			t.Fatal(err)
		}
		f, size := elementary[name], math.Abs(head)
		ulps := math.Abs(f.ours(x)-head-tail) / (math.Nextafter(size, math.Inf(1)) - size)
		if !(ulps <= f.ulps) {
			t.Errorf("%s(%v) = %v is %.2f ulps off", name, x, f.ours(x), ulps)
		}
		worst[name] = max(worst[name], ulps)
	}
	if len(worst) != len(elementary) {
		t.Errorf("references cover only %v", worst)
	}
	t.Log(worst)
}

func TestSpecialValues(t *testing.T) {
	for name, f := range elementary {
		for _, x := range []float64{0, math.Copysign(0, -1), math.Inf(1), math.Inf(-1), math.NaN(), 1, -1, -2, 710, -746} {
			got, want := f.ours(x), f.std(x)
			if exact := want == math.Trunc(want) || want != want; exact && !same(got, want) {
				t.Errorf("%s(%v) = %v, want %v", name, x, got, want)
			}
		}
	}
	if Exp(-745.13) != 5e-324 || Exp(-745.14) != 0 || math.IsInf(Exp(709.78), 0) {
		t.Error("Exp underflows or overflows in the wrong place")
	}
}
