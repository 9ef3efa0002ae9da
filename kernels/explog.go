package kernels

import (
	"math"

	"github.com/winnow/winnow/kernels/internal/coef"
)

const (
	oneBits      = 0x3ff << 52
	mantissaBits = 1<<52 - 1
)

// Exp returns eˣ within 1 ulp. Unlike math.Exp, it gives the same bits on every CPU.
func Exp(x float64) float64 {
	if !(x >= coef.ExpMin && x <= coef.ExpMax) {
		switch {
		case x < 0:
			return 0 // to get there by underflow is very slow
		case x > 0:
			return math.Inf(1)
		}
		return x
	}
	t := math.FMA(x, math.Log2E, coef.Round)
	k := t - coef.Round
	r := math.FMA(k, -coef.Ln2Lo, math.FMA(k, -coef.Ln2Hi, x))
	// The even and odd terms side by side halve the chain of dependent operations.
	c, z := &coef.Exp, float64(r*r)
	even := math.FMA(math.FMA(math.FMA(math.FMA(math.FMA(c[0], z, c[2]), z, c[4]), z, c[6]), z, c[8]), z, c[10])
	odd := math.FMA(math.FMA(math.FMA(math.FMA(c[1], z, c[3]), z, c[5]), z, c[7]), z, c[9])
	y := math.FMA(math.FMA(odd, r, even), z, r) + 1
	// Two factors reach the subnormals, and only the second one rounds.
	n := int64(int32(math.Float64bits(t)))
	return float64(float64(y*pow2(n>>1)) * pow2(n-n>>1))
}

func pow2(n int64) float64 { return math.Float64frombits(uint64(n+1023) << 52) }

// Log returns the natural logarithm of x within 2 ulps, with the same bits on every CPU.
func Log(x float64) float64 {
	bias := int64(1023)
	if !(x >= 0x1p-1022 && x <= math.MaxFloat64) {
		if !(x > 0 && x < 1) {
			return math.Log(x) // ±Inf or NaN
		}
		x, bias = x*0x1p54, bias+54
	}
	// x = 2ᵉ(1+f) with √½ ≤ 1+f < √2, and log(1+f) = 2·atanh(s) for s = f/(2+f).
	b := math.Float64bits(x) + (oneBits - coef.SqrtHalfBits)
	e := float64(int64(b>>52) - bias)
	f := math.Float64frombits(b&mantissaBits+coef.SqrtHalfBits) - 1
	s := f / (f + 2)
	z := float64(s * s)
	y := math.FMA(s, math.FMA(z, horner7(&coef.Log, z), -f), f)
	return math.FMA(e, coef.Ln2Hi, math.FMA(e, coef.Ln2Lo, y))
}

func horner7(c *[7]float64, z float64) float64 {
	return math.FMA(math.FMA(math.FMA(math.FMA(math.FMA(math.FMA(c[0], z, c[1]), z, c[2]), z, c[3]), z, c[4]), z, c[5]), z, c[6])
}

// Log1p returns log(1+x) within 3 ulps, with the same bits on every CPU.
func Log1p(x float64) float64 {
	u := 1 + x
	switch {
	case u == 1:
		return x
	case !(u > 0 && u < 0x1p53):
		return Log(u)
	}
	return Log(u) + (x-(u-1))/u // the second term restores what 1+x rounded away
}

// Expm1 returns eˣ-1 within 4 ulps, with the same bits on every CPU.
func Expm1(x float64) float64 {
	switch a := math.Abs(x); {
	case a < 0x1p-54:
		return x
	case a <= math.Ln2/2:
		p := 0.0
		for _, c := range coef.Exp {
			p = math.FMA(p, x, c)
		}
		return math.FMA(p, float64(x*x), x)
	case a <= math.Ln2:
		half := Expm1(x / 2)
		return math.FMA(half, half, half+half)
	}
	return Exp(x) - 1
}
