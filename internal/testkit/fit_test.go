package testkit

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"
)

func TestPValueCatchesPlantedBias(t *testing.T) {
	for name, bend := range map[string]func(float64) float64{
		"none":       func(x float64) float64 { return x },
		"scale":      func(x float64) float64 { return 1.01 * x },
		"shift":      func(x float64) float64 { return x + 0.015 },
		"clamp":      func(x float64) float64 { return min(x, 3.3) },
		"notANumber": func(x float64) float64 { return x + 0*math.Sqrt(4-x) },
	} {
		r, xs := rand.New(rand.NewPCG(1, 1)), make([]float64, 1e6)
		for i := range xs {
			xs[i] = bend(r.NormFloat64())
		}
		if p := PValue(xs, distuv.UnitNormal.CDF); (p >= Alarm) != (name == "none") {
			t.Errorf("bias %s: p = %v", name, p)
		}
	}
}
