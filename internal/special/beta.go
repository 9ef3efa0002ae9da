package special

import (
	"math"
	"math/bits"

	"github.com/winnow/winnow/kernels"
)

// LgammaStep returns log Γ(x+d) - log Γ(x) for x > 0 and x+d > 0, however small d is beside x.
func LgammaStep(x, d float64) float64 {
	switch {
	case !(x > 0 && x+d > 0):
		return math.NaN()
	case d < -x/2 || d > x:
		return Lgamma(x+d) - Lgamma(x)
	case d < 0:
		return -LgammaStep(x+d, -d)
	}
	grown := 0.0 // the product of 1 + d/x over the steps, less 1
	for ; x < stirlingFrom; x++ {
		grown = math.FMA(d/x, 1+grown, grown)
	}
	// Stirling's series changes by its divided difference, times the change in 1/x.
	u, v := 1/x, 1/(x+d)
	series, divided := 0.0, 0.0
	for _, c := range stirlingSeries {
		series, divided = math.FMA(series, float64(u*u), c), math.FMA(divided, float64(v*v), series)
	}
	rest := float64(-d * u * v * math.FMA(float64(divided*v), u+v, series))

	main := math.FMA(x-0.5, kernels.Log1p(d/x), float64(d*(kernels.Log(x+d)-1)))
	if d < 0x1p-60*x { // where d/x may underflow
		main = float64(d * (kernels.Log(x) - 0.5/x))
	}
	return main + rest - kernels.Log1p(grown)
}

// LogBeta returns log(Γ(a)·Γ(b)/Γ(a+b)) for a, b > 0.
func LogBeta(a, b float64) float64 {
	a, b = min(a, b), max(a, b)
	switch {
	case !(a > 0):
		return math.NaN()
	case math.IsInf(b, 1):
		return math.Inf(-1)
	case b < stirlingFrom:
		return Lgamma(a) + (Lgamma(b) - Lgamma(a+b))
	case a < stirlingFrom:
		return Lgamma(a) - LgammaStep(b, a)
	}
	rest := stirlingRest(a) + stirlingRest(b) - stirlingRest(a+b)
	main := math.FMA(a-0.5, kernels.Log1p(b/a), float64(b*kernels.Log1p(a/b)))
	return math.FMA(-0.5, kernels.Log(b), logRootTwoPi+rest) - main
}

// LogChoose returns log(n!/(k!·(n-k)!)). It is -Inf unless n, k and n-k are all above -1.
func LogChoose(n, k float64) float64 {
	switch {
	case n <= -1 || k <= -1 || n-k <= -1:
		return math.Inf(-1)
	case n-k == 0 || n-k == n && k == 0:
		return 0
	}
	return -kernels.Log1p(n) - LogBeta(k+1, n-k+1)
}

// Choose returns the binomial coefficient of LogChoose. For whole n and k it is exact below 2⁵³.
func Choose(n, k float64) float64 {
	v := kernels.Exp(LogChoose(n, k))
	if !(v > 0 && v < 0x1p54 && isWhole(n) && isWhole(k)) {
		return v
	}
	exact := uint64(1)
	for i := uint64(1); float64(i) <= min(k, n-k); i++ { // at most 29 steps
		hi, lo := bits.Mul64(exact, uint64(n)-i+1)
		exact, _ = bits.Div64(hi, lo, i)
	}
	return float64(exact)
}
