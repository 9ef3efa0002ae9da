package prove

import (
	"math"

	"github.com/winnow/winnow/internal/formula/op"
	"github.com/winnow/winnow/internal/interval"
)

// LogProb returns log f at a row of finite inputs, if the enclosure of that point settles it.
func (p *Prover) LogProb(in []float64) (float64, bool) {
	w := p.borrow()
	defer p.work.Put(w)
	h := p.runAt(w.cell, in, valuesOnly)
	switch {
	case p.isNegative(w.cell):
		return math.NaN(), true
	case p.isZero(w.cell):
		return math.Inf(-1), true
	case h.Domain != op.Everywhere:
		return 0, false
	}
	return settled(h.Value)
}

// Slope is LogProb for the derivative.
func (p *Prover) Slope(in []float64) (float64, bool) {
	w := p.borrow()
	defer p.work.Put(w)
	h := p.runAt(w.cell, in, crossChecked)
	switch {
	case p.isNegative(w.cell):
		return math.NaN(), true
	case h.Domain != op.Everywhere:
		return 0, false
	}
	return settled(h.Plain.First)
}

// IsOnEdge reports whether a point is so near a jump that only the last bits of an operand decide
// which side it is on, as x/10 < 0.3 is at 3.
func (p *Prover) IsOnEdge(in []float64) bool {
	w := p.borrow()
	defer p.work.Put(w)
	p.runAt(w.cell, in, valuesOnly)
	for i := range p.steps {
		if s, j := &p.steps[i], &w.cell[i]; s.Op.Jumps && j.Domain == op.Everywhere && !j.Value.IsPoint() {
			a, b, _ := s.operands(w.cell)
			_, sharpA := settled(a.Value)
			_, sharpB := settled(b.Value)
			return sharpA && sharpB
		}
	}
	return false
}

func (p *Prover) runAt(jets []op.Jet, in []float64, effort effort) *op.Jet {
	p.bind(jets, func(i int) interval.Interval { return interval.Point(in[i]) })
	return p.run(jets, pass{lo: in[0], hi: in[0], effort: effort, unit: one})
}

// settled returns the float64 that v stands for, unless v is too wide to tell.
func settled(v interval.Interval) (float64, bool) {
	const tolerance = 0x1p-20
	switch lo, hi := v.Bounds(); {
	case hi == -math.MaxFloat64 && lo < hi:
		return lo, true
	case lo == math.MaxFloat64 && lo < hi:
		return hi, true
	default:
		return op.Middle(v), hi-lo <= tolerance*max(1, min(math.Abs(lo), math.Abs(hi))) && op.Finite(hi-lo)
	}
}
