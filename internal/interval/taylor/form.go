package taylor

import (
	"math"
	"slices"

	"github.com/winnow/winnow/internal/interval"
)

// lead returns the index of the first coefficient that is certainly not zero, or -1.
func (s series) lead() int {
	return slices.IndexFunc(s, func(c interval.Interval) bool { return !c.HasZero() })
}

// Reach returns about log₂ of the offset at which a later term overtakes the leading one.
// It is +Inf if there is no later term, and -Inf if there is no leading one.
func (g Germ) Reach() float64 {
	lead := g.centre.lead()
	if lead < 0 {
		return math.Inf(-1)
	}
	reach := math.Inf(1)
	for k := lead + 1; k < len(g.centre); k++ {
		ratio := g.centre[k].Div(g.centre[lead]).Exponent()
		reach = min(reach, math.Floor(-ratio/float64(k-lead)))
	}
	return reach
}

// A Form is a Taylor polynomial times a power of the offset. Its last coefficient covers the
// remainder in Lagrange's form, which makes its derivatives bound the function's as well.
type Form struct {
	order  int
	coef   series
	offset interval.Interval
}

// Form returns the form of g, and whether its remainder is small at all of g's offsets.
func (g Germ) Form() (Form, bool) {
	lead, last := g.centre.lead(), len(g.centre)-1
	if lead < 0 || lead == last {
		return Form{}, false
	}
	coef := append(slices.Clone(g.centre[:last]), g.around[last])
	share := coef[last].Mul(g.offset.PowInt(last - lead)).Div(coef[lead])
	for coef[len(coef)-1].IsZero() {
		coef = coef[:len(coef)-1]
	}
	return Form{g.order, coef, g.offset}, share.Exponent() < -10
}

// Covers reports whether the form holds at all the offsets d.
func (f *Form) Covers(d interval.Interval) bool { return f.offset.Hull(d) == f.offset }

// Value bounds the function at the offsets d.
func (f *Form) Value(d interval.Interval) interval.Interval {
	var g interval.Interval
	for _, c := range slices.Backward(f.coef) {
		g = g.Mul(d).Add(c)
	}
	return g.Mul(d.PowInt(f.order))
}

// Derivs bounds the derivatives of the function and of its logarithm, where d has the derivative step.
func (f *Form) Derivs(d, step interval.Interval) (plain, log interval.Derivs) {
	var g, g1, halfG2 interval.Interval
	for _, c := range slices.Backward(f.coef) {
		g, g1, halfG2 = g.Mul(d).Add(c), g1.Mul(d).Add(g), halfG2.Mul(d).Add(g1)
	}
	dd := interval.Derivs{First: step}
	dg := dd.Chain(g1, halfG2.Add(halfG2))
	plain = interval.Product(g, dg, d.PowInt(f.order), dd.PowInt(d, f.order))
	return plain, dg.OfLog(g).Add(dd.OfLog(d).Scale(whole(f.order)))
}
