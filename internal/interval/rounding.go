package interval

import "math"

// Floor bounds the greatest whole number that is not above a.
func (a Interval) Floor() Interval { return Interval{floor(a.lo), floor(a.hi)} }

func floor(a number) number {
	if a.huge() {
		return a
	}
	return number{m: math.Floor(a.floatDown())}
}

// Ceil bounds the least whole number that is not below a.
func (a Interval) Ceil() Interval { return a.Neg().Floor().Neg() }

// Sign bounds the sign of a, which is -1, 0 or 1.
func (a Interval) Sign() Interval { return Interval{sign(a.lo), sign(a.hi)} }

func sign(a number) number {
	if a.m == 0 {
		return number{}
	}
	return number{m: math.Copysign(1, a.m)}
}
