package rowtest

import (
	"math"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/integrate/quad"
	"gonum.org/v1/gonum/mathext"

	"github.com/winnow/winnow/internal/testkit"
)

// A CDF is a distribution function. Those of this file share no code and no method with the samplers.
type CDF = func(x float64) float64

func phi(z float64) float64 { return math.Erfc(-z/math.Sqrt2) / 2 }

// nearNormal is Edgeworth's expansion, whose error is about the square of the skewness.
func nearNormal(mean, sd, skew float64) CDF {
	return func(x float64) float64 {
		z := min(max((x-mean)/sd, -30), 30)
		return phi(z) - skew/6*(z*z-1)*math.Exp(-z*z/2)/math.Sqrt(2*math.Pi)
	}
}

// integral normalises a smooth density on [lo, hi], by Gauss-Legendre quadrature.
func integral(density func(float64) float64, lo, hi float64) CDF {
	var nodes, weights [64]float64
	quad.Legendre{}.FixedLocations(nodes[:], weights[:], 0, 1)
	upTo := func(x float64) (sum float64) {
		for i, t := range nodes {
			sum += weights[i] * density(lo+t*(x-lo))
		}
		return sum * (x - lo)
	}
	total := upTo(hi)
	return func(x float64) float64 {
		if x <= lo || x >= hi {
			return max(0, math.Copysign(1, x-hi))
		}
		return upTo(x) / total
	}
}

// LogGamma is the CDF of the logarithm of a gamma variate.
func LogGamma(shape, scale float64) CDF {
	return func(y float64) float64 {
		if y -= logOf(scale); y < -100 && shape < 1 {
			lg, _ := math.Lgamma(1 + shape)
			return math.Exp(shape*y - lg)
		}
		return Gamma(shape, 1)(math.Exp(y))
	}
}

// logOf is math.Log, but right for subnormal numbers on every CPU.
func logOf(x float64) float64 {
	fraction, exponent := math.Frexp(x)
	return math.Log(fraction) + float64(exponent)*math.Ln2
}

// Gamma is the CDF of a gamma variate.
func Gamma(shape, scale float64) CDF {
	if shape > 1e8 {
		return nearNormal(shape*scale, math.Sqrt(shape)*scale, 2/math.Sqrt(shape))
	}
	return func(x float64) float64 {
		switch {
		case x <= 0:
			return 0
		case x/scale < 1e-100 && shape < 1:
			return LogGamma(shape, scale)(logOf(x))
		case x/scale > 2*shape+100:
			return 1
		}
		return mathext.GammaIncReg(shape, x/scale)
	}
}

// Beta is the CDF of a beta variate.
func Beta(a, b float64) CDF {
	switch n := a + b; {
	case min(a, b) > 1e7:
		return nearNormal(a/n, math.Sqrt(a/n*b/n/(n+1)), 2*(b-a)/math.Sqrt(a*b*n))
	case b > 1e12:
		return Gamma(a, 1/b)
	}
	return func(x float64) float64 {
		if least := 1e-300; x > 0 && x < least { // a power law, where gonum's logarithm may mistake a subnormal number
			return mathext.RegIncBeta(a, b, least) * math.Exp(a*(logOf(x)-logOf(least)))
		}
		return mathext.RegIncBeta(a, b, min(max(x, 0), 1))
	}
}

func student(df, location, scale float64) CDF {
	return func(x float64) float64 {
		t := (x - location) / scale
		if df > 1e9 {
			return phi(t)
		}
		tail := mathext.RegIncBeta(df/2, 0.5, df/(df+t*t)) / 2
		if far := 1e100; math.Abs(t) > far { // a power law, and t² would overflow
			tail = mathext.RegIncBeta(df/2, 0.5, df/far/far) / 2 * math.Pow(far/math.Abs(t), df)
		}
		if t > 0 {
			return 1 - tail
		}
		return tail
	}
}

// TruncatedNormal is the CDF of a normal variate within [lo, hi].
func TruncatedNormal(mean, sd, lo, hi float64) CDF {
	top := min(max(mean, lo), hi)
	a := top/sd - mean/sd
	reach := min(9, 40/math.Abs(a))
	steps := integral(func(t float64) float64 { return math.Exp(-t * (a + t/2)) }, max(lo/sd-top/sd, -reach), min(hi/sd-top/sd, reach))
	return func(x float64) float64 { return steps(x/sd - top/sd) }
}

// VonMises is the CDF of a von Mises variate within π of its mean.
func VonMises(mean, kappa float64) CDF {
	reach := min(math.Pi, 14/math.Sqrt(kappa))
	angle := integral(func(t float64) float64 { return math.Exp(-2 * math.Pow(math.Sqrt(kappa)*math.Sin(t/2), 2)) }, -reach, reach)
	return func(x float64) float64 { return angle(x - mean) }
}

// passage is the chance that Brownian motion with some drift has reached a level by time x.
func passage(level, drift, x float64) float64 {
	root := math.Sqrt(x)
	near, far := drift*root-level/root, drift*root+level/root
	if far > 25 { // by Mills's ratio, since one factor would overflow
		return phi(near) + math.Exp(-near*near/2)/math.Sqrt(2*math.Pi)/(far+1/(far+2/(far+3/far)))
	}
	return phi(near) + math.Exp(2*level*drift)*phi(-far)
}

func inverseGaussian(mean, shape float64) CDF {
	return func(x float64) float64 {
		if x <= 0 {
			return 0
		}
		return passage(math.Sqrt(shape), math.Sqrt(shape)/mean, x)
	}
}

// PolyaGamma is the CDF of PG(b, z).
func PolyaGamma(b, z float64) CDF {
	c := math.Abs(z) / 2
	if b > 8 && c < 20 {
		return polyaGammaByInversion(b, c)
	}
	// Expanding the Laplace transform, (cosh c / cosh √(c²+2s))ᵇ, gives a series of passage times.
	return func(x float64) (sum float64) {
		if x <= 0 || x > 12+b {
			return max(0, math.Copysign(1, x-1))
		}
		weight := math.Pow(1+math.Exp(-2*c), b)
		for n := 0.0; ; n++ {
			term := weight * passage(2*n+b, c, 4*x)
			if sum += term; math.Abs(term) < 1e-17 {
				return sum
			}
			weight *= -(n + b) / (n + 1) * math.Exp(-2*c)
		}
	}
}

// polyaGammaByInversion inverts the characteristic function, by the formula of Gil-Pelaez.
func polyaGammaByInversion(b, c float64) CDF {
	mean, sd := b/4, math.Sqrt(b/24)
	if c > 0 {
		mean, sd = b*math.Tanh(c)/4/c, math.Sqrt(b*(math.Sinh(2*c)-2*c)/(32*c*c*c))/math.Cosh(c)
	}
	step := 0.2 / sd
	var values []complex128
	for t := step / 2; len(values) == 0 || cmplx.Abs(values[len(values)-1]) > 1e-14; t += step {
		values = append(values, cmplx.Pow(complex(math.Cosh(c), 0)/cmplx.Cosh(cmplx.Sqrt(complex(c*c, -t/2))), complex(b, 0)))
	}
	return func(x float64) float64 {
		x = min(max(x, mean-14*sd), mean+14*sd)
		sum := 0.0
		for i, v := range values {
			k := float64(i) + 0.5
			sum += imag(v*cmplx.Rect(1, -k*step*x)) / k
		}
		return 0.5 - sum/math.Pi
	}
}

// counts is the CDF of a count with the given moments, in which k+1 is ratio(k) times as likely as k.
func counts(mean, variance, third float64, ratio func(k float64) float64) CDF {
	if variance > 1e8 && third < 1e-3*math.Pow(variance, 1.5) {
		cdf := nearNormal(mean, math.Sqrt(variance), third/math.Pow(variance, 1.5))
		return func(x float64) float64 { return cdf(math.Floor(x) + 0.5) }
	}
	first, weights := math.Floor(mean), []float64{1}
	for w := 1.0; first > 0 && w > 1e-20; first-- {
		w /= ratio(first - 1)
		weights = append(weights, w)
	}
	slices.Reverse(weights)
	for k, w := math.Floor(mean), 1.0; w > 1e-20; k++ {
		w *= ratio(k)
		weights = append(weights, w)
	}
	return testkit.Steps(first, weights)
}

// Poisson is the CDF of a Poisson count.
func Poisson(mean float64) CDF {
	return counts(mean, mean, mean, func(k float64) float64 { return mean / (k + 1) })
}

// Binomial is the CDF of a binomial count, for p < 1.
func Binomial(n, p float64) CDF {
	q := 1 - p
	return counts(n*p, n*p*q, n*p*q*(q-p), func(k float64) float64 { return (n - k) / (k + 1) * p / q })
}

func negativeBinomial(r, p float64) CDF {
	q := 1 - p
	return counts(r*q/p, r*q/p/p, r*q*(1+q)/p/p/p, func(k float64) float64 { return (k + r) / (k + 1) * q })
}
