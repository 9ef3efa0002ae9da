// Package refused holds functions outside the subset. Each is followed by a part of its error.
package refused

import "math"

func fused(x float64) float64 { return x*x + 1 } // fuse

func square(x float64) float64    { return x * x }
func fusedLate(x float64) float64 { y := -square(x); return 1 - y } // fuse

func halved(x float64) float64 { return x/2 + 1 } // fuse

func foreign(x float64) float64 { return math.Exp(x) } // math.Exp has no vector form

func truncated(x float64) float64 { return float64(int64(x)) } // lane.Int

func narrow(x float64) float64 { return float64(float32(x)) } // float32

func divided(x float64) float64 { return float64(math.Float64bits(x) / 3) } // division

func endless(x float64) float64 { return endless(x) } // recursive

var filledLater [4]float64

func late(x float64) float64 { return filledLater[0] } // initialiser

func sideEffect(x float64) float64 { filledLater = [4]float64{x}; return x } // its own variables

func aliased(x float64) float64 { p := &x; x = 1; return *p } // local variable

func searching(x float64) float64 {
	for x > 1 { // depend on the data
		x--
	}
	return x
}
