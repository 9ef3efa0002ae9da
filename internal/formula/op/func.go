// Package op is the table of what a formula can do. Each operator and function is one [Func], which
// says how it is computed, differentiated and bounded. To add a function, define one more.
package op

import (
	"maps"
	"math"
	"slices"

	"github.com/winnow/winnow/internal/interval"
	"github.com/winnow/winnow/internal/interval/taylor"
	"github.com/winnow/winnow/kernels"
)

// Interval shortens the entries.
type Interval = interval.Interval

// A Func is an operator or a function. Every rule takes three operands, and those beyond the arity
// repeat the last. Where a rule is a formula, its operands are a, b and c.
type Func struct {
	Name     string // in lower case
	Aliases  []string
	Arity    int
	Variadic bool // takes further operands, grouped to the left
	Hidden   bool // only the formulas in this table may call it

	// Means defines the function as a formula. It then needs no other rule.
	Means string

	// Value is NaN where the function is undefined. It is nil if only proofs use the function.
	Value func(a, b, c float64) float64
	// Batch, if set, is a faster Value with the same bits. dst may be one of the operands.
	Batch func(k kernels.Kernel, dst, a, b, c []float64)
	// Slope applies the chain rule to v = f(x). Every kink takes its slope from the right, so that
	// several at one point add up to a slope that the whole has. If nil, the bounds are used.
	Slope func(v float64, x, dx [3]float64) float64
	// Derivative has a formula for each operand, which may also use the value v. "" is unknown.
	Derivative [3]string

	// Bound holds wherever the function is defined.
	Bound func(a, b, c Interval) (Interval, Domain)
	// Rates bounds the first two derivatives in the last operand, where v is defined throughout.
	Rates func(v, a, b, c Interval) (first, second Interval)
	// Partials replaces Rates if other operands may vary too. Without it they get no derivatives.
	Partials func(v, a, b, c Interval) Partials
	// Fixed names the operands that must not depend on a variable.
	Fixed [3]string
	// Germ, if set, is the Taylor form.
	Germ func(a, b, c taylor.Germ) taylor.Germ
	// Singular, if set, reports whether these exact operands magnify what cancels in them.
	Singular func(a, b, c Interval) bool

	// If Log is set, the function is exp(Log)·Sign, and an empty Sign is 1. That form is used where
	// the function is a factor of the density or of a logarithm's operand. Where Log is undefined
	// the function must be zero or undefined.
	Log, Sign string

	// Complement, if set, is a formula for 1 - f that does not cancel.
	Complement string
	// Case, if set, may return a formula that stands in for a typed call, given what is known of its
	// operands. It may be easier to bound, as 1/gamma is for whole numbers.
	Case func(a, b, c Known) string

	LogGamma    bool // is log|Γ|, whose differences are rewritten
	NonNegative bool
	Jumps       bool // is a staircase of whole numbers
	Condition   bool // is 0 or 1

	// Operators whose jets are not found from Bound and Rates alone have rules of their own.
	evaluate  func(j, a, b, c *Jet)
	derivs    func(v Interval, a, b, c *Jet) interval.Derivs
	logDerivs func(a, b, c *Jet) interval.Derivs
	needs     func(own Need, fixed [3]bool) [3]Need
}

// Known is what the form of an operand shows.
type Known struct {
	Whole, Varies bool
	Value         float64 // NaN unless it is a constant
}

var table = map[string]*Func{}

func define(f Func) *Func {
	for _, name := range append([]string{f.Name}, f.Aliases...) {
		if table[name] != nil {
			panic("op: " + name + " is defined twice")
		}
		table[name] = &f
	}
	return &f
}

// Lookup returns the entry with that name, alias or symbol, or nil.
func Lookup(name string) *Func { return table[name] }

// All returns the entries in the order of their names.
func All() (all []*Func) {
	for _, name := range slices.Sorted(maps.Keys(table)) {
		if f := table[name]; f.Name == name {
			all = append(all, f)
		}
	}
	return all
}

// The leaves of a graph. They have no rules, and are not in the table.
var (
	Input = &Func{Name: "input"}
	Const = &Func{Name: "const"}
)

// Run sets dst[i] to the value at a[i], b[i] and c[i].
func (f *Func) Run(k kernels.Kernel, dst, a, b, c []float64) {
	if f.Batch != nil {
		f.Batch(k, dst, a, b, c)
		return
	}
	a, b, c = a[:len(dst)], b[:len(dst)], c[:len(dst)]
	for i := range dst {
		dst[i] = f.Value(a[i], b[i], c[i])
	}
}

// Finite reports whether v is neither infinite nor NaN.
func Finite(v float64) bool { return math.Abs(v) <= math.MaxFloat64 }

// Middle returns the float64 in the middle of v.
func Middle(v Interval) float64 {
	lo, hi := v.Bounds()
	return lo + float64((hi-lo)/2)
}

var (
	one = interval.Point(1)
	two = interval.Point(2)
)

// These adapt functions of fewer operands.

func valueOf(f func(float64) float64) func(a, b, c float64) float64 {
	return func(a, _, _ float64) float64 { return f(a) }
}

func batchOf(f func(k kernels.Kernel, dst, a []float64)) func(k kernels.Kernel, dst, a, b, c []float64) {
	return func(k kernels.Kernel, dst, a, _, _ []float64) { f(k, dst, a) }
}

func batchOfTwo(f func(k kernels.Kernel, dst, a, b []float64)) func(k kernels.Kernel, dst, a, b, c []float64) {
	return func(k kernels.Kernel, dst, a, b, _ []float64) { f(k, dst, a, b) }
}

func total(f func(Interval) Interval) func(a, b, c Interval) (Interval, Domain) {
	return func(a, _, _ Interval) (Interval, Domain) { return f(a), Everywhere }
}

func totalOfTwo(f func(a, b Interval) Interval) func(a, b, c Interval) (Interval, Domain) {
	return func(a, b, _ Interval) (Interval, Domain) { return f(a, b), Everywhere }
}

func germOf(f func(taylor.Germ) taylor.Germ) func(a, b, c taylor.Germ) taylor.Germ {
	return func(a, _, _ taylor.Germ) taylor.Germ { return f(a) }
}

func lastIsZero(_, _, c Interval) bool { return c.IsZero() }
