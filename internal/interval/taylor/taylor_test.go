package taylor

import (
	"math"
	"testing"

	"github.com/winnow/winnow/internal/interval"
)

func TestFormsKeepTheLimit(t *testing.T) {
	offset := interval.Between(-0x1p-4, 0x1p-4)
	x, one := Variable(0, offset), Constant(whole(1), offset)
	minus := func(a, b Germ) Germ { return a.Add(b.Neg()) }
	for name, c := range map[string]struct {
		germ         Germ
		limit, slope float64
	}{
		"(1-cos x)/x²":       {minus(one, x.Cos()).Div(x.PowInt(2)), 1.0 / 2, 0},
		"(x-sin x)/x³":       {minus(x, x.Sin()).Mul(x.PowInt(-3)), 1.0 / 6, 0},
		"1/x-1/expm1 x":      {minus(one.Div(x), one.Div(x.Expm1())), 1.0 / 2, -1.0 / 12},
		"log(1+x)/x":         {one.Add(x).Log().Div(x), 1, -1.0 / 2},
		"(√(1+x)-1)/x":       {minus(one.Add(x).Sqrt(), one).Div(x), 1.0 / 2, -1.0 / 8},
		"(x-atan x)/x³":      {minus(x, x.Atan()).Div(x.PowInt(3)), 1.0 / 3, 0},
		"(x-tanh x)/x³":      {minus(x, x.Tanh()).Div(x.PowInt(3)), 1.0 / 3, 0},
		"(1-erfc x)/erf x":   {minus(one, x.Erfc()).Div(x.Erf()), 1, 0},
		"(|x-1|-exp x)/x":    {minus(minus(x, one).Abs(), x.Exp()).Div(x), -2, -1.0 / 2},
		"((1+d)²-1)/d, at 1": {minus(Variable(1, offset).PowInt(2), one).Div(x), 2, 1},
	} {
		form, ok := c.germ.Form()
		d := interval.Between(-1e-300, 1e-300)
		if !ok || !form.Covers(d) || form.Covers(interval.Between(0, 1)) {
			t.Errorf("%s: no form for just the offsets given", name)
			continue
		}
		plain, _ := form.Derivs(d, whole(1))
		for want, got := range map[float64]interval.Interval{c.limit: form.Value(d), c.slope: plain.First} {
			if lo, hi := got.Bounds(); !(lo <= want && want <= hi && hi-lo < 1e-13) {
				t.Errorf("%s: [%g, %g], want %g", name, lo, hi, want)
			}
		}
	}
}

func TestRemainderCoversWhatThePolynomialLacks(t *testing.T) {
	offset := interval.Between(-2, 2)
	x := Variable(0, offset)
	form, _ := x.Expm1().Div(x).Form()
	for d := -1.95; d < 2; d += 0.1 {
		if lo, hi := form.Value(interval.Point(d)).Bounds(); math.Abs(d) > 0.5 && !(lo < math.Expm1(d)/d && math.Expm1(d)/d < hi) {
			t.Errorf("at %g: [%v, %v] lacks %v", d, lo, hi, math.Expm1(d)/d)
		}
	}
}

func TestWhatIsNotSmoothHasNoGerm(t *testing.T) {
	x := Variable(0, interval.Between(-1, 1))
	for name, g := range map[string]Germ{
		"|x|": x.Abs(), "√x": x.Sqrt(), "log x": x.Log(), "exp(1/x)": x.PowInt(-1).Exp(),
		"x-x": x.Add(x.Neg()), "x+|x|": x.Add(x.Abs()), "x^(2^20)": x.PowInt(1024).PowInt(1024),
	} {
		if g.Exists() {
			t.Errorf("%s has a germ", name)
		}
	}
}
