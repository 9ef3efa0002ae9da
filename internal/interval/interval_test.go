package interval

import (
	"math"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/winnow/winnow/internal/interval/precise"
)

const referenceBits = 200

// big cuts off exponents beyond any that the reference reaches.
func (a number) big() *big.Float {
	k := max(-2e9, min(a.e/unit, 2e9))
	return new(big.Float).SetMantExp(precise.New(a.m, referenceBits), int(k))
}

func (a Interval) holds(v *big.Float) bool { return a.lo.big().Cmp(v) <= 0 && v.Cmp(a.hi.big()) <= 0 }

// anyNumber favours the seams: small integers, the ends of the ordinary range and those of float64.
func anyNumber(r *rand.Rand) number {
	m := 1 + r.Float64()
	switch r.IntN(8) {
	case 0:
		return exactly(float64(r.IntN(9)-4) / 2)
	case 1:
		m = 1 + float64(r.IntN(5)-2)*0x1p-52
	}
	k := []int{0, 0, 0, 3, 8, -30, 50, -60, 60, -450, 450, -1074, 1023, -3000, 3000}[r.IntN(15)] + r.IntN(7) - 3
	return scaleUp(m*float64(1-2*r.IntN(2)), float64(k)*unit)
}

// anyInterval also returns a member.
func anyInterval(r *rand.Rand) (Interval, *big.Float) {
	x := anyNumber(r)
	a := x.point()
	for range r.IntN(3) {
		switch r.IntN(8) {
		case 0:
			a.hi = infinity
		case 1:
			a.lo = infinity.neg()
		case 2, 3, 4:
			a = a.Hull(anyNumber(r).point())
		default:
			a = a.Hull(x.point().Mul(Point(1 + math.Ldexp(r.Float64()-0.5, -r.IntN(50)))))
		}
	}
	return a, x.big()
}

func TestArithmeticIsRoundedOutwardsToTheNearestNumbers(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for name, c := range map[string]struct {
		got  func(a, b Interval) Interval
		want func(z, a, b *big.Float) *big.Float
	}{
		"add": {Interval.Add, (*big.Float).Add}, "sub": {Interval.Sub, (*big.Float).Sub},
		"mul": {Interval.Mul, (*big.Float).Mul}, "div": {Interval.Div, (*big.Float).Quo},
	} {
		for range 30000 {
			a, x := anyInterval(r)
			b, y := anyInterval(r)
			if name == "div" && y.Sign() == 0 {
				continue
			}
			got := c.got(a, b)
			lo := c.want(precise.New(0, 53).SetMode(big.ToNegativeInf), x, y)
			hi := c.want(precise.New(0, 53).SetMode(big.ToPositiveInf), x, y)
			tight := got.lo.big().Cmp(lo) == 0 && got.hi.big().Cmp(hi) == 0
			if !got.holds(lo) || !got.holds(hi) || a.IsPoint() && b.IsPoint() && !tight {
				t.Fatalf("%s(%v, %v) = %v, want [%g, %g]", name, a, b, got, lo, hi)
			}
		}
	}
}

// derivative is a central difference, good to about 100 bits.
func derivative(f func(*big.Float) *big.Float, order int) func(*big.Float) *big.Float {
	return func(x *big.Float) *big.Float {
		x = precise.New(0, 400).Set(x)
		h := new(big.Float).SetMantExp(x, -110)
		above, below := f(precise.Add(x, h)), f(precise.Sub(x, h))
		if order == 1 {
			return precise.Div(precise.Sub(above, below), precise.Add(h, h))
		}
		middle := f(x)
		return precise.Div(precise.Sub(precise.Add(above, below), precise.Add(middle, middle)), precise.Mul(h, h))
	}
}

func TestFunctionsContainTheTruthAndAreTightAtPoints(t *testing.T) {
	all := func(*big.Float) bool { return true }
	positive := func(x *big.Float) bool { return x.Sign() > 0 }
	below := func(k int) func(*big.Float) bool { return func(x *big.Float) bool { return precise.Exponent(x) <= k } }
	offPole := func(x *big.Float) bool { return x.Sign() > 0 || !x.IsInt() }
	const loose = math.MaxInt
	for _, c := range []struct {
		name   string
		got    func(Interval) Interval
		want   func(*big.Float) *big.Float
		domain func(*big.Float) bool
		width  int // of a point's bounds, as a power of two of the value
		trials int
	}{
		{"square", Interval.Square, func(x *big.Float) *big.Float { return precise.Mul(x, x) }, all, -51, 2000},
		{"sqrt", Interval.Sqrt, precise.Sqrt, positive, -51, 2000},
		{"exp", Interval.Exp, precise.Exp, below(29), -47, 2000},
		{"expm1", Interval.Expm1, precise.Expm1, below(29), -47, 2000},
		{"log", Interval.Log, precise.Log, positive, -47, 2000},
		{"log1p", Interval.Log1p, precise.Log1p, func(x *big.Float) bool { return x.Cmp(big.NewFloat(-1)) > 0 }, -47, 2000},
		{"xlogx", Interval.XLogX, func(x *big.Float) *big.Float { return precise.Mul(x, precise.Log(x)) }, positive, -47, 2000},
		{"sin", Interval.Sin, precise.Sin, below(1024), -47, 2000},
		{"cos", Interval.Cos, precise.Cos, below(1024), -47, 2000},
		{"tan", Interval.Tan, precise.Tan, below(1024), -47, 2000},
		{"atan", Interval.Atan, precise.Atan, all, -45, 1000},
		{"tanh", Interval.Tanh, precise.Tanh, all, -46, 2000},
		{"erf", Interval.Erf, precise.Erf, all, -45, 1000},
		{"erfc", Interval.Erfc, precise.Erfc, below(14), -23, 1000},
		{"lgamma", Interval.Lgamma, precise.Lgamma, offPole, loose, 1000},
		{"digamma", Interval.Digamma, derivative(precise.Lgamma, 1), offPole, loose, 200},
		{"trigamma", Interval.Trigamma, derivative(precise.Lgamma, 2), offPole, loose, 200},
	} {
		r := rand.New(rand.NewPCG(2, 2))
		for range c.trials {
			a, x := anyInterval(r)
			if !c.domain(x) {
				continue
			}
			got, want := c.got(a), c.want(x)
			if c.name == "lgamma" && precise.Exponent(want) < -150 {
				want.SetInt64(0)
			}
			// The reference's own rounding must not count against a bound such as tanh ≤ 1.
			if !got.holds(want.SetPrec(90)) {
				t.Fatalf("%s(%v) = %v, which lacks %g at %g", c.name, a, got, want, x)
			}
			width := precise.Sub(got.hi.big(), got.lo.big())
			if a.IsPoint() && (width.IsInf() || width.Sign() != 0 && precise.Exponent(width)-precise.Exponent(want) > c.width) {
				t.Fatalf("%s(%g) = %v is too wide", c.name, x, got)
			}
		}
	}
}

// The bounds rest on how accurate package math is, which it does not promise.
func TestMathIsAsAccurateAsAssumed(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 3))
	for range 600 {
		near := math.Ldexp(r.Float64()-0.5, -r.IntN(50))
		for _, x := range []float64{1 + near, 2 + near, 1.19 + r.Float64()/20, 10 * r.Float64()} {
			if x != 1 && x != 2 && !Point(x).Lgamma().holds(precise.Lgamma(precise.New(x, 160))) {
				t.Fatalf("lgamma(%v)", x)
			}
		}
		if x := 30 * r.Float64(); !Point(x).Erfc().holds(precise.Erfc(precise.New(x, 100))) {
			t.Fatalf("erfc(%v)", x)
		}
	}
}

func TestExpAndLogBeyondTheReference(t *testing.T) {
	r := rand.New(rand.NewPCG(4, 4))
	for range 5000 {
		x := math.Ldexp(r.Float64()-0.5, 20+r.IntN(1005))
		e := Point(x).Exp()
		for _, got := range []Interval{e.Log(), e.Square().Sqrt().Log(), e.PowInt(3).Div(e.Square()).Log()} {
			lo, hi := got.Bounds()
			if !(lo <= x && x <= hi && hi-lo <= 1e-13*math.Abs(x)) {
				t.Fatalf("log(exp(%g)) in [%g, %g]", x, lo, hi)
			}
		}
	}
}

func TestEdges(t *testing.T) {
	const top, least = math.MaxFloat64, math.SmallestNonzeroFloat64
	inf := math.Inf(1)
	beyond := Point(top).Exp().Exp()
	for name, c := range map[string]struct {
		got    Interval
		lo, hi float64
	}{
		"exact difference":     {one.Sub(Point(1 - 0x1p-53)), 0x1p-53, 0x1p-53},
		"exact root":           {Point(0x1p-1074).Sqrt(), 0x1p-537, 0x1p-537},
		"overflow":             {Point(top).Add(Point(top)), top, inf},
		"underflow":            {Point(least).Square(), 0, least},
		"between subnormals":   {Point(3 * least).Div(two), least, 2 * least},
		"zero times anything":  {Point(0).Mul(Entire()), 0, 0},
		"one-sided quotient":   {one.Div(Between(0, 2)), 0.5, inf},
		"from the left":        {one.Div(Between(-2, 0)), -inf, -0.5},
		"across a pole":        {one.Div(Between(-1, 1)), -inf, inf},
		"saturated":            {beyond.Log(), top, inf},
		"saturated inverse":    {one.Div(beyond).Log(), -inf, -top},
		"saturated quotient":   {beyond.Div(beyond), 0, inf},
		"odd power":            {Between(-2, 3).PowInt(3), -8, 27},
		"even power":           {Between(-2, 3).PowInt(2), 0, 9},
		"negative base":        {Point(-1).Pow(Point(1e15 + 1)), -1, -1},
		"zero to the zero":     {Point(0).Pow(Between(0, 1)), 0, 1},
		"clipped root":         {Between(-1, 4).Sqrt(), 0, 2},
		"clipped power":        {Between(-1, 1).Pow(Point(1.5)), 0, 1},
		"a whole period":       {Between(1e300, 2e300).Sin(), -1, 1},
		"pole of the tangent":  {Between(1, 2).Tan(), -inf, inf},
		"erfc far on the left": {Point(-top).Erfc().Max(two), 2, 2},
	} {
		if lo, hi := c.got.Bounds(); lo != c.lo || hi != c.hi {
			t.Errorf("%s: [%g, %g], want [%g, %g]", name, lo, hi, c.lo, c.hi)
		}
	}
}
