// Package taylor bounds a function near a point where its plain evaluation cancels, as
// (1 - cos x)/x² does near 0. Powers of the distance to the point are factored out exactly, so the
// bounds keep their relative accuracy however near the point they are asked for.
package taylor

import "github.com/winnow/winnow/internal/interval"

// A Germ is a function d^order·g(d) of the offset d from a centre, with g smooth. The zero value
// stands for a function that has no such form, and every operation passes it on.
type Germ struct {
	order  int
	centre series            // of g at d = 0
	around series            // of g over all the offsets
	offset interval.Interval // the offsets, which include 0
}

// maxOrder keeps towers of powers from overflowing the order.
const maxOrder = 1 << 12

// Constant returns the germ of a constant.
func Constant(c, offset interval.Interval) Germ {
	return Germ{centre: constant(c), around: constant(c), offset: offset}
}

// Variable returns the germ of centre + d.
func Variable(centre float64, offset interval.Interval) Germ {
	d := Constant(whole(1), offset)
	d.order = 1
	if centre == 0 {
		return d
	}
	return d.Add(Constant(interval.Point(centre), offset))
}

// Exists reports whether the function has a germ.
func (g Germ) Exists() bool { return g.centre != nil }

// Order returns the order of the zero at the centre, which is negative for a pole.
func (g Germ) Order() int { return g.order }

// factored moves exact zeros at the centre into the order. If g(0) = 0, the k-th coefficient of
// g(d)/d is a weighted mean of the (k+1)-th of g between 0 and d, so both series just shift.
func (g Germ) factored() Germ {
	for len(g.centre) > 0 && g.centre[0].IsZero() {
		g.order, g.centre, g.around = g.order+1, g.centre[1:], g.around[1:]
	}
	// A second derivative needs three terms.
	if len(g.centre) < 3 || g.order > maxOrder || g.order < -maxOrder {
		return Germ{}
	}
	return g
}

// lowered multiplies g by d until the order is the one given.
func (g Germ) lowered(order int) Germ {
	n := g.order - order
	if n == 0 {
		return g
	}
	atCentre, around := make(series, terms), make(series, terms)
	choose := whole(1)
	for k := 0; k <= n && k < terms; k++ {
		around[k] = choose.Mul(g.offset.PowInt(n - k))
		choose = choose.Mul(whole(n - k)).Div(whole(k + 1))
	}
	if n < terms {
		atCentre[n] = whole(1)
	}
	return Germ{order, atCentre.mul(g.centre), around.mul(g.around), g.offset}
}

func (g Germ) combine(h Germ, order int, op func(series, series) series) Germ {
	if !g.Exists() || !h.Exists() {
		return Germ{}
	}
	return Germ{order, op(g.centre, h.centre), op(g.around, h.around), g.offset}.factored()
}

// Add returns g + h.
func (g Germ) Add(h Germ) Germ {
	if !g.Exists() || !h.Exists() {
		return Germ{}
	}
	order := min(g.order, h.order)
	return g.lowered(order).combine(h.lowered(order), order, series.add)
}

// Mul returns g·h.
func (g Germ) Mul(h Germ) Germ { return g.combine(h, g.order+h.order, series.mul) }

// Div returns g/h.
func (g Germ) Div(h Germ) Germ { return g.combine(h, g.order-h.order, series.div) }

// Neg returns -g.
func (g Germ) Neg() Germ { return g.Mul(Constant(whole(-1), g.offset)) }

// PowInt returns g^n.
func (g Germ) PowInt(n int) Germ {
	switch {
	case n < 0:
		return Constant(whole(1), g.offset).Div(g.PowInt(-n))
	case n == 0:
		return Constant(whole(1), g.offset)
	case n == 1:
		return g
	case n%2 == 0:
		half := g.PowInt(n / 2)
		return half.Mul(half)
	}
	return g.PowInt(n - 1).Mul(g)
}

// apply returns f(g) for an f that is smooth wherever it returns bounded coefficients.
func (g Germ) apply(f func(series) series) Germ {
	if !g.Exists() || g.order < 0 {
		return Germ{}
	}
	g = g.lowered(0)
	centre := f(g.centre)
	if centre[0] == interval.Entire() {
		return Germ{}
	}
	return Germ{0, centre, f(g.around), g.offset}.factored()
}

// Exp returns e^g.
func (g Germ) Exp() Germ { return g.apply(series.exp) }

// Expm1 returns e^g - 1.
func (g Germ) Expm1() Germ { return g.apply(series.expm1) }

// Log returns the logarithm of g.
func (g Germ) Log() Germ { return g.apply(series.log) }

// Sqrt returns √g.
func (g Germ) Sqrt() Germ {
	return g.apply(func(s series) series {
		if !s[0].Positive() {
			return s.unknown()
		}
		return s.log().scale(interval.Point(0.5)).grow(s[0].Sqrt())
	})
}

// Abs returns |g|.
func (g Germ) Abs() Germ {
	return g.apply(func(s series) series {
		switch {
		case s[0].Positive():
			return s
		case s[0].Negative():
			return s.scale(whole(-1))
		}
		return s.unknown()
	})
}

// Sin returns the sine of g.
func (g Germ) Sin() Germ {
	return g.apply(func(s series) series {
		sin, _ := s.sinCos()
		return sin
	})
}

// Cos returns the cosine of g.
func (g Germ) Cos() Germ {
	return g.apply(func(s series) series {
		_, cos := s.sinCos()
		return cos
	})
}

// Atan returns the arctangent of g.
func (g Germ) Atan() Germ {
	return g.apply(func(s series) series {
		one := constant(whole(1))
		return s.compose(s[0].Atan(), one.div(one.add(s.square())))
	})
}

// Tanh returns the hyperbolic tangent of g.
func (g Germ) Tanh() Germ {
	t := g.Add(g).Expm1()
	return t.Div(t.Add(Constant(whole(2), g.offset)))
}

// Erf returns the error function of g.
func (g Germ) Erf() Germ { return g.apply(series.erf) }

// Erfc returns 1 - erf(g).
func (g Germ) Erfc() Germ {
	return g.apply(func(s series) series {
		r := s.erf().scale(whole(-1))
		r[0] = s[0].Erfc()
		return r
	})
}
