package formula_test

import (
	"fmt"
	"hash/fnv"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/winnow/winnow/internal/interval/precise"
	"github.com/winnow/winnow/kernels"
)

var inf, nan = math.Inf(1), math.NaN()

var negativeZero = math.Copysign(0, -1)

func finite(v float64) bool { return math.Abs(v) <= math.MaxFloat64 }

func same(a, b float64) bool {
	return math.Float64bits(a) == math.Float64bits(b) || math.IsNaN(a) && math.IsNaN(b)
}

func near(got, want, tolerance float64) bool {
	return got == want || same(got, want) || finite(want) && math.Abs(got-want) <= tolerance*max(1, math.Abs(want))
}

func TestFunctionsAndTheirSlopes(t *testing.T) {
	for name, f := range preciseFunctions {
		d := mustRead(t, "log:"+name+"(x/2)")
		for _, x := range []float64{-5.5, -0.3, 1e-5, 0.7, 3, 50} {
			if x < 0 && (name == "sqrt" || strings.HasPrefix(name, "log")) {
				continue
			}
			at, h := precise.New(x/2, 200), precise.New(0x1p-80, 200)
			want, _ := f(at).Float64()
			slope, _ := precise.Div(precise.Sub(f(precise.Add(at, h)), f(at)), precise.Add(h, h)).Float64()
			if !near(d.LogProb(x), want, 1e-15) || !near(d.Slope(x), slope, 1e-14) {
				t.Errorf("%v at %v: %v and slope %v, want %v and %v", d, x, d.LogProb(x), d.Slope(x), want, slope)
			}
		}
	}
}

func TestPowersFollowMath(t *testing.T) {
	values := []float64{-3, -2, -1, -0.5, 0, 0.5, 1, 1.5, 2, 5, 1025}
	for _, a := range values {
		for _, b := range values {
			want := math.Pow(a, b)
			for text, x := range map[string]float64{
				fmt.Sprintf("x^(%v)", b): a, fmt.Sprintf("(%v)^x", a): b,
				fmt.Sprintf("(x+%v)^(x+%v)", a, b): 0, fmt.Sprintf("(%v)^(%v)", a, b): 0,
			} {
				if got := mustPDF(t, text).Prob(x); !near(got, want, 1e-13) {
					t.Errorf("%s at %v = %v, want %v", text, x, got, want)
				}
			}
		}
	}
}

func TestLogProbWhereFloat64Fails(t *testing.T) {
	const modes = "exp(-(x+3)^2/2)+exp(-(x-3)^2/2)"
	for _, c := range []struct {
		text           string
		x, want, slope float64
	}{
		{"x^2*exp(-x^2/2)", 100, 2*math.Log(100) - 5000, 0.02 - 100},
		{"0.5^x", 1e6, -1e6 * math.Ln2, -math.Ln2},
		{"exp(-1000)*x", 2, math.Ln2 - 1000, 0.5},
		{modes, 100, -97 * 97 / 2.0, -97},
		{modes, 41.5, -38.5 * 38.5 / 2, -38.5},
		{"log:log(" + modes + ")", 41.5, -38.5 * 38.5 / 2, -38.5},
		{"log:3*x-10*log(1+exp(x))", 1000, -7000, -7},
		{"exp(x)/(1+exp(x))^2", 1e300, -1e300, -1},
		{"x^400", 1e-3, 400 * math.Log(1e-3), 4e5},
		{"sin(x)^2/x^2", 1e-200, 0, 0},
		{"x^2/(3*x)^2", 1e-161, -math.Log(9), 0},
		{"(1-cos(x))/x^2", 2e-8, -math.Ln2, -2e-8 / 6},
		{"(x-sin(x))/x^3", 1e-7, -math.Log(6), -1e-8},
		{"log(1+x)/x", 1e-15, -5e-16, -0.5},
		{"1-tanh(x)^2", 18, 2*math.Ln2 - 36, -2},
		{"1+erf(x)", -5.5, math.Log(math.Erfc(5.5)), 2 / math.SqrtPi * math.Exp(-5.5*5.5) / math.Erfc(5.5)},
		{"exp(-exp(x))", 1000, -inf, -inf},
		{"x*exp(-x)", 0, -inf, inf},
		{"max(0,1-x)*(1+exp(x))", 1000, -inf, nan},
		{"log:-log(x)/2", 0, inf, -inf},
		{"x*exp(-x)", -1, nan, nan},
		{"-(" + modes + ")", 100, nan, nan},
		{"sqrt(1-x^2)", 2, nan, nan},
		{"log:1.5*log(x)-x", -1, nan, nan},
		{"log:-x^2", inf, -inf, -inf},
		{"log:-abs(x)-abs(-x)", 0, 0, -2},
		{"log:min(x,-x)+max(-2*x,2*x)", 0, 0, 1},
		{"log:-abs(x)^1.5", 0, 0, 0},
	} {
		d := mustRead(t, c.text)
		if got, slope := d.LogProb(c.x), d.Slope(c.x); !near(got, c.want, 1e-14) || !near(slope, c.slope, 1e-13) {
			t.Errorf("%s at %v: %v and slope %v, want %v and %v", c.text, c.x, got, slope, c.want, c.slope)
		}
	}
}

func TestBatchesHaveTheBitsOfSingleValues(t *testing.T) {
	r := rand.New(rand.NewPCG(5, 5))
	for i := range 400 {
		d := mustPDF(t, randomTree(r, i%5).String())
		xs := []float64{nan, inf, -inf, 0, negativeZero}[:i%6]
		for range []int{0, 1, 7, 33, 100, 1100}[r.IntN(6)] {
			xs = append(xs, randomPoint(r))
		}
		check := func(batch func(kernels.Kernel, []float64, []float64), single func(float64) float64) {
			for _, k := range kernels.Available() {
				apart, inPlace := make([]float64, len(xs)), slices.Clone(xs)
				batch(k, apart, xs)
				batch(k, inPlace, inPlace)
				for j, x := range xs {
					if want := single(x); !same(apart[j], want) || !same(inPlace[j], want) {
						t.Fatalf("%v at %v on %v: %v and %v, want %v", d, x, k, apart[j], inPlace[j], want)
					}
				}
			}
		}
		check(d.Probs, d.Prob)
		check(d.LogProbs, d.LogProb)
	}
}

func TestConstantOperandsKeepTheirBits(t *testing.T) {
	d := mustPDF(t, "(3 - -x*0.1)/4 + (-x/3 - 0.7)*-x")
	for _, x := range []float64{0, negativeZero, 0.3, -1e-310, 1e300, inf} {
		if want := float64((3-float64(-x*0.1))/4) + float64((-x/3-0.7)*-x); !same(d.Prob(x), want) {
			t.Errorf("at %v: %v, want %v", x, d.Prob(x), want)
		}
	}
}

// The hash holds on every architecture. It changes whenever a bound or a value does, and with it the samples.
func TestSameBitsEverywhere(t *testing.T) {
	r, hash := rand.New(rand.NewPCG(6, 6)), fnv.New64a()
	for range 1000 {
		text := randomTree(r, 3).String()
		if strings.Contains(text, "atan") || strings.Contains(text, "erf") || strings.Contains(text, "lgamma") {
			continue
		}
		d := mustPDF(t, text)
		for range 20 {
			lo := math.Ldexp(float64(r.Int64N(1<<53)-1<<52), -50-r.IntN(3)*r.IntN(20))
			hi := lo + math.Ldexp(1, 4-r.IntN(30))
			fmt.Fprintln(hash, d.Prob(lo), d.LogProb(lo), d.Slope(lo), d.Enclose(lo, lo), d.Enclose(lo, hi))
		}
	}
	if got, want := hash.Sum64(), uint64(0xedb9e186e5478480); got != want {
		t.Errorf("hash %#x, want %#x", got, want)
	}
}

func TestConcurrentUse(t *testing.T) {
	d := mustPDF(t, "(x-sin(x))/x^3+exp(-x^2)")
	work := func() string {
		xs := []float64{1e-9, 0.5, 40}
		d.LogProbs(kernels.Kernel{}, xs, xs)
		return fmt.Sprint(xs, d.Slope(1e-9), d.Enclose(0.1, 9))
	}
	want := work()
	var wg sync.WaitGroup
	for range 4 {
		wg.Go(func() {
			for range 300 {
				if got := work(); got != want {
					t.Errorf("%s, want %s", got, want)
					return
				}
			}
		})
	}
	wg.Wait()
}

func BenchmarkBatch(b *testing.B) {
	xs, dst := make([]float64, 1024), make([]float64, 1024)
	for i := range xs {
		xs[i] = (float64(i) - 511.5) / 512
	}
	for _, text := range []string{"sqrt(1-x^2)", "(1+x^2)*exp(-x^2/2)"} {
		d := mustPDF(b, text)
		for name, batch := range map[string]func(kernels.Kernel, []float64, []float64){"Probs": d.Probs, "LogProbs": d.LogProbs} {
			b.Run(name+"/"+text, func(b *testing.B) {
				for b.Loop() {
					batch(kernels.Kernel{}, dst, xs)
				}
				b.ReportMetric(float64(b.Elapsed())/float64(b.N)/float64(len(xs)), "ns/value")
			})
		}
	}
}
