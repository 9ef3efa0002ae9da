// Package formula turns a density typed as text, such as "(1+x^2)*exp(-x^2/2)", into values,
// batches of values, slopes and proven bounds.
//
// A formula is made of numbers, x, pi and e, the operators + - * / and ^ (or **), parentheses, and
// the functions
//
//	exp log log1p expm1 sqrt abs sin cos tan atan tanh lgamma erf erfc min max
//
// Powers group to the right and bind tighter than a sign, so -x^2 is -(x^2). A density need not be
// normalised, and a mass function is written in the same way.
//
// Results have the same bits on every CPU, unless the formula uses atan, lgamma, erf or erfc, which
// come from package math. All methods are safe for concurrent use and do not allocate once warm.
package formula

import (
	"math"

	"github.com/winnow/winnow/internal/enclose"
	"github.com/winnow/winnow/kernels"
)

// An Enclosure bounds h = log|f| for a density f over all real numbers in an interval [lo, hi].
// No field is NaN, and a bound that is not known is infinite.
//
//   - Min and Max bound h. Where f is undefined it counts as zero: Max is -Inf if f is found to be
//     zero or undefined throughout, and Min is -Inf if f may be zero, negative or undefined anywhere.
//   - SlopeMin and SlopeMax bound the derivative of t ↦ h(lo + t·(hi-lo)) for t in [0, 1]. They are
//     finite only if h is continuous.
//   - CurveMin and CurveMax bound its second derivative. They are finite only if the slope is
//     continuous.
//   - Negative reports that f is certainly below zero throughout.
type Enclosure = enclose.Enclosure

// A LogDensity is a density f that is known through log f. Make one with [LogPDF].
type LogDensity struct {
	text    string
	plain   *program // log f in float64
	guarded *program // the same, but NaN where it has lost its accuracy
	prover  *prover
}

// A Density is a density f that was typed as it is. Make one with [PDF].
type Density struct {
	LogDensity
	typed *program
}

// LogPDF compiles text that gives the logarithm of a density. Any error is a [*SyntaxError].
func LogPDF(text string) (*LogDensity, error) {
	g, root, err := parse(text)
	if err != nil {
		return nil, err
	}
	log := g.lower(root)
	return &LogDensity{text, g.compile(log), g.compile(g.guard(log)), g.proveLog(root)}, nil
}

// PDF compiles text that gives a density. Any error is a [*SyntaxError].
func PDF(text string) (*Density, error) {
	g, root, err := parse(text)
	if err != nil {
		return nil, err
	}
	typed := g.lower(root)
	log := g.logOf(g.peel(typed), opLog)
	d := &Density{typed: g.compile(typed)}
	d.LogDensity = LogDensity{text, g.compile(log), g.compile(g.guard(log)), g.proveDensity(root)}
	return d, nil
}

// String returns the formula as it was typed.
func (d *LogDensity) String() string { return d.text }

// LogProb returns log f(x): -Inf where f is zero, and NaN where f is negative or undefined.
// Where float64 overflows, underflows or cancels on the way, it computes in a wider arithmetic.
func (d *LogDensity) LogProb(x float64) float64 {
	if h := d.guarded.value(x); finite(h) {
		return h
	}
	return d.rescue(x)
}

func (d *LogDensity) rescue(x float64) float64 {
	if finite(x) {
		if h, ok := d.prover.logProb(x); ok {
			return h
		}
	}
	return d.plain.value(x)
}

// LogProbs sets dst[i] = d.LogProb(xs[i]) for all of dst, with the same bits on every kernel.
// It panics if xs is shorter than dst. The two may be the same slice.
func (d *LogDensity) LogProbs(k kernels.Kernel, dst, xs []float64) {
	d.guarded.values(k, dst, xs, d.rescue)
}

// Slope returns the derivative of log f at x. At a kink it returns a slope from one side.
// Where f is zero or infinite there is none, and the result may be NaN.
func (d *LogDensity) Slope(x float64) float64 {
	if h, slope := d.guarded.slope(x); finite(h) && finite(slope) {
		return slope
	}
	if finite(x) {
		if slope, ok := d.prover.slope(x); ok {
			return slope
		}
	}
	h, slope := d.plain.slope(x)
	if math.IsNaN(h) {
		return h
	}
	return slope
}

// Enclose returns proven bounds on log f over [lo, hi]. Unless lo ≤ hi and both are finite, all
// the bounds are infinite.
func (d *LogDensity) Enclose(lo, hi float64) Enclosure {
	if !(lo <= hi && finite(lo) && finite(hi)) {
		return enclose.BoundedAbove(math.Inf(1))
	}
	e, def := d.prover.enclose(lo, hi)
	if def == nowhere && lo == hi {
		// An infinity on the way can vanish again, as in min(1, 1/x) at 0. That is of no account to
		// a density, but a mass function has mass there.
		if h := d.plain.value(lo); finite(h) {
			e.Max = h
		}
	}
	return e
}

// Prob returns f(x), computed in float64 just as it was typed.
func (d *Density) Prob(x float64) float64 { return d.typed.value(x) }

// Probs sets dst[i] = d.Prob(xs[i]) for all of dst, with the same bits on every kernel.
// It panics if xs is shorter than dst. The two may be the same slice.
func (d *Density) Probs(k kernels.Kernel, dst, xs []float64) { d.typed.values(k, dst, xs, nil) }

func finite(v float64) bool { return math.Abs(v) <= math.MaxFloat64 }
