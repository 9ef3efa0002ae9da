package taylor

import "github.com/winnow/winnow/internal/interval"

// Times returns c·g.
func (g Germ) Times(c interval.Interval) Germ { return g.Mul(Constant(c, g.offset)) }

// Constant returns the value of g, if that is the same at all offsets.
func (g Germ) Constant() (interval.Interval, bool) {
	for k := 1; k < len(g.around); k++ {
		if !g.around[k].IsZero() {
			return interval.Interval{}, false
		}
	}
	if !g.Exists() || g.order != 0 {
		return interval.Interval{}, false
	}
	return g.around[0], true
}

// Sinh returns the hyperbolic sine of g.
func (g Germ) Sinh() Germ { return g.Expm1().Add(g.Neg().Expm1().Neg()).Times(interval.Point(0.5)) }

// Cosh returns the hyperbolic cosine of g.
func (g Germ) Cosh() Germ { return g.Exp().Add(g.Neg().Exp()).Times(interval.Point(0.5)) }

// Cbrt returns the cube root of g.
func (g Germ) Cbrt() Germ {
	return g.apply(func(s series) series {
		if s[0].HasZero() {
			return s.unknown()
		}
		return s.scale(s[0].Sign()).log().scale(whole(1).Div(whole(3))).grow(s[0].Cbrt())
	})
}

// inverse returns f(g) for an f whose derivative is factor·(constant + square·x²)^power.
func (g Germ) inverse(f func(interval.Interval) interval.Interval, factor, constantTerm, square int, power float64) Germ {
	return g.apply(func(s series) series {
		base, p := constant(whole(constantTerm)).add(s.square().scale(whole(square))), interval.Point(power)
		if !base[0].Positive() {
			return s.unknown()
		}
		return s.compose(f(s[0]), base.log().scale(p).grow(base[0].Pow(p).Mul(whole(factor))))
	})
}

// Asin returns the arcsine of g.
func (g Germ) Asin() Germ { return g.inverse(interval.Interval.Asin, 1, 1, -1, -0.5) }

// Acos returns the arccosine of g.
func (g Germ) Acos() Germ { return g.inverse(interval.Interval.Acos, -1, 1, -1, -0.5) }

// Asinh returns the inverse hyperbolic sine of g.
func (g Germ) Asinh() Germ { return g.inverse(interval.Interval.Asinh, 1, 1, 1, -0.5) }

// Acosh returns the inverse hyperbolic cosine of g.
func (g Germ) Acosh() Germ { return g.inverse(interval.Interval.Acosh, 1, -1, 1, -0.5) }

// Atanh returns the inverse hyperbolic tangent of g.
func (g Germ) Atanh() Germ { return g.inverse(interval.Interval.Atanh, 1, 1, -1, -1) }

// NormalCDF returns Φ(g).
func (g Germ) NormalCDF() Germ {
	return g.apply(func(s series) series {
		return s.compose(s[0].NormalCDF(), s.square().scale(interval.Point(-0.5)).grow(s[0].NormalPDF()))
	})
}

// PowerSeries returns the sum of t(k)·gᵏ, where t(0) = 1 and t(k) = t(k-1)·ratio(k), for a g that is zero at the
// centre. The ratios must shrink at least as 1/k does, so that the exponential series bounds the rest.
func (g Germ) PowerSeries(ratio func(k int) interval.Interval) Germ {
	if g.order <= 0 {
		return Germ{}
	}
	return g.apply(func(s series) series {
		// The k-th Taylor coefficient at s[0] is t(k), times 1 and a sum of terms that are each at most
		// (k+1)·|ratio(k+1)·s[0]| of the one before.
		own, term := make(series, len(s)), whole(1)
		for k := range own {
			next := ratio(k + 1)
			rest := next.Mul(s[0]).Mul(whole(k + 1)).Abs().Expm1()
			own[k], term = term.Mul(whole(1).Add(rest.Hull(rest.Neg()))), term.Mul(next)
		}
		change := append(series{{}}, s[1:]...)
		sum := constant(own[len(own)-1])
		for k := len(own) - 2; k >= 0; k-- {
			sum = sum.mul(change).add(constant(own[k]))
		}
		return sum
	})
}
