package formula

import (
	"math"

	"github.com/winnow/winnow/internal/enclose"
	"github.com/winnow/winnow/internal/interval"
)

// enclose also says where log|f| is defined.
func (p *prover) enclose(lo, hi float64) (Enclosure, domain) {
	w := p.borrow()
	defer p.work.Put(w)
	cell := pass{lo: lo, hi: hi}
	if lo < hi {
		cell.effort, cell.unit = quickDerivs, interval.Point(hi).Sub(interval.Point(lo))
	}
	h := p.run(w.cell, cell)
	e := summarise(h, cell)
	if lo < hi && p.tangled && h.domain != nowhere && isLoose(e) {
		p.run(w.atLo, pass{lo: lo, hi: lo})
		p.run(w.atHi, pass{lo: hi, hi: hi})
		cell.effort, cell.atLo, cell.atHi = crossChecked, w.atLo, w.atHi
		h = p.run(w.cell, cell)
		e = summarise(h, cell)
	}
	if p.isNegative(w.cell) {
		e.Min, e.Negative = math.Inf(-1), h.domain == everywhere
	}
	return e, h.domain
}

// isLoose reports whether a second, slower pass is worth its cost: neither a constant nor a chord
// fits the density closely.
func isLoose(e Enclosure) bool { return !(e.Max-e.Min <= 1 || max(-e.CurveMin, e.CurveMax) <= 0.5) }

func summarise(h *jet, cell pass) (e Enclosure) {
	lo, hi := h.value.Bounds()
	switch h.domain {
	case nowhere:
		return enclose.BoundedAbove(math.Inf(-1))
	case partly:
		return enclose.BoundedAbove(hi)
	}
	e.Min, e.Max = lo, hi
	if cell.effort != valuesOnly {
		e.SlopeMin, e.SlopeMax = h.plain.First.Bounds()
		e.CurveMin, e.CurveMax = h.plain.Second.Bounds()
	}
	return e
}

// isNegative reports whether f is below zero wherever it is defined.
func (p *prover) isNegative(jets []jet) bool { return p.signed && jets[p.rest].value.Negative() }

// isZero reports whether f is defined and zero throughout.
func (p *prover) isZero(jets []jet) bool {
	rest := &jets[p.rest]
	return p.signed && rest.value.IsZero() && max(rest.domain, jets[p.exponent].domain) == everywhere
}

// logProb returns log f(x), if the point enclosure settles it.
func (p *prover) logProb(x float64) (float64, bool) {
	w := p.borrow()
	defer p.work.Put(w)
	h := p.run(w.cell, pass{lo: x, hi: x})
	switch {
	case p.isNegative(w.cell):
		return math.NaN(), true
	case p.isZero(w.cell):
		return math.Inf(-1), true
	case h.domain != everywhere:
		return 0, false
	}
	return settled(h.value)
}

// slope returns the derivative of log f at x, if the point enclosure settles it.
func (p *prover) slope(x float64) (float64, bool) {
	w := p.borrow()
	defer p.work.Put(w)
	h := p.run(w.cell, pass{lo: x, hi: x, effort: crossChecked, unit: one})
	switch {
	case p.isNegative(w.cell):
		return math.NaN(), true
	case h.domain != everywhere:
		return 0, false
	}
	return settled(h.plain.First)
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
		return middle(lo, hi), hi-lo <= tolerance*max(1, min(math.Abs(lo), math.Abs(hi))) && finite(hi-lo)
	}
}
