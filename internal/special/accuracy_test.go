package special

import (
	"math"
	"math/big"
	"os"
	"strconv"
	"strings"
	"testing"

	"github.com/winnow/winnow/internal/loops/elementary"
	"github.com/winnow/winnow/kernels"
)

type arguments [3]float64

// A claim is the accuracy that docs/functions.md states for a function: its error is at most so many times
// 2⁻⁵² of a scale.
type claim struct {
	f     func(arguments) float64
	error float64
	scale func(value float64, x arguments) float64
}

func one(f func(float64) float64) func(arguments) float64 {
	return func(x arguments) float64 { return f(x[0]) }
}

func two(f func(a, b float64) float64) func(arguments) float64 {
	return func(x arguments) float64 { return f(x[0], x[1]) }
}

func first(f func(a, b float64) (float64, float64)) func(arguments) float64 {
	return func(x arguments) float64 {
		v, _ := f(x[0], x[1])
		return v
	}
}

func relative(v float64, _ arguments) float64 { return max(math.Abs(v), 0x1p-1022) }
func mixed(v float64, _ arguments) float64    { return max(math.Abs(v), 1) }

var claims = map[string]claim{
	"log2":    {one(elementary.Log2), 2, relative},
	"log10":   {one(elementary.Log10), 2, relative},
	"cbrt":    {one(elementary.Cbrt), 1, relative},
	"hypot":   {two(elementary.Hypot), 1, relative},
	"atan2":   {two(elementary.Atan2), 3, relative},
	"asin":    {one(elementary.Asin), 3, relative},
	"acos":    {one(elementary.Acos), 3, relative},
	"sinh":    {one(elementary.Sinh), 2, relative},
	"cosh":    {one(elementary.Cosh), 2, relative},
	"asinh":   {one(elementary.Asinh), 3, relative},
	"acosh":   {one(elementary.Acosh), 3, relative},
	"atanh":   {one(elementary.Atanh), 3, relative},
	"logcosh": {one(elementary.LogCosh), 4, relative},

	"erf":               {one(Erf), 2, relative},
	"erfc":              {one(Erfc), 4, relative},
	"erfcx":             {one(Erfcx), 4, relative},
	"mills":             {one(Mills), 4, relative},
	"normcdf":           {one(NormalCDF), 4, relative},
	"lognormcdf":        {one(LogNormalCDF), 4, relative},
	"lognormalinterval": {two(LogNormalInterval), 8, relative},

	"lgamma":          {one(Lgamma), 4, relative},
	"lgamma-negative": {one(Lgamma), 16, mixed},
	"gamma":           {one(Gamma), 4, relative},
	"digamma":         {one(Digamma), 8, mixed},
	"trigamma":        {one(Trigamma), 4, relative},
	"lgammastep":      {two(LgammaStep), 16, func(v float64, x arguments) float64 { return max(math.Abs(v), math.Abs(x[1])) }},
	"lbeta":           {two(LogBeta), 16, mixed},
	"logchoose":       {two(LogChoose), 16, mixed},

	"gamma-lower": {func(x arguments) float64 { return GammaTail(x[0], x[1]).LogOf(false) }, 256, ofTail},
	"gamma-upper": {func(x arguments) float64 { return GammaTail(x[0], x[1]).LogOf(true) }, 256, ofTail},
	"beta-lower":  {func(x arguments) float64 { return BetaTail(x[0], x[1], x[2]).LogOf(false) }, 1024, ofTail},
	"beta-upper":  {func(x arguments) float64 { return BetaTail(x[0], x[1], x[2]).LogOf(true) }, 1024, ofTail},

	"scaled-i":   {first(SignedScaledI), 64, mixed},
	"scaled-k":   {first(ScaledK), 64, mixed},
	"besselj":    {two(BesselJ), 8, ofWave},
	"logbesselj": {two(logBesselJ), 8, func(v float64, x arguments) float64 { return math.Abs(v) + math.Abs(x[0]) + 64 }},
}

func logBesselJ(nu, x float64) float64 {
	p := PairJ(nu, x)
	return p.Scale + kernels.Log(math.Abs(p.This))
}

// ofTail is the scale for the logarithm of a probability. Near 0 that is minus the other tail, whose own logarithm
// has the relative accuracy.
func ofTail(v float64, _ arguments) float64 {
	v = max(-v, 0x1p-1022)
	return v * max(1, -math.Log(v))
}

// ofWave is the scale for J beyond its turning point: the height of its waves, times an allowance for their phase.
func ofWave(v float64, x arguments) float64 {
	nu := math.Abs(x[0])
	height := min(math.Sqrt(2/math.Pi/math.Sqrt(x[1]-nu)/math.Sqrt(x[1]+nu)), 1/math.Cbrt(nu))
	return max(height, math.Abs(v)) * (nu + 64)
}

// A reference is a line of testdata/reference.txt. The true value is head + tail.
type reference struct {
	name       string
	head, tail float64
	x          arguments
	arity      int
}

func references(t *testing.T) (list []reference) {
	text, err := os.ReadFile("testdata/reference.txt")
	if err != nil {
		t.Fatal(err)
	}
	for line := range strings.Lines(string(text)) {
		fields := strings.Fields(line)
		r := reference{name: fields[0], arity: len(fields) - 2}
		if r.head, err = strconv.ParseFloat(fields[1], 64); err != nil {
			t.Fatal(err)
		}
		if value, ok := new(big.Float).SetPrec(100).SetString(fields[1]); ok && r.head != 0 {
			r.tail, _ = value.Sub(value, big.NewFloat(r.head)).Float64()
		}
		for i, field := range fields[2:] {
			if r.x[i], err = strconv.ParseFloat(field, 64); err != nil {
				t.Fatal(err)
			}
		}
		list = append(list, r)
	}
	return list
}

func TestAccuracy(t *testing.T) {
	worst := map[string]float64{}
	for _, r := range references(t) {
		c := claims[r.name]
		got := c.f(r.x)
		off := math.Abs(got-r.head-r.tail) / c.scale(r.head, r.x) / 0x1p-52
		if !(off <= c.error) {
			t.Errorf("%s%v = %v, want %v: off by %.3g, and %v is claimed", r.name, r.x, got, r.head, off, c.error)
		}
		worst[r.name] = max(worst[r.name], off)
	}
	if len(worst) != len(claims) {
		t.Errorf("references cover only %v", worst)
	}
	for name, off := range worst {
		t.Logf("%s: %.3g", name, off)
	}
}
