package special

import (
	"math"

	"github.com/winnow/winnow/internal/loops/elementary"
	"github.com/winnow/winnow/kernels"
)

// ScaledI returns log(I(ν, x)·e⁻ˣ) and I(ν+1, x)/I(ν, x), for ν ≥ 0 and x ≥ 0.
func ScaledI(nu, x float64) (log, ratio float64) {
	switch {
	case !(nu >= 0 && x >= 0):
		return math.NaN(), math.NaN()
	case x == 0 && nu == 0:
		return 0, 0
	case x == 0 || math.IsInf(x, 1):
		return math.Inf(-1), min(x, 1)
	case elementary.Hypot(nu, x) >= debyeFrom:
		return modifiedDebye(nu, x, 1)
	}
	sum, next := powerSeries(nu, float64(x*x/4))
	return logLeadingTerm(nu, x) + kernels.Log(sum) - x, x / 2 * next / sum
}

// logLeadingTerm returns log|(x/2)^ν/ν!|, with which the series of I and J begin.
func logLeadingTerm(nu, x float64) float64 {
	return math.FMA(nu, kernels.Log(x)-math.Ln2, -LogFactorial(nu))
}

// powerSeries returns the sums of zᵏ·ν!/(k!·(ν+k)!) and of zᵏ·ν!/(k!·(ν+k+1)!).
func powerSeries(nu, z float64) (sum, next float64) {
	term := 1.0
	for k := 1.0; k < 200 && (math.Abs(term) > 0x1p-56*math.Abs(sum) || k < 2-nu); k++ {
		share := term / (nu + k)
		sum, next, term = sum+term, next+share, float64(share*(z/k))
	}
	return sum, next
}

// modifiedDebye is ScaledI for sign 1, and ScaledK for -1.
func modifiedDebye(nu, x, sign float64) (log, ratio float64) {
	s := elementary.Hypot(nu, x)
	p, c := nu/s, x/s
	even, odd := debye(float64(p*p), s, s)
	sum, slope := math.FMA(sign, odd.value, even.value), math.FMA(sign, odd.slope, even.slope)

	angle := elementary.Asinh(nu / x)
	if math.IsInf(angle, 1) {
		angle = kernels.Log(nu) - kernels.Log(x) + math.Ln2
	}
	factor := float64(sum / math.Sqrt(s))
	if sign < 0 {
		factor *= math.Pi
	}
	log = math.FMA(sign*nu, p/(1+c)-angle, kernels.Log(factor)-logRootTwoPi)
	return log, float64(c * (1/(1+p) + sign*(slope/sum-0.5)/s))
}

// ScaledK returns log(K(ν, x)·eˣ) and K(|ν|-1, x)/K(ν, x), for x ≥ 0.
func ScaledK(nu, x float64) (log, ratio float64) {
	nu = math.Abs(nu)
	switch {
	case !(nu >= 0 && x >= 0):
		return math.NaN(), math.NaN()
	case x == 0:
		return math.Inf(1), math.NaN()
	case math.IsInf(x, 1):
		return math.Inf(-1), 1
	case elementary.Hypot(nu, x) >= debyeFrom:
		return modifiedDebye(nu, x, -1)
	}
	// Start from an order μ in [-½, ½], with w = x·K(μ+1)/K(μ). As K is even, μ = -ν gives the ratio at once.
	steps := math.Ceil(nu - 0.5)
	mu := nu - steps
	if steps == 0 {
		mu = -nu
	}
	var w float64
	if x <= 2 {
		log, w = temme(mu, x)
	} else {
		log, w = miller(mu, x)
	}
	if steps == 0 {
		return log, w / x
	}
	log += kernels.Log(w)
	product := 1.0
	for k := 1.0; k < steps; k++ {
		w = math.FMA(x, x/w, float64(2*(mu+k)))
		product *= w
	}
	return math.FMA(-steps, kernels.Log(x), log+kernels.Log(product)), x / w
}

// temme returns log(K(μ)·eˣ) and x·K(μ+1)/K(μ) for |μ| ≤ ½ and x ≤ 2, by the series of Temme (1975).
func temme(mu, x float64) (log, w float64) {
	// log Γ(1±μ) is ±μ times these, so the difference of the two reciprocals needs no subtraction.
	right, left := horner(lgammaNearOne[:], mu), horner(lgammaNearOne[:], -mu)
	plus, minus := kernels.Exp(float64(mu*right)), kernels.Exp(float64(-mu*left))
	difference := overArgument(kernels.Expm1, float64(mu*(right+left))) * (right + left) / (2 * plus)
	mean := float64((1/plus + 1/minus) / 2)

	depth := math.Ln2 - kernels.Log(x)
	sigma := float64(mu * depth)
	f := math.FMA(difference, elementary.Cosh(sigma), float64(mean*depth*overArgument(elementary.Sinh, sigma)))
	f /= overArgument(kernels.Sin, float64(math.Pi*mu))
	power := kernels.Exp(sigma)
	p, q := float64(power*plus/2), minus/(2*power)

	c, sum, next := 1.0, f, p
	for k := 1.0; k < 20 && c > 0x1p-60; k++ {
		f = (math.FMA(k, f, p) + q) / ((k - mu) * (k + mu))
		c, p, q = float64(c*x*x/(4*k)), p/(k-mu), q/(k+mu)
		sum, next = math.FMA(c, f, sum), math.FMA(c, math.FMA(-k, f, p), next)
	}
	return kernels.Log(sum) + x, 2 * next / sum
}

// overArgument returns f(t)/t, for an f that starts out as t does.
func overArgument(f func(float64) float64, t float64) float64 {
	if t == 0 {
		return 1
	}
	return f(t) / t
}

// miller is temme for x > 2. It runs the recurrence of the confluent functions U(μ+½+n, 2μ+1, 2x) backwards,
// and normalises them by their sum, as Temme does.
func miller(mu, x float64) (log, w float64) {
	ratio, sum := 0.0, 0.0 // of the n-th function to the one before, and of all later terms to that one's
	for n := math.Floor(12 + 190/x); n >= 1; n-- {
		ratio = 1 / math.FMA(-(n+0.5-mu)*(n+0.5+mu), ratio, float64(2*(x+n)))
		sum = float64((n - 0.5 - mu) * (n - 0.5 + mu) / n * ratio * (1 + sum))
	}
	return kernels.Log(math.Sqrt(math.Pi/(2*x)) / (1 + sum)), math.FMA((mu-0.5)*(mu+0.5), ratio, mu+0.5+x)
}

// BesselK returns the modified Bessel function of the second kind.
func BesselK(nu, x float64) float64 {
	log, _ := ScaledK(nu, x)
	return kernels.Exp(log - x)
}

// BesselI returns the modified Bessel function of the first kind. A negative x needs a whole order.
func BesselI(nu, x float64) float64 {
	log, sign := SignedScaledI(nu, x)
	if math.IsInf(x, 1) && isFinite(nu) {
		return x
	}
	return float64(sign * kernels.Exp(log+x))
}

// SignedScaledI returns log(|I(ν, x)|·e⁻ˣ) and the sign of I, for any order.
func SignedScaledI(nu, x float64) (log, sign float64) {
	switch {
	case x < 0 && isWhole(nu):
		log, _ = ScaledI(math.Abs(nu), -x)
		return log - x - x, parity(nu)
	case nu >= 0 || isWhole(nu):
		log, _ = ScaledI(math.Abs(nu), x)
		return log, 1
	}
	// I(-ν) = I(ν) + 2/π·sin(πν)·K(ν).
	factor := float64(2 / math.Pi * SinPi(-nu))
	first, _ := ScaledI(-nu, x)
	second, _ := ScaledK(nu, x)
	second += kernels.Log(math.Abs(factor)) - x - x
	sign = math.Copysign(1, factor)
	log = max(first, second) + kernels.Log1p(float64(sign*kernels.Exp(-math.Abs(first-second))))
	if first > second {
		return log, 1
	}
	return log, sign
}

// parity returns (-1)ⁿ.
func parity(n float64) float64 {
	if isWhole(n / 2) {
		return 1
	}
	return -1
}
