// Package logic has the comparisons and choices of formulas. A condition is 1 or 0, or NaN if what
// decides it is NaN.
package logic

import "math"

func verdict(yes, no bool) float64 {
	switch {
	case yes:
		return 1
	case no:
		return 0
	}
	return math.NaN()
}

func differ(a, b float64) bool { return a < b || a > b }

// Less is a < b.
//
//lane:batch LessRows
func Less(a, b float64) float64 { return verdict(a < b, a >= b) }

// LessOrEqual is a ≤ b.
//
//lane:batch LessOrEqualRows
func LessOrEqual(a, b float64) float64 { return verdict(a <= b, a > b) }

// Equal is a = b.
//
//lane:batch EqualRows
func Equal(a, b float64) float64 { return verdict(a == b, differ(a, b)) }

// NotEqual is a ≠ b.
//
//lane:batch NotEqualRows
func NotEqual(a, b float64) float64 { return verdict(differ(a, b), a == b) }

// And is 0 if either operand is, even if the other is NaN.
//
//lane:batch AndRows
func And(a, b float64) float64 { return verdict(differ(a, 0) && differ(b, 0), a == 0 || b == 0) }

// Or is 1 if either operand holds, even if the other is NaN.
//
//lane:batch OrRows
func Or(a, b float64) float64 { return verdict(differ(a, 0) || differ(b, 0), a == 0 && b == 0) }

// If is a where the condition is not 0, and b where it is.
//
//lane:batch IfRows
func If(condition, a, b float64) float64 {
	switch {
	case condition == 0:
		return b
	case math.IsNaN(condition):
		return condition
	}
	return a
}

// PowerSign is a^b over |a|^b.
//
//lane:batch PowerSignRows
func PowerSign(a, b float64) float64 {
	switch half := float64(b * 0.5); {
	case !(a < 0) || half == math.Floor(half):
		return 1
	case b == math.Floor(b):
		return -1
	}
	return math.NaN()
}

// Negligible is the share of its terms below which a sum has lost half its digits.
const Negligible = 0x1p-26

// Guard is a, or NaN if that is negligible beside b.
//
//lane:batch GuardRows
func Guard(a, b float64) float64 {
	// This is |a| < |limit| in the form that compiles best.
	if limit := Negligible * b; (a < limit) != (a < -limit) {
		return math.NaN()
	}
	return a
}
