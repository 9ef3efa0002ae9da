package dist

import (
	"math"

	"github.com/winnow/winnow/engine"
	"github.com/winnow/winnow/kernels"
)

// The distributions of this file live on the positive numbers.

const (
	// Above largeShape, a power of x is written around the mode, where its terms do not cancel.
	largeShape = 1e6
	// Above maxShape, even that form has too few digits.
	maxShape = 1e16
)

func (d *named) shapeParameter(name string, v float64) {
	d.require(v > 0 && v <= maxShape, name+" must be above 0 and at most 1e16")
}

// Exponential has the density exp(-rate·x).
func Exponential(rate float64, options ...Option) (*Continuous, error) {
	d := begin("exponential", []float64{rate}, 0, inf, options)
	d.positive("the rate", rate)
	d.write("-%v*x", rate)
	return d.invertible(logConcave(d.lo, 1/rate), -kernels.Log(rate), func(b *engine.Block, us []float64) {
		b.Kernel.Log(us, us)
		b.Kernel.Affine(us, us, -1/rate, 0)
	})
}

// Gamma has the density x^(shape-1)·exp(-x/scale). For a tiny shape, many draws round to 0.
func Gamma(shape, scale float64, options ...Option) (*Continuous, error) {
	d := begin("gamma", []float64{shape, scale}, 0, inf, options)
	d.shapeParameter("the shape", shape)
	d.positive("the scale", scale)
	return d.gamma(shape, scale)
}

// ChiSquared is [Gamma] with shape df/2 and scale 2.
func ChiSquared(df float64, options ...Option) (*Continuous, error) {
	d := begin("chisquared", []float64{df}, 0, inf, options)
	d.shapeParameter("the degrees of freedom", df)
	return d.gamma(df/2, 2)
}

func (d *named) gamma(shape, scale float64) (*Continuous, error) {
	mode := float64((shape - 1) * scale)
	switch {
	case shape == 1:
		d.write("-x/%v", scale)
	case shape > largeShape && d.hi > mode/2:
		d.write("%v*(log1p((x-%v)/%v)-(x-%v)/%v)", shape-1, mode, mode, mode, mode)
	default:
		d.write("%v*log(x/%v)-x/%v", shape-1, scale, scale)
	}
	if shape < 1 {
		d.poles = map[float64]float64{0: shape}
		return d.continuous(anyShape)
	}
	return d.continuous(logConcave(mode, float64(math.Sqrt(shape)*scale)))
}

// Beta has the density x^(a-1)·(1-x)^(b-1) on [0, 1]. For tiny shapes, many draws round to 0 or 1.
func Beta(a, b float64, options ...Option) (*Continuous, error) {
	d := begin("beta", []float64{a, b}, 0, 1, options)
	d.shapeParameter("a", a)
	d.shapeParameter("b", b)
	mean, mode := a/(a+b), (a-1)/(a+b-2)
	switch {
	case min(a, b) > largeShape && d.hi > mode/2 && 1-d.lo > (1-mode)/2:
		d.write("%v*log1p((x-%v)/%v)+%v*log1p((%v-x)/%v)", a-1, mode, mode, b-1, mode, 1-mode)
	case a == 1 && b == 1:
		d.write("0")
	case a == 1:
		d.write("%v*log1p(-x)", b-1)
	case b == 1:
		d.write("%v*log(x)", a-1)
	default:
		d.write("%v*log(x)+%v*log1p(-x)", a-1, b-1)
	}
	if min(a, b) < 1 {
		d.poles = map[float64]float64{0: a, 1: b}
		return d.continuous(anyShape)
	}
	return d.continuous(logConcave(mean, math.Sqrt(mean*(1-mean)/(a+b+1))))
}

// LogNormal is the distribution of exp(Y), for a normal Y with mean mu and standard deviation sigma.
func LogNormal(mu, sigma float64, options ...Option) (*Continuous, error) {
	d := begin("lognormal", []float64{mu, sigma}, 0, inf, options)
	d.finite("mu", mu)
	d.positive("sigma", sigma)
	d.write("-((log(x)-%v)/%v)^2/2-log(x)", mu, sigma)
	return d.continuous(anyShape)
}

// Weibull has the density z^(shape-1)·exp(-z^shape), for z = x/scale.
func Weibull(shape, scale float64, options ...Option) (*Continuous, error) {
	d := begin("weibull", []float64{shape, scale}, 0, inf, options)
	d.require(shape > 0 && shape <= 1e8, "the shape must be above 0 and at most 1e8")
	d.positive("the scale", scale)
	if shape == 1 {
		return d.gamma(1, scale)
	}
	d.write("%v*log(x/%v)-(x/%v)^%v", shape-1, scale, scale, shape)
	if shape < 1 {
		return d.continuous(anyShape)
	}
	return d.continuous(logConcave(scale, scale/shape))
}

// Pareto has the density x^(-shape-1) from x = scale on.
func Pareto(shape, scale float64, options ...Option) (*Continuous, error) {
	d := begin("pareto", []float64{shape, scale}, scale, inf, options)
	d.positive("the shape", shape)
	d.positive("the scale", scale)
	d.write("-%v*log(x/%v)", shape+1, scale)
	return d.continuous(anyShape)
}

// InverseGaussian has the density x^(-3/2)·exp(-shape·(x-mean)²/(2·mean²·x)).
func InverseGaussian(mean, shape float64, options ...Option) (*Continuous, error) {
	d := begin("invgauss", []float64{mean, shape}, 0, inf, options)
	d.positive("the mean", mean)
	d.positive("the shape", shape)
	d.write("-1.5*log(x)-((x-%v)/%v)^2*(%v/x)/2", mean, mean, shape)
	return d.continuous(anyShape)
}

// GeneralizedInverseGaussian has the density x^(p-1)·exp(-(a·x+b/x)/2), for positive a and b.
func GeneralizedInverseGaussian(p, a, b float64, options ...Option) (*Continuous, error) {
	d := begin("gig", []float64{p, a, b}, 0, inf, options)
	d.finite("p", p)
	d.positive("a", a)
	d.positive("b", b)
	// Completing the square takes out the constant √(ab), which may be huge.
	centre := math.Sqrt(b) / math.Sqrt(a)
	d.write("%v*log(x)-(%v*(x-%v))*((x-%v)/x)/2", p-1, a, centre, centre)
	return d.continuous(anyShape)
}
