package interval

import "math"

var twoOverRootPi = around(2/math.SqrtPi, 0)

// Erf bounds the error function of a.
func (a Interval) Erf() Interval {
	return a.increasing(func(x number) Interval {
		if x.tiny() {
			return x.nearly().Mul(twoOverRootPi)
		}
		return around(math.Erf(x.floatUp()), mathUlps).Meet(plusMinus)
	})
}

// ErfSlope bounds the derivative of the error function at a.
func (a Interval) ErfSlope() Interval { return a.Square().Neg().Exp().Mul(twoOverRootPi) }

// Erfc bounds 1 - erf(a), with relative accuracy however large a is.
func (a Interval) Erfc() Interval { return a.decreasing(erfcAt) }

func erfcAt(a number) Interval {
	switch x := a.floatUp(); {
	case a.m == 0:
		return one
	case x < 25:
		return around(math.Erfc(x), mathUlps).upTo(2)
	case a.isInf():
		return Interval{}
	}
	// erfc x = e^(-x²)/(x√π) · (1 - t(1 - 3t(1 - 5t(…)))) with t = 1/(2x²). The series is
	// enveloping, so the innermost bracket lies in [0, 1] (Abramowitz and Stegun 7.1.23).
	x := a.point()
	t := Point(0.5).Div(x.Square())
	sum := Between(0, 1)
	for k := 13.0; k > 0; k -= 2 {
		sum = one.Sub(Point(k).Mul(t).Mul(sum))
	}
	return x.ErfSlope().Mul(sum).Div(two.Mul(x))
}
