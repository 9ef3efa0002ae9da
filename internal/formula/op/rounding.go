package op

import (
	"math"

	"github.com/winnow/winnow/internal/interval"
	"github.com/winnow/winnow/internal/loops/elementary"
	"github.com/winnow/winnow/kernels"
)

var (
	_ = staircase(Func{Name: "sign", Value: valueOf(elementary.Sign), Batch: batchOf(elementary.Signs), Bound: total(Interval.Sign)})
	_ = staircase(Func{Name: "floor", Value: valueOf(math.Floor), Batch: batchOf(kernels.Kernel.Floor), Bound: total(Interval.Floor)})
	_ = staircase(Func{Name: "ceil", Value: valueOf(elementary.Ceil), Batch: batchOf(elementary.Ceils), Bound: total(Interval.Ceil)})
)

// staircase defines a function, of one operand unless it says otherwise, that is flat except where it jumps.
func staircase(f Func) *Func {
	f.Arity, f.Jumps = max(f.Arity, 1), true
	f.Slope = func(float64, [3]float64, [3]float64) float64 { return 0 }
	f.Derivative = [3]string{"0", "0"}
	f.Partials = func(v, _, _, _ Interval) (p Partials) {
		if !v.IsPoint() {
			return unknownPartials(f.Arity)
		}
		return p
	}
	f.derivs = func(v Interval, _, _, _ *Jet) (d interval.Derivs) {
		if !v.IsPoint() {
			return interval.Unknown()
		}
		return d
	}
	f.needs = func(Need, [3]bool) (none [3]Need) { return none }
	return define(f)
}
