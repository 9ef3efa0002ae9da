package op

import (
	"math"

	"github.com/winnow/winnow/internal/interval"
	"github.com/winnow/winnow/internal/interval/taylor"
	"github.com/winnow/winnow/internal/loops/elementary"
	"github.com/winnow/winnow/kernels"
)

var _ = define(Func{
	Name: "normcdf", Arity: 1, NonNegative: true,
	Value:      valueOf(elementary.NormalCDF),
	Batch:      batchOf(elementary.NormalCDFs),
	Derivative: [3]string{"exp(-a*a/2)/sqrt(2*pi)"},
	Bound:      total(Interval.NormalCDF),
	Rates: func(_, a, _, _ Interval) (first, second Interval) {
		first = a.NormalPDF()
		return first, a.Mul(first).Neg()
	},
	Germ:       germOf(taylor.Germ.NormalCDF),
	Log:        "lognormcdf(a)",
	Complement: "normcdf(-a)",
	logDerivs:  func(a, _, _ *Jet) interval.Derivs { return a.Plain.Chain(a.Value.LogNormalRates()) },
	needs:      needPlain,
})

var _ = define(Func{
	Name: "lognormcdf", Arity: 1, Hidden: true,
	Value:      valueOf(elementary.LogNormalCDF),
	Batch:      batchOf(elementary.LogNormalCDFs),
	Derivative: [3]string{"sqrt(2/pi)*exp(-logerfcx(-a/sqrt(2)))"},
	Bound:      total(Interval.LogNormalCDF),
	Rates:      func(_, a, _, _ Interval) (first, second Interval) { return a.LogNormalRates() },
	Germ:       func(a, _, _ taylor.Germ) taylor.Germ { return a.NormalCDF().Log() },
})

// erfcxSlope is the derivative of log erfcx. Far out the two terms cancel, and their series takes over.
const erfcxSlope = "if(a<100, 2*a-2/sqrt(pi)*exp(-logerfcx(a)), -(1-(1-2.5/(a*a))/(a*a))/a)"

var _ = define(Func{
	Name: "erfcx", Arity: 1, NonNegative: true,
	Value:      valueOf(elementary.Erfcx),
	Batch:      batchOf(elementary.Erfcxs),
	Derivative: [3]string{"v*" + erfcxSlope},
	Bound:      total(Interval.Erfcx),
	Rates: func(v, a, _, _ Interval) (first, second Interval) {
		first, second = a.LogErfcxRates()
		return fromLog(v, interval.Derivs{First: first, Second: second})
	},
	Germ:      germOf(erfcxGerm),
	Log:       "logerfcx(a)",
	logDerivs: func(a, _, _ *Jet) interval.Derivs { return a.Plain.Chain(a.Value.LogErfcxRates()) },
	needs:     needPlain,
})

var _ = define(Func{
	Name: "logerfcx", Arity: 1, Hidden: true,
	Value: func(a, _, _ float64) float64 {
		if a < -20 {
			return math.FMA(a, a, math.Ln2)
		}
		return kernels.Log(elementary.Erfcx(a))
	},
	Derivative: [3]string{erfcxSlope},
	Bound:      total(Interval.LogErfcx),
	Rates:      func(_, a, _, _ Interval) (first, second Interval) { return a.LogErfcxRates() },
	Germ:       func(a, _, _ taylor.Germ) taylor.Germ { return erfcxGerm(a).Log() },
})

func erfcxGerm(a taylor.Germ) taylor.Germ {
	return a.Mul(a).Exp().Mul(a.Times(two.Sqrt().Neg()).NormalCDF()).Times(two)
}

// fromLog returns the rates of v from those of log|v|.
func fromLog(v Interval, log interval.Derivs) (first, second Interval) {
	return ratesOf(log.FromLog(v))
}

func ratesOf(d interval.Derivs) (first, second Interval) { return d.First, d.Second }

// fromLog returns the partials of v from those of log|v|, for two operands.
func (p Partials) fromLog(v Interval) Partials {
	a, aa := fromLog(v, interval.Derivs{First: p.First[0], Second: p.Second[0][0]})
	b, bb := fromLog(v, interval.Derivs{First: p.First[1], Second: p.Second[1][1]})
	return partialsOfTwo(a, b, aa, v.Mul(p.Second[0][1].Add(p.First[0].Mul(p.First[1]))), bb)
}
