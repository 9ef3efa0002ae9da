package ars

import (
	"cmp"
	"fmt"
	"math"

	"github.com/winnow/winnow/engine"
	"github.com/winnow/winnow/internal/enclose"
	"github.com/winnow/winnow/internal/scan"
	"github.com/winnow/winnow/kernels"
)

// A Target is a density, given by its logarithm. It need not be normalised, and is -Inf where the density is
// zero. These further methods are used if it has them:
//
//	Slope(x float64) float64                     // the derivative of LogProb
//	Support() (lo, hi float64)                   // as the option Support
//	Enclose(lo, hi float64) formula.Enclosure    // bounds from which to prove the hull
type Target interface {
	LogProb(x float64) float64
}

// LogFunc makes a [Target] of a log-density.
type LogFunc func(x float64) float64

// LogProb returns f(x).
func (f LogFunc) LogProb(x float64) float64 { return f(x) }

// Func makes a [Target] of a density. Prefer [LogFunc], which does not underflow in the tails.
type Func func(x float64) float64

// LogProb returns log f(x).
func (f Func) LogProb(x float64) float64 { return kernels.Log(f(x)) }

// Prob returns f(x).
func (f Func) Prob(x float64) float64 { return f(x) }

// Unresolved gives the shares of a target's mass that float64 cannot treat exactly. They are zero or tiny for
// all but extreme densities.
type Unresolved struct {
	// Pole is the mass within one ulp of a pole. It is drawn from a power law fitted next to the pole.
	Pole float64
	// Beyond is the mass beyond the largest float64, or beyond ±2⁵³ for integers. It is left out.
	Beyond float64
	// Rounding is the mass that may be misplaced because the log-density has too few correct digits, or
	// changes too much from one float64 to the next.
	Rounding float64
}

var defaultLimits = Unresolved{Pole: 1e-4, Beyond: 1e-6, Rounding: 1e-4}

// An Option configures a sampler.
type Option func(*config)

type config struct {
	lo, hi  float64
	slope   func(float64) float64
	hints   []float64
	concave bool
	search  bool
	limits  Unresolved
}

// Support limits the target to [lo, hi]. Either end may be infinite, as both are by default. The density is
// not evaluated outside.
func Support(lo, hi float64) Option { return func(c *config) { c.lo, c.hi = lo, hi } }

// Slope gives the derivative of a log-concave target's log-density. It saves some evaluations.
func Slope(f func(x float64) float64) Option { return func(c *config) { c.slope = f } }

// Start gives points at which to evaluate a log-concave target first. They are needed only if the density is
// zero nearly everywhere in its support.
func Start(xs ...float64) Option { return func(c *config) { c.hints = append(c.hints, xs...) } }

// LogConcave takes even a formula as log-concave, in place of proving its hull. Setup is then quicker.
func LogConcave() Option { return func(c *config) { c.concave = true } }

// Search builds the hull from sampled values, for a Go function that is not log-concave. Nothing is proven: a
// narrow peak can be missed unless one of the hints lies on it.
func Search(hints ...float64) Option {
	return func(c *config) { c.search, c.hints = true, append(c.hints, hints...) }
}

// Tolerate sets the shares of unresolved mass above which a target is refused. A field left at zero keeps its
// default: 1e-4 for Pole and Rounding, and 1e-6 for Beyond.
func Tolerate(limits Unresolved) Option { return func(c *config) { c.limits = limits } }

func configure(target Target, integer bool, options []Option) (config, error) {
	c := config{lo: math.Inf(-1), hi: math.Inf(1)}
	if t, ok := target.(interface{ Slope(float64) float64 }); ok {
		c.slope = t.Slope
	}
	for _, option := range options {
		option(&c)
	}
	if t, ok := target.(interface{ Support() (lo, hi float64) }); ok {
		lo, hi := t.Support()
		c.lo, c.hi = max(c.lo, lo), min(c.hi, hi)
	}
	u := c.limits
	c.limits = Unresolved{cmp.Or(u.Pole, defaultLimits.Pole), cmp.Or(u.Beyond, defaultLimits.Beyond), cmp.Or(u.Rounding, defaultLimits.Rounding)}
	lo, hi := c.lo, c.hi
	if integer {
		c.lo, c.hi, c.slope = math.Ceil(lo), math.Floor(hi), nil
	}
	switch {
	case isNil(target):
		return c, invalid("the target is nil")
	case !(c.lo < c.hi || integer && c.lo == c.hi):
		return c, invalid(fmt.Sprintf("the support from %v to %v is empty", lo, hi))
	case integer && (c.lo > enclose.MaxInteger || c.hi < -enclose.MaxInteger):
		return c, invalid("integer outcomes must lie within ±2^53")
	case c.concave && c.search:
		return c, invalid("LogConcave and Search exclude each other")
	case !(min(u.Pole, u.Beyond, u.Rounding) >= 0):
		return c, invalid("a tolerated share is negative or NaN")
	case len(c.hints) > scan.MaxHints:
		return c, invalid(fmt.Sprintf("there are more than %d start points or hints", scan.MaxHints))
	}
	for _, x := range c.hints {
		if !(c.lo <= x && x <= c.hi && finite(x)) {
			return c, invalid(fmt.Sprintf("the start point or hint %v is outside the support", x))
		}
	}
	return c, nil
}

func isNil(target Target) bool {
	switch f := target.(type) {
	case LogFunc:
		return f == nil
	case Func:
		return f == nil
	}
	return target == nil
}

// check refuses shares above the limits.
func (u Unresolved) check(limits Unresolved) error {
	refuse := func(format string, share float64) error {
		return &engine.Error{Cause: engine.ErrUnresolved, Detail: fmt.Sprintf(format, min(share, 1))}
	}
	switch {
	case !(u.Pole <= limits.Pole):
		return refuse("a share %.2g of the mass is closer to a pole than the next float64: sample the logarithm of the distance to the pole instead", u.Pole)
	case !(u.Beyond <= limits.Beyond):
		return refuse("a share %.2g of the mass lies beyond the range of float64 (±2^53 for integers): bound the support, or sample the logarithm", u.Beyond)
	case !(u.Rounding <= limits.Rounding):
		return refuse("rounding in float64 may misplace a share %.2g of the mass: centre and scale x, and take large constants out of the log-density", u.Rounding)
	}
	return nil
}

func invalid(detail string) error { return &engine.Error{Cause: engine.ErrArgument, Detail: detail} }

func fault(cause error, x float64, detail string) error {
	return &engine.Error{Cause: cause, X: []float64{x}, Detail: detail}
}

func finite(x float64) bool { return x-x == 0 }
