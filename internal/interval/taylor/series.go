package taylor

import "github.com/winnow/winnow/internal/interval"

// A series bounds f, f′, f″/2!, … at every point of some set. A result is as long as its shortest
// operand. The recurrences are those of Griewank and Walther, Evaluating Derivatives, chapter 13.
type series []interval.Interval

// terms is the length of a fresh series. Each order that cancels costs one.
const terms = 12

func whole(k int) interval.Interval { return interval.Point(float64(k)) }

func constant(c interval.Interval) series {
	s := make(series, terms)
	s[0] = c
	return s
}

func (s series) add(t series) series {
	r := make(series, min(len(s), len(t)))
	for k := range r {
		r[k] = s[k].Add(t[k])
	}
	return r
}

func (s series) scale(c interval.Interval) series {
	r := make(series, len(s))
	for k := range r {
		r[k] = s[k].Mul(c)
	}
	return r
}

// convolve returns the sum of s[j]·t[k-j] over j from first to k.
func convolve(s, t series, first, k int) interval.Interval {
	var sum interval.Interval
	for j := first; j <= k; j++ {
		if !s[j].IsZero() && !t[k-j].IsZero() {
			sum = sum.Add(s[j].Mul(t[k-j]))
		}
	}
	return sum
}

func (s series) mul(t series) series {
	r := make(series, min(len(s), len(t)))
	for k := range r {
		r[k] = convolve(s, t, 0, k)
	}
	return r
}

func (s series) div(t series) series {
	r := make(series, min(len(s), len(t)))
	if t[0].HasZero() {
		return r.unknown()
	}
	for k := range r {
		r[k] = s[k].Sub(convolve(t, r, 1, k)).Div(t[0])
	}
	return r
}

func (s series) unknown() series {
	r := make(series, len(s))
	for k := range r {
		r[k] = interval.Entire()
	}
	return r
}

// rates returns k·s[k], the coefficients of the derivative, each one place late.
func (s series) rates() series {
	r := make(series, len(s))
	for k := range r {
		r[k] = s[k].Mul(whole(k))
	}
	return r
}

// compose returns f(s) from its value and the series of f′(s).
func (s series) compose(value interval.Interval, slope series) series {
	r, rates := make(series, len(s)), s.rates()
	r[0] = value
	for k := 1; k < len(r); k++ {
		r[k] = convolve(rates, slope, 1, k).Div(whole(k))
	}
	return r
}

// grow returns the multiple of exp(s) that has the given value.
func (s series) grow(value interval.Interval) series {
	r, rates := make(series, len(s)), s.rates()
	r[0] = value
	for k := 1; k < len(r); k++ {
		r[k] = convolve(rates, r, 1, k).Div(whole(k))
	}
	return r
}

func (s series) exp() series { return s.grow(s[0].Exp()) }

func (s series) expm1() series {
	r := s.exp()
	r[0] = s[0].Expm1()
	return r
}

func (s series) log() series {
	if !s[0].Positive() {
		return s.unknown()
	}
	return s.compose(s[0].Log(), constant(whole(1)).div(s))
}

func (s series) sinCos() (sin, cos series) {
	sin, cos = make(series, len(s)), make(series, len(s))
	sin[0], cos[0] = s[0].Sin(), s[0].Cos()
	rates := s.rates()
	for k := 1; k < len(s); k++ {
		sin[k] = convolve(rates, cos, 1, k).Div(whole(k))
		cos[k] = convolve(rates, sin, 1, k).Div(whole(-k))
	}
	return sin, cos
}

func (s series) square() series {
	r := s.mul(s)
	r[0] = s[0].Square()
	return r
}

func (s series) erf() series {
	return s.compose(s[0].Erf(), s.square().scale(whole(-1)).grow(s[0].ErfSlope()))
}
