package formula_test

import (
	"errors"
	"flag"
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	. "github.com/winnow/winnow/formula"
	"github.com/winnow/winnow/internal/interval/precise"
)

var (
	formulas = flag.Int("formulas", 700, "how many random formulas to enclose")
	seed     = flag.Uint64("seed", 1, "the seed of the random formulas")
)

// trustedBits is how much of a reference value is relied on: far more than a float64 can get wrong.
const trustedBits = 100

// A sample is the truth at lo + t·(hi-lo). Where f is zero or undefined, h is nil.
type sample struct {
	t, h     *big.Float
	negative bool
}

func sampleCell(f *tree, isLog bool, lo, hi float64, ts ...float64) (samples []sample) {
	for _, t := range ts {
		// The point itself must be exact, and there must be bits to spare for what cancels near 0.
		wide := func(v float64) *big.Float { return precise.New(v, 2400) }
		x := precise.Add(wide(lo), precise.Mul(wide(t), precise.Sub(wide(hi), wide(lo))))
		x.SetPrec(max(x.MinPrec(), 256+uint(min(3*max(0, -precise.Exponent(x)), 1200))))
		v, status := f.eval(x)
		s := sample{t: precise.New(t, 256), h: v}
		if status == known && !isLog {
			s.h, s.negative = nil, v.Sign() < 0
			if v.Sign() != 0 {
				s.h = precise.Log(precise.Abs(v))
			}
		}
		if status != unsure {
			samples = append(samples, s)
		}
	}
	return samples
}

// violation says how e contradicts the samples, if it does. The divided differences of a function
// are among the values of its derivatives.
func violation(e Enclosure, samples []sample, isLog bool) error {
	if slices.ContainsFunc([]float64{e.Min, e.Max, e.SlopeMin, e.SlopeMax, e.CurveMin, e.CurveMax}, math.IsNaN) {
		return errors.New("NaN")
	}
	size := -2000
	if !isLog {
		size = 0
	}
	for _, s := range samples {
		if s.h != nil && s.h.Sign() != 0 {
			size = max(size, precise.Exponent(s.h))
		}
	}
	outside := func(v *big.Float, lo, hi float64, size int) bool {
		slack := new(big.Float).SetMantExp(big.NewFloat(1), size-trustedBits)
		return precise.Add(v, slack).Cmp(big.NewFloat(lo)) < 0 || precise.Sub(v, slack).Cmp(big.NewFloat(hi)) > 0
	}
	var slopes []*big.Float
	for i, s := range samples {
		switch {
		case e.Negative && !s.negative:
			return fmt.Errorf("not negative at t = %g", s.t)
		case (s.h == nil || s.negative) && !math.IsInf(e.Min, -1):
			return fmt.Errorf("not positive at t = %g", s.t)
		case s.h == nil && (finite(e.SlopeMin) || finite(e.SlopeMax) || finite(e.CurveMin) || finite(e.CurveMax)) && len(samples) > 1:
			return fmt.Errorf("no derivative at t = %g", s.t)
		case s.h == nil:
			continue
		case outside(s.h, e.Min, e.Max, size) || outside(s.h, e.Min, e.Max, precise.Exponent(s.h)) && isLog:
			return fmt.Errorf("value %.20g at t = %g", s.h, s.t)
		case i > 0 && samples[i-1].h != nil:
			slope := precise.Div(precise.Sub(s.h, samples[i-1].h), precise.Sub(s.t, samples[i-1].t))
			if slopes = append(slopes, slope); outside(slope, e.SlopeMin, e.SlopeMax, size+8) {
				return fmt.Errorf("slope %.20g before t = %g", slope, s.t)
			}
		}
	}
	for i := 1; i < len(slopes) && len(slopes) == len(samples)-1; i++ {
		half := precise.Div(precise.Sub(slopes[i], slopes[i-1]), precise.Sub(samples[i+1].t, samples[i-1].t))
		if curve := precise.Add(half, half); outside(curve, e.CurveMin, e.CurveMax, size+16) {
			return fmt.Errorf("curvature %.20g around t = %g", curve, samples[i].t)
		}
	}
	return nil
}

// eachRandomCell calls visit with the enclosures of random formulas, and the truth in their cells.
func eachRandomCell(t *testing.T, count int, visit func(where string, e Enclosure, samples []sample, isLog bool)) {
	r := rand.New(rand.NewPCG(*seed, 0))
	for range count {
		f, isLog := randomTree(r, 1+r.IntN(3)), r.IntN(2) == 0
		d, err := compile(f.String(), isLog)
		if err != nil {
			t.Fatal(f, err)
		}
		for range 5 {
			lo, hi := randomCell(r)
			ts := []float64{0}
			if lo < hi {
				ts = []float64{0, 1.0 / 64, float64(2+r.IntN(61)) / 64, 1}
			}
			e := d.Enclose(lo, hi)
			where := fmt.Sprintf("%v (log: %t) on [%v, %v] gives %+v", f, isLog, lo, hi, e)
			visit(where, e, sampleCell(f, isLog, lo, hi, ts...), isLog)
		}
	}
}

func TestEnclosuresContainTheTruth(t *testing.T) {
	cells, sharp := 0, 0
	eachRandomCell(t, *formulas, func(where string, e Enclosure, samples []sample, isLog bool) {
		if err := violation(e, samples, isLog); err != nil {
			t.Errorf("%s: %v", where, err)
		}
		if cells++; len(samples) > 0 && finite(e.CurveMax-e.CurveMin) {
			sharp++
		}
	})
	if sharp < cells/2 {
		t.Errorf("only %d of %d cells put finite bounds to the test", sharp, cells)
	}
}

func TestPlantedFaultsAreCaught(t *testing.T) {
	faults := map[string]func(e *Enclosure){
		"Min an ulp high":  func(e *Enclosure) { e.Min = math.Nextafter(e.Min, math.Inf(1)) },
		"Max an ulp low":   func(e *Enclosure) { e.Max = math.Nextafter(e.Max, math.Inf(-1)) },
		"slope a bit off":  func(e *Enclosure) { e.SlopeMax -= 1e-12 * math.Abs(e.SlopeMax) },
		"curve a bit off":  func(e *Enclosure) { e.CurveMin += 1e-12 * math.Abs(e.CurveMin) },
		"wrongly negative": func(e *Enclosure) { e.Negative = true },
	}
	caught := map[string]bool{}
	eachRandomCell(t, 100, func(_ string, e Enclosure, samples []sample, isLog bool) {
		for name, plant := range faults {
			faulty := e
			plant(&faulty)
			caught[name] = caught[name] || finite(e.Max-e.Min+e.SlopeMax+e.CurveMin) && violation(faulty, samples, isLog) != nil
		}
	})
	for name := range faults {
		if !caught[name] {
			t.Errorf("not caught: %s", name)
		}
	}
}
