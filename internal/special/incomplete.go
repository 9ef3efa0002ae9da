package special

import (
	"math"

	"github.com/winnow/winnow/kernels"
)

// MaxShape is the largest shape or order for which the incomplete and Bessel functions state their accuracy.
const MaxShape = 0x1p60

// A Tail is the probability on one side of a point, under a gamma or beta distribution. It is the side
// that the other follows from without cancellation.
//
// Slopes are taken outwards from the tail, in log x for a gamma and in log(x/(1-x)) for a beta. In those
// variables both densities are log-concave.
type Tail struct {
	Upper  bool
	Log    float64 // of the probability, with a small relative error even near 0
	Rate   float64 // the slope of Log
	Excess float64 // Rate less the slope of the log-density. The curvature of Log is -Rate·Excess
}

// LogOf returns the logarithm of the probability on the upper or the lower side.
func (t Tail) LogOf(upper bool) float64 {
	switch {
	case upper == t.Upper:
		return t.Log
	case t.Log < -math.Ln2:
		return kernels.Log1p(-kernels.Exp(t.Log))
	}
	return kernels.Log(-kernels.Expm1(t.Log))
}

// Of returns the probability on the upper or the lower side.
func (t Tail) Of(upper bool) float64 {
	if upper == t.Upper {
		return kernels.Exp(t.Log)
	}
	return math.Abs(kernels.Expm1(t.Log))
}

var undefinedTail = Tail{Log: math.NaN(), Rate: math.NaN(), Excess: math.NaN()}

// GammaTail returns a regularised incomplete gamma function, for a > 0 and x ≥ 0.
func GammaTail(a, x float64) Tail {
	switch {
	case !(a > 0 && x >= 0 && isFinite(a)):
		return undefinedTail
	case x == 0:
		return Tail{Log: math.Inf(-1), Rate: a}
	case math.IsInf(x, 1):
		return Tail{Upper: true, Log: math.Inf(-1), Rate: x, Excess: 1}
	}
	var logDensity float64
	if a < stirlingFrom {
		logDensity = math.FMA(a, kernels.Log(x), -x) - Lgamma(a)
	} else {
		logDensity = math.FMA(0.5, kernels.Log(a), -logRootTwoPi-stirlingRest(a)) - Deviance(a, x, a-x)
	}
	if a-x > -1 {
		return side{a: a, b: math.Inf(1), y: 1, bx: x, slope: a - x}.tail(logDensity, false)
	}
	return side{a: math.Inf(1), b: a, x: 1, bx: a, slope: x - a}.tail(logDensity, true)
}

// BetaTail returns a regularised incomplete beta function, for a, b > 0 and x in [0, 1].
func BetaTail(a, b, x float64) Tail {
	switch {
	case !(a > 0 && b > 0 && x >= 0 && x <= 1 && isFinite(a+b)):
		return undefinedTail
	case x == 0:
		return Tail{Log: math.Inf(-1), Rate: a}
	case x == 1:
		return Tail{Upper: true, Log: math.Inf(-1), Rate: b}
	}
	n, y := a+b, 1-x
	lost := min(a, b) - (n - max(a, b))
	slope := math.FMA(-lost, x, math.FMA(-n, x, a))

	var logDensity float64
	if min(a, b) < stirlingFrom || x < 0x1p-1000 {
		logDensity = math.FMA(a, kernels.Log(x), float64(b*kernels.Log1p(-x))) - LogBeta(a, b)
	} else {
		peak := math.FMA(0.5, kernels.Log(a/n*b), stirlingRest(n)-stirlingRest(a)-stirlingRest(b)-logRootTwoPi)
		logDensity = peak - Deviance(a, float64(n*x), slope) - Deviance(b, float64(n*y), -slope)
	}
	if slope > x-y {
		return side{a, b, x, y, float64(b * x), slope}.tail(logDensity, false)
	}
	return side{b, a, y, x, float64(a * y), -slope}.tail(logDensity, true)
}

// A side is the lower tail of a beta distribution at x. An upper tail is its mirror image, and the two tails of a
// gamma distribution are the limits in which a or b is infinite.
type side struct {
	a, b, x, y float64 // y is 1-x
	bx         float64 // b·x, which stays finite
	slope      float64 // of the log-density, a·y - b·x
}

// Near the mode the continued fraction needs about √min(a, b) terms. For larger shapes than bridgeFrom it is
// taken bridgeSpan deviations further out, where it needs few.
const (
	bridgeFrom = 100
	bridgeSpan = 3
)

func (s side) tail(logDensity float64, upper bool) Tail {
	t := Tail{Upper: upper}
	if far := float64(bridgeSpan / math.Sqrt(1/s.a+1/s.b)); min(s.a, s.b) > bridgeFrom && s.slope < far {
		t.Rate = s.bridge(far)
		t.Excess = t.Rate - s.slope
	} else {
		t.Rate, t.Excess = s.fraction()
	}
	if s.a < 1 {
		t.Log = s.logForSmallShape()
	} else {
		t.Log = logDensity - kernels.Log(t.Rate)
	}
	return t
}

// fraction evaluates the continued fraction of DiDonato and Morris (1992) by Lentz's method.
func (s side) fraction() (rate, excess float64) {
	const maxTerms = 400
	ratio := func(i, j float64) float64 {
		if math.IsInf(s.a, 1) {
			return 1
		}
		return (s.a + i) / (s.a + j)
	}
	term := func(m float64) (numerator, denominator float64) {
		r, over, rest := ratio(m-1, m+m-1), 1/(s.a+(m+m-1)), float64(m*math.FMA(-m, s.x, s.bx))
		numerator = float64(r * rest * math.FMA(r, s.x, float64(s.bx*over)))
		return numerator, math.FMA(ratio(m, m+m+1), math.FMA(m, 1+s.y, s.slope+1), math.FMA(rest, over, m))
	}
	first, value := term(1)
	c, d := value, 0.0
	for m := 2.0; m < maxTerms; m++ {
		numerator, denominator := term(m)
		c, d = denominator+numerator/c, 1/math.FMA(numerator, d, denominator)
		change := float64(c * d)
		if value *= change; !(math.Abs(change-1) > 0x1p-52) {
			break
		}
	}
	rest := first / value
	return math.FMA(ratio(0, 1), s.slope+1, rest), math.FMA(ratio(0, 1), s.x, s.bx/(s.a+1)) + rest
}

// bridge returns the rate from that at the point where the slope is far. In between, the density is
// (1+pt)^(a-1)·(1+qt)^(b-1) for t in [0, 1], whose Taylor series follows from its differential equation.
func (s side) bridge(far float64) float64 {
	h := far - s.slope
	shift := h / (s.a + s.b)
	rate, _ := side{s.a, s.b, s.x - shift, s.y + shift, s.bx - h/(1+s.a/s.b), far}.fraction()

	p, q := h/(s.a-far), -h/(s.b+far)
	pq := float64(p * q)
	linear, square := math.FMA(far-1, p, float64(-(far+1)*q)), math.FMA(h, q-p, -pq-pq)
	before, term, density, area := 0.0, 1.0, 1.0, 1.0
	for n := 0.0; n < 100 && math.Abs(before)+math.Abs(term) > 0x1p-56; n++ {
		next := math.FMA(math.FMA(-n, p+q, linear), term, float64(math.FMA(1-n, pq, square)*before))
		before, term = term, next/(n+1)
		density, area = density+term, area+term/(n+2)
	}
	return density * (1 + p) * (1 + q) / math.FMA(p-q, area, 1/rate)
}

// logForSmallShape sums the power series of the integral. All its parts vanish with a, as the result does.
func (s side) logForSmallShape() float64 {
	sum, term := 0.0, 1.0
	for n := 1.0; n < 120 && math.Abs(term) > 0x1p-56; n++ {
		term *= math.FMA(n, s.x, -s.bx) / n
		sum += term / (s.a + n)
	}
	lead := float64(s.a * kernels.Log(s.bx))
	if s.b <= MaxShape {
		lead = math.FMA(s.a, kernels.Log(s.x), LgammaStep(s.b, s.a))
	}
	return lead - LogFactorial(s.a) + kernels.Log1p(float64(s.a*sum))
}
