package ars

import (
	"fmt"
	"math"

	"github.com/winnow/winnow/engine"
	"github.com/winnow/winnow/internal/enclose"
)

// A density is the target, and what its values have to obey.
type density struct {
	logProb   func(float64) float64
	slope     func(float64) float64 // may be nil
	prob      func(float64) float64 // may be nil; tells negative values from undefined ones
	lo, hi    float64
	integer   bool
	guarantee engine.Guarantee
}

func (d *density) limit() float64 { return enclose.Limit(d.integer) }

// span returns the part of the support that samples can come from.
func (d *density) span() (lo, hi float64) { return max(d.lo, -d.limit()), min(d.hi, d.limit()) }

// at returns the log-density, which is not NaN, and counts the evaluation in b.
func (d *density) at(b *engine.Block, x float64) (float64, error) {
	if err := b.Err(); err != nil {
		return 0, err
	}
	b.Counters.Evaluations++
	h := d.logProb(x)
	switch {
	case h < math.Inf(1):
		return h, nil
	case d.prob != nil && d.prob(x) < 0:
		return 0, errNegative(x)
	case math.IsNaN(h) && d.guarantee == engine.Proven, !d.integer && (x == d.lo || x == d.hi):
		// A formula is zero where it is undefined, and one point of a density has no mass.
		return math.Inf(-1), nil
	case math.IsNaN(h):
		return 0, errNaN(x)
	}
	return 0, d.contradiction(x, "the density is infinite")
}

// atChecked is at for a point that was drawn from piece p, whose lines the value must respect.
func (d *density) atChecked(b *engine.Block, p *Piece, x float64) (float64, error) {
	h, err := d.at(b, x)
	if err == nil {
		err = d.check(p, x, h)
	}
	return h, err
}

// slack is how far rounding may take a log-density of about h across a line that bounds it.
func (d *density) slack(h float64) float64 {
	switch {
	case d.guarantee == engine.Proven:
		return 1e-3 + float64(math.Abs(h)*0x1p-46) // the lines bound the real function, not its float64 values
	case h < -730 && h > -746:
		return 1 // this may be the logarithm of a subnormal, which has few digits
	}
	return 1e-6 + float64(16*noiseOf(h))
}

// noiseOf bounds the rounding of a log-density h. A huge one, seen only on the way to the mode, is often an
// exponential, which magnifies the rounding of its argument.
func noiseOf(h float64) float64 {
	if h < -1e13 {
		return float64(h * -0x1p-32)
	}
	return roundoff(h)
}

// check returns an error unless the log-density h lies between the lines of its piece.
func (d *density) check(p *Piece, x, h float64) error {
	if !d.integer && math.IsInf(h, -1) && (x == p.Lo || x == p.Hi) {
		return nil
	}
	if upper := p.Upper.At(x); h > upper && h > upper+d.slack(upper) {
		return d.contradiction(x, fmt.Sprintf("the log-density is %.3g above the hull", h-upper))
	}
	if lower := p.Lower.At(x); h < lower && h < lower-d.slack(lower) {
		return d.contradiction(x, fmt.Sprintf("the log-density is %.3g below the squeeze", lower-h))
	}
	return nil
}

// contradiction blames what the hull rests on for what was seen at x.
func (d *density) contradiction(x float64, seen string) error {
	switch d.guarantee {
	case engine.Assumed:
		return fault(engine.ErrNotLogConcave, x, seen+": use a hull that does not need concavity (a formula with method auto, or ars.Search)")
	case engine.Searched:
		return fault(engine.ErrBound, x, seen+": the search missed something here, so give this point as a hint")
	}
	return fault(engine.ErrUnresolved, x, seen+": its float64 value disagrees with its proven bounds, so write it in a form that cancels less")
}

func errNegative(x float64) error {
	return fault(engine.ErrNegative, x, "correct it, or limit the support to where it is not")
}

func errNaN(x float64) error {
	return fault(engine.ErrNaN, x, "correct it, or limit the support to where it is defined")
}

func errNoMass(advice string) error {
	return &engine.Error{Cause: engine.ErrNoMass, Detail: "it is zero or undefined " + advice}
}

// errTail reports a density that has too much mass towards x, the end of the range.
func (d *density) errTail(x float64) error {
	if x < 0 && finite(d.lo) || x > 0 && finite(d.hi) {
		return fault(engine.ErrUnresolved, x, "it has mass beyond ±2^53, where float64 cannot tell integers apart")
	}
	return fault(engine.ErrDivergent, x, "the density does not fall fast enough up to this end of the range: bound the support")
}
