package bound

import (
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"strconv"
	"strings"
	"testing"
)

func overlap(a, b Interval) bool { return !a.Sub(b).Positive() && !b.Sub(a).Positive() }

func TestBoundsHoldTheReferenceValues(t *testing.T) {
	tail := func(t Tail) func(a, b, c Interval) Interval {
		return func(a, b, c Interval) Interval { return t.Log(a, b, c) }
	}
	bounds := map[string]func(a, b, c Interval) Interval{
		"gamma-lower": tail(Tail{}),
		"gamma-upper": tail(Tail{Upper: true}),
		"beta-lower":  tail(Tail{Beta: true}),
		"beta-upper":  tail(Tail{Beta: true, Upper: true}),
		"scaled-i":    func(nu, x, _ Interval) Interval { log, _ := ScaledI(nu, x); return log },
		"scaled-k":    func(nu, x, _ Interval) Interval { return ScaledK(nu, x) },
		"besselj":     func(nu, x, _ Interval) Interval { return BesselJ(nu, x).Value },
		"logbesselj":  func(nu, x, _ Interval) Interval { return BesselJ(nu, x).Value.Abs().Log() },
		"lognormcdf":  func(x, _, _ Interval) Interval { return x.LogNormalCDF() },
		"erfcx":       func(x, _, _ Interval) Interval { return x.Erfcx() },
		"gamma":       func(x, _, _ Interval) Interval { return x.Gamma() },
		"lbeta":       func(a, b, _ Interval) Interval { return a.LogBeta(b) },
	}
	text, err := os.ReadFile("../testdata/reference.txt")
	if err != nil {
		t.Fatal(err)
	}
	seen := map[string]bool{}
	for line := range strings.Lines(string(text)) {
		fields := strings.Fields(line)
		bound := bounds[fields[0]]
		if bound == nil {
			continue
		}
		seen[fields[0]] = true
		var numbers [4]float64
		for i := range numbers {
			if numbers[i], err = strconv.ParseFloat(fields[min(i+1, len(fields)-1)], 64); err != nil {
				t.Fatal(err)
			}
		}
		want := numbers[0]
		lo, hi := bound(point(numbers[1]), point(numbers[2]), point(numbers[3])).Bounds()
		if narrow := hi-lo <= 1e-8*max(1, math.Abs(want)) || numbers[1] > 1e5 || numbers[2] < tiny; !(lo <= want && want <= hi && narrow) {
			t.Errorf("%s is bounded by %v and %v", strings.TrimSpace(line), lo, hi)
		}
	}
	if len(seen) != len(bounds) {
		t.Errorf("references cover only %v", seen)
	}
}

// The two ways to the rates are independent, and an intersection would hide that they disagree.
func TestDebyeRatesAgreeWithTheRatio(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 4))
	for range 5000 {
		s, angle := debyeFrom*math.Exp(6*r.Float64()*r.Float64()), math.Pi/2*r.Float64()
		nu, x := point(s*math.Cos(angle)), point(s*math.Sin(angle))
		for _, m := range []modified{besselI, besselK} {
			exact, debye := m.ratioRates(nu, x), m.debyeRates(nu, x, nu.Hypot(x))
			if !overlap(exact.First, debye.First) || !overlap(exact.Second, debye.Second) {
				t.Fatalf("they disagree for the order %s at %s", fmt.Sprint(nu.Bounds()), fmt.Sprint(x.Bounds()))
			}
		}
	}
}
