package special

import (
	"encoding/binary"
	"hash/fnv"
	"math"
	"math/big"
	"strconv"
	"testing"

	"github.com/winnow/winnow/internal/loops/elementary"
)

func TestExactValues(t *testing.T) {
	check := func(name string, x, got, want float64) {
		t.Helper()
		if got != want {
			t.Errorf("%s(%v) = %v, want %v", name, x, got, want)
		}
	}
	for k := -1074; k <= 1023; k++ {
		check("log2", math.Ldexp(1, k), elementary.Log2(math.Ldexp(1, k)), float64(k))
	}
	for k := -307; k <= 308; k++ {
		x, _ := strconv.ParseFloat("1e"+strconv.Itoa(k), 64)
		check("log10", x, elementary.Log10(x), float64(k))
	}
	for n := -2000.0; n <= 200000; n += 7 {
		check("cbrt", n*n*n, elementary.Cbrt(n*n*n), n)
	}
	for n := range int64(171) {
		want, _ := new(big.Float).SetInt(new(big.Int).MulRange(1, n)).Float64()
		check("factorial", float64(n), Gamma(float64(n+1)), want)
		for k := range n + 1 {
			if want := new(big.Int).Binomial(n, k); want.BitLen() <= 53 {
				check("choose", float64(n), Choose(float64(n), float64(k)), float64(want.Int64()))
			}
		}
	}
}

func TestEdges(t *testing.T) {
	inf, nan := math.Inf(1), math.NaN()
	for i, c := range [][2]float64{
		{Lgamma(0), inf}, {Lgamma(-3), inf}, {Lgamma(inf), inf}, {Gamma(-2), nan}, {Gamma(171.7), inf},
		{LogBeta(0, 1), nan}, {Choose(5, -1), 0}, {Choose(5, 6), 0}, {Choose(1e300, 1e299), inf},
		{Erfcx(inf), 0}, {Erfcx(-inf), inf}, {Erfcx(0), 1}, {Erfc(inf), 0}, {Erfc(-inf), 2},
		{NormalCDF(0), 0.5}, {NormalCDF(-inf), 0}, {LogNormalCDF(-inf), -inf}, {LogNormalCDF(inf), 0},
		{LogNormalInterval(-inf, inf), 0}, {LogNormalInterval(0, inf), -math.Ln2}, {LogNormalInterval(1, 1), -inf}, {LogNormalInterval(2, 1), nan},
		{GammaTail(2, 0).Of(false), 0}, {GammaTail(2, inf).Of(false), 1}, {GammaTail(2, -1).Of(false), nan}, {GammaTail(0, 1).Of(true), nan},
		{BetaTail(2, 3, 1).Of(false), 1}, {BetaTail(2, 3, 0).Of(true), 1}, {BetaTail(2, 3, 1.5).Of(false), nan},
		{BesselI(0, 0), 1}, {BesselI(2, 0), 0}, {BesselI(0.5, -1), nan}, {BesselI(-3, -2), -BesselI(3, 2)}, {BesselI(-0.5, 0), inf}, {BesselI(1, inf), inf},
		{BesselK(0, 0), inf}, {BesselK(1, inf), 0}, {BesselK(1, -1), nan},
		{BesselJ(0, 0), 1}, {BesselJ(1, 0), 0}, {BesselJ(0.5, -1), nan}, {BesselJ(-3, 2), -BesselJ(3, 2)}, {BesselJ(-3, -2), BesselJ(3, 2)},
		{elementary.Atan2(0, 0), 0}, {elementary.Atan2(0, -1), math.Pi}, {elementary.Acos(-1), math.Pi}, {elementary.Asin(1), math.Pi / 2},
		{elementary.Asin(1.5), nan}, {elementary.Acosh(1), 0}, {elementary.Acosh(-9), nan}, {elementary.Atanh(-1), -inf}, {elementary.Atanh(2), nan},
		{elementary.Cosh(0), 1}, {elementary.Sinh(-inf), -inf}, {elementary.Asinh(-inf), -inf}, {elementary.Hypot(3, -4), 5}, {elementary.Hypot(inf, 1), inf},
	} {
		if got, want := c[0], c[1]; got != want && !(math.IsNaN(got) && math.IsNaN(want)) {
			t.Errorf("case %d is %v, want %v", i, got, want)
		}
	}
}

// Samples depend on these bits, so they must be the same on every CPU.
func TestStreamVersion1Bits(t *testing.T) {
	h := fnv.New64a()
	for _, r := range references(t) {
		h.Write(binary.LittleEndian.AppendUint64(nil, math.Float64bits(claims[r.name].f(r.x))))
	}
	if got, want := h.Sum64(), uint64(0x1be06bd496a77f20); got != want {
		t.Errorf("hash %#016x, want %#016x", got, want)
	}
}

func TestNaNIsPassedOn(t *testing.T) {
	seen := map[string]int{}
	for _, r := range references(t) {
		if seen[r.name]++; seen[r.name] > 9 {
			continue
		}
		for i := range r.arity {
			x := r.x
			if x[i] = math.NaN(); !math.IsNaN(claims[r.name].f(x)) {
				t.Errorf("%s%v is not NaN", r.name, x)
			}
		}
	}
}
