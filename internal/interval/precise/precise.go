// Package precise has slow, plain elementary functions on big floats. Tests use them as a reference
// that shares no code with what they check. Results have the precision of the argument.
package precise

import (
	"math"
	"math/big"
	"sync"
)

// New returns v with the given number of bits.
func New(v float64, prec uint) *big.Float { return new(big.Float).SetPrec(prec).SetFloat64(v) }

// Add returns a + b.
func Add(a, b *big.Float) *big.Float {
	// Package big would align the terms, however far apart they are.
	if gap := Exponent(a) - Exponent(b); a.Sign() != 0 && b.Sign() != 0 && max(gap, -gap) > 1<<14 {
		if gap < 0 {
			return with(b, max(a.Prec(), b.Prec()))
		}
		return with(a, max(a.Prec(), b.Prec()))
	}
	return new(big.Float).Add(a, b)
}

// Sub returns a - b.
func Sub(a, b *big.Float) *big.Float { return Add(a, Neg(b)) }

// Mul returns a·b.
func Mul(a, b *big.Float) *big.Float { return new(big.Float).Mul(a, b) }

// Div returns a/b.
func Div(a, b *big.Float) *big.Float { return new(big.Float).Quo(a, b) }

// Neg returns -a.
func Neg(a *big.Float) *big.Float { return new(big.Float).Neg(a) }

// Abs returns |a|.
func Abs(a *big.Float) *big.Float { return new(big.Float).Abs(a) }

// Sqrt returns √a.
func Sqrt(a *big.Float) *big.Float { return new(big.Float).Sqrt(a) }

// Exponent returns the k with 2^(k-1) ≤ |a| < 2^k, and 0 for zero.
func Exponent(a *big.Float) int { return a.MantExp(nil) }

func small(v float64) *big.Float              { return New(v, 53) }
func with(a *big.Float, prec uint) *big.Float { return new(big.Float).SetPrec(prec).Set(a) }
func shift(a *big.Float, k int) *big.Float    { return new(big.Float).SetMantExp(a, k) }

// sum adds up first, and each term before times z·ratio(k) for k = 1, 2, …, until that changes nothing.
func sum(first, z *big.Float, ratio func(k float64) (num, den float64)) *big.Float {
	total, term := first, first
	for k := 1.0; term.Sign() != 0 && Exponent(term) > Exponent(total)-int(first.Prec()); k++ {
		num, den := ratio(k)
		term = Div(Mul(Mul(term, z), small(num)), small(den))
		total = Add(total, term)
	}
	return total
}

// atanh is x + x³/3 + … for sign 1, and the arctangent for sign -1.
func atanh(x *big.Float, sign float64) *big.Float {
	return sum(x, Mul(x, x), func(k float64) (float64, float64) { return sign * (2*k - 1), 2*k + 1 })
}

const constantBits = 12000

var (
	ln2 = sync.OnceValue(func() *big.Float { return shift(atanh(Div(New(1, constantBits), small(3)), 1), 1) })
	pi  = sync.OnceValue(func() *big.Float {
		atan := func(n float64) *big.Float { return atanh(Div(New(1, constantBits), small(n)), -1) }
		return Sub(shift(atan(5), 4), shift(atan(239), 2)) // Machin's formula
	})
)

// reduce returns the remainder of x by period, with spare bits, and the quotient.
func reduce(x, period *big.Float) (*big.Float, *big.Int) {
	prec := x.Prec() + 64
	period = with(period, prec+uint(max(0, Exponent(x))))
	k, _ := Div(x, period).Int(nil)
	return with(Sub(x, Mul(new(big.Float).SetInt(k), period)), prec), k
}

// Exp returns e^x, for |x| < 2^30.
func Exp(x *big.Float) *big.Float {
	r, k := reduce(x, ln2())
	v := sum(New(1, r.Prec()), r, func(k float64) (float64, float64) { return 1, k })
	return with(shift(v, int(k.Int64())), x.Prec())
}

// Expm1 returns e^x - 1, for |x| < 2^30.
func Expm1(x *big.Float) *big.Float {
	if Exponent(x) > 0 {
		return Sub(Exp(x), small(1))
	}
	return sum(x, x, func(k float64) (float64, float64) { return 1, k + 1 })
}

// Log returns the natural logarithm of x > 0.
func Log(x *big.Float) *big.Float {
	k := Exponent(Mul(x, small(math.Sqrt2))) - 1
	m := with(shift(x, -k), x.Prec()+32)
	v := shift(atanh(Div(Sub(m, small(1)), Add(m, small(1))), 1), 1)
	return with(Add(v, Mul(small(float64(k)), with(ln2(), m.Prec()))), x.Prec())
}

// Log1p returns log(1+x) for x > -1.
func Log1p(x *big.Float) *big.Float {
	if Exponent(x) > -2 {
		return Log(Add(x, small(1)))
	}
	return shift(atanh(Div(x, Add(x, small(2))), 1), 1)
}

// Sin returns the sine of x, for |x| < 2^2000.
func Sin(x *big.Float) *big.Float {
	r, _ := reduce(x, shift(pi(), 1))
	return with(sum(r, Mul(r, r), func(k float64) (float64, float64) { return -1, 2 * k * (2*k + 1) }), x.Prec())
}

// Cos returns the cosine of x, for |x| < 2^2000.
func Cos(x *big.Float) *big.Float {
	r, _ := reduce(x, shift(pi(), 1))
	one := New(1, r.Prec())
	return with(sum(one, Mul(r, r), func(k float64) (float64, float64) { return -1, 2 * k * (2*k - 1) }), x.Prec())
}

// Tan returns the tangent of x, for |x| < 2^2000.
func Tan(x *big.Float) *big.Float { return Div(Sin(x), Cos(x)) }

// Atan returns the arctangent of x.
func Atan(x *big.Float) *big.Float {
	const halvings = 4
	for range halvings {
		x = Div(x, Add(small(1), Sqrt(Add(small(1), Mul(x, x)))))
	}
	return shift(atanh(x, -1), halvings)
}

// Tanh returns the hyperbolic tangent of x.
func Tanh(x *big.Float) *big.Float {
	if Exponent(x) > 20 {
		return New(float64(x.Sign()), x.Prec())
	}
	t := Expm1(shift(x, 1))
	return Div(t, Add(t, small(2)))
}

// gauss returns exp(-x²)/√π.
func gauss(x *big.Float) *big.Float { return Div(Exp(Neg(Mul(x, x))), Sqrt(with(pi(), x.Prec()))) }

// farOut reports whether erfc|x| is below x's precision. Its asymptotic series is then as accurate.
func farOut(x *big.Float) bool { return Mul(x, x).Cmp(small(float64(x.Prec()))) > 0 }

// Erf returns the error function of x.
func Erf(x *big.Float) *big.Float {
	if farOut(x) {
		return New(float64(x.Sign()), x.Prec())
	}
	series := sum(x, Mul(x, x), func(k float64) (float64, float64) { return 2, 2*k + 1 })
	return shift(Mul(series, gauss(x)), 1)
}

// Erfc returns 1 - erf(x), for x < 2^15.
func Erfc(x *big.Float) *big.Float {
	if x.Sign() < 0 || !farOut(x) {
		return with(Sub(small(1), Erf(with(x, 3*x.Prec()))), x.Prec())
	}
	inverse := Div(small(1), x)
	series := sum(inverse, Mul(inverse, inverse), func(k float64) (float64, float64) { return 1 - 2*k, 2 })
	return Mul(series, gauss(x))
}

// LgammaBits is the greatest precision that Lgamma reaches.
const LgammaBits = 600

// stirling holds B(2k)/(2k(2k-1)) for k = 1, 2, …, by the Akiyama–Tanigawa algorithm.
var stirling = sync.OnceValue(func() (coef []*big.Float) {
	var row []*big.Rat
	for n := range int64(121) {
		row = append(row, big.NewRat(1, n+1))
		for j := n; j > 0; j-- {
			row[j-1].Mul(row[j-1].Sub(row[j-1], row[j]), big.NewRat(j, 1))
		}
		if n > 0 && n%2 == 0 {
			c := new(big.Rat).Quo(row[0], big.NewRat(n*(n-1), 1))
			coef = append(coef, New(0, LgammaBits).SetRat(c))
		}
	}
	return coef
})

// Lgamma returns log|Γ(x)| for an x > -2^2000 that is not a pole. Its error is absolute near the zeros.
func Lgamma(x *big.Float) *big.Float {
	prec := x.Prec()
	x = with(x, prec+32)
	halfTurn := with(pi(), x.Prec())
	if x.Sign() < 0 {
		whole, _ := x.Int(nil)
		sine := Sin(Mul(halfTurn, Sub(x, new(big.Float).SetInt(whole))))
		return with(Sub(Log(Div(halfTurn, Abs(sine))), Lgamma(Sub(small(1), x))), prec)
	}
	product := New(1, x.Prec())
	for ; x.Cmp(small(float64(prec/2))) < 0; x = Add(x, small(1)) {
		product = Mul(product, x)
	}
	v := Add(Sub(Mul(Sub(x, small(0.5)), Log(x)), x), shift(Log(shift(halfTurn, 1)), -1))
	power := x
	for _, c := range stirling() {
		v = Add(v, Div(c, power))
		power = Mul(power, Mul(x, x))
	}
	return with(Sub(v, Log(product)), prec)
}
