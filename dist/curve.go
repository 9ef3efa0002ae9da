package dist

import (
	"fmt"
	"math"
	"slices"
	"sync"

	"github.com/winnow/winnow/engine"
	"github.com/winnow/winnow/internal/alias"
	"github.com/winnow/winnow/internal/fault"
	"github.com/winnow/winnow/internal/loops"
	"github.com/winnow/winnow/internal/loops/segments"
	"github.com/winnow/winnow/kernels"
)

// Between says how a curve runs from one knot to the next.
type Between int

// The ways between knots. Under Log and LogLog, a segment that ends in a zero is zero throughout.
const (
	Linear Between = iota // f is linear in x
	Log                   // log f is linear in x
	LogLog                // log f is linear in log x

	steps Between = -1 // a histogram
)

// maxKnots keeps the two triangles of each segment within one alias table.
const maxKnots = alias.MaxWeights / 2

// A Curve is a density given by a table: a curve through knots, or a histogram. It is zero outside the table.
//
// A draw picks a segment by an alias table and inverts the distribution within it, so nothing is rejected, and no
// line is too narrow to be drawn. The probabilities of the segments are rounded to multiples of 2⁻⁶³. Setup takes
// time and memory linear in the table.
type Curve struct {
	between Between
	x       []float64 // the knots: ascending, and distinct at both ends
	y       []float64 // at each knot, f for Linear and log f for the logarithms; for steps, the mass of each bin
	logMass float64   // of y
	logUnit float64   // by which y has been divided to keep it in range

	columns        []uint64  // the alias table
	lengths, falls []float64 // for the logarithms, as package segments takes them

	lookup func() *lookup
}

// NewCurve returns the density through the points (x[i], f[i]), which need not be normalised. The x are finite and
// sorted, upwards or downwards, and positive for [LogLog]; two equal ones make a jump. The f are finite and not
// negative. [Within] truncates the curve. The slices are not kept.
func NewCurve(x, f []float64, between Between, options ...Option) (*Curve, error) {
	switch {
	case between < Linear || between > LogLog:
		return nil, invalid("the way between knots must be Linear, Log or LogLog")
	case len(x) != len(f):
		return nil, invalid(fmt.Sprintf("a curve needs one f for each x, not %d for %d", len(f), len(x)))
	}
	c, err := newCurve(between, x, f, "f")
	if err != nil {
		return nil, err
	}
	if between == LogLog && c.x[0] <= 0 {
		return nil, fault.At(engine.ErrArgument, c.x[0], "every x must be positive under LogLog")
	}
	for i := 2; i < len(c.x); i++ {
		if c.x[i] == c.x[i-2] && c.y[i-1] != c.y[i-2] && c.y[i-1] != c.y[i] {
			return nil, fault.At(engine.ErrArgument, c.x[i], "three knots share this x, and a line of no width has no mass: give it a width, or mix the curve with NewLines")
		}
	}
	if between != Linear {
		kernels.Kernel{}.Log(c.y, c.y)
	}
	return c.finish(options)
}

// newCurve checks and copies a table, and puts it in ascending order.
func newCurve(between Between, x, y []float64, name string) (*Curve, error) {
	if len(x) < 2 || len(x) > maxKnots {
		return nil, invalid("a table needs from 2 to 2^29 knots or edges")
	}
	descending := x[0] > x[len(x)-1]
	for i, at := range x {
		switch {
		case !isFinite(at):
			return nil, invalid(fmt.Sprintf("knot or edge number %d is %v: it must be finite", i, at))
		case i > 0 && at != x[i-1] && at < x[i-1] != descending:
			return nil, fault.At(engine.ErrArgument, at, fmt.Sprintf("knot or edge number %d is out of order: sort the table", i))
		case i < len(y) && alias.Fault(y[i]) != nil:
			return nil, fault.At(alias.Fault(y[i]), at, fmt.Sprintf("%s number %d is %v", name, i, y[i]))
		}
	}
	if !isFinite(x[len(x)-1] - x[0]) {
		return nil, invalid("the table is wider than the range of float64: scale it down")
	}
	c := &Curve{between: between, x: slices.Clone(x), y: slices.Clone(y)}
	if descending {
		slices.Reverse(c.x)
		slices.Reverse(c.y)
	}
	return c, nil
}

// finish truncates the table and builds the sampler.
func (c *Curve) finish(options []Option) (*Curve, error) {
	within := begin("", nil, -inf, inf, options)
	if !(within.lo <= within.hi) {
		return nil, invalid("the interval to truncate to is empty or NaN")
	}
	noMass := &engine.Error{Cause: engine.ErrNoMass, Detail: "the table encloses no area" + within.within}
	lo, hi := max(within.lo, c.x[0]), min(within.hi, c.x[len(c.x)-1])
	if lo >= hi {
		return nil, noMass
	}
	c.cut(lo, hi)
	masses, logScale := c.weigh()
	sum := 0.0
	for _, m := range masses {
		sum += m
	}
	if !(sum > 0) {
		return nil, noMass
	}
	c.logMass, c.columns = logScale+kernels.Log(sum), alias.New(masses)
	c.lookup = sync.OnceValue(c.newLookup)
	return c, nil
}

// cut keeps the part of the table from lo to hi.
func (c *Curve) cut(lo, hi float64) {
	first := lastAtMost(c.x, lo)
	last, _ := slices.BinarySearch(c.x, hi)
	if c.between == steps {
		c.y[first], c.y[last-1] = c.y[first]*shareOf(c.x[first:], lo, hi), c.y[last-1]*shareOf(c.x[last-1:], lo, hi)
		c.y = c.y[first:last]
	} else {
		c.y[first], c.y[last] = c.at(first, lo), c.at(last-1, hi)
		c.y = c.y[first : last+1]
	}
	c.x[first], c.x[last] = lo, hi
	c.x = c.x[first : last+1]
}

// weigh returns the masses of the parts that a draw picks from, in units of e^logScale.
func (c *Curve) weigh() (masses []float64, logScale float64) {
	if c.isLogarithmic() {
		return c.weighExponentials()
	}
	top := slices.Max(c.y)
	if top == 0 {
		return nil, 0
	}
	c.logUnit = kernels.Log(top)
	for i := range c.y {
		c.y[i] /= top
	}
	if c.between == steps {
		return c.y, 0
	}
	masses = make([]float64, 2*(len(c.x)-1))
	span := c.x[len(c.x)-1] - c.x[0]
	unit := max(float64(span*0x1p-500), math.SmallestNonzeroFloat64) // leaves room below, and for the sum above
	for i := range len(c.x) - 1 {
		width := (c.x[i+1] - c.x[i]) / unit
		masses[2*i], masses[2*i+1] = float64(c.y[i+1]*width), float64(c.y[i]*width)
	}
	return masses, kernels.Log(unit) - math.Ln2
}

func (c *Curve) weighExponentials() (masses []float64, logScale float64) {
	var k kernels.Kernel
	n := len(c.x) - 1
	masses, c.lengths, c.falls = make([]float64, n), make([]float64, n), make([]float64, n)
	widths, heights := make([]float64, n), c.y
	k.Sub(widths, c.x[1:], c.x[:n])
	if c.between == LogLog { // the density of log x is x·f
		heights = make([]float64, n+1)
		k.Log(heights, c.x)
		k.Add(heights, heights, c.y)
		for i := range widths {
			widths[i] = logRatio(c.x[i+1], c.x[i])
		}
	}
	segments.Exponential(k, c.lengths, c.falls, masses, widths, heights[:n], heights[1:])
	if c.between == LogLog {
		k.Mul(c.lengths, c.lengths, widths)
	}
	for i, width := range widths {
		if width == 0 || c.y[i] == -inf || c.y[i+1] == -inf {
			masses[i] = -inf
		}
	}
	logScale = slices.Max(masses)
	k.Affine(masses, masses, 1, -logScale)
	k.Exp(masses, masses)
	return masses, logScale
}

// logRatio returns log(a/b) for a ≥ b > 0, with all its digits.
func logRatio(a, b float64) float64 {
	if excess := (a - b) / b; isFinite(excess) {
		return kernels.Log1p(excess)
	}
	return kernels.Log(a) - kernels.Log(b)
}

// Dim returns 1, or 0 for a curve that was not made.
func (c *Curve) Dim() int { return dimIf(c != nil && c.columns != nil, 1) }

// Guarantee returns [engine.Proven].
func (c *Curve) Guarantee() engine.Guarantee { return engine.Proven }

// batchRows keeps the columns of a batch in the L1 cache. It is part of the stream version.
const batchRows = 512

// FillBlock implements [engine.Sampler].
func (c *Curve) FillBlock(b *engine.Block, dst []float64) error {
	scratch := b.Borrow(batchRows)
	defer b.Return(scratch)
	for xs := range slices.Chunk(dst, batchRows) {
		picks := loops.View[int64](scratch[:len(xs)])
		b.Kernel.Alias(b.Rand.Lanes(), picks, c.columns)
		b.Kernel.Uniforms(b.Rand.Lanes(), xs)
		switch c.between {
		case steps:
			segments.Even(b.Kernel, xs, xs, picks, c.x)
		case Linear:
			segments.Ramp(b.Kernel, xs, xs, picks, c.x)
		case Log:
			segments.Decay(b.Kernel, xs, xs, picks, c.x, c.lengths, c.falls)
		case LogLog:
			segments.Power(b.Kernel, xs, xs, picks, c.x, c.lengths, c.falls)
		}
	}
	countDraws(b, len(dst))
	return nil
}

// Propose implements reject.Proposal.
func (c *Curve) Propose(b *engine.Block, dst []float64) error { return c.FillBlock(b, dst) }
