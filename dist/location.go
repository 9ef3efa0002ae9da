package dist

import (
	"math"

	"github.com/winnow/winnow/engine"
	"github.com/winnow/winnow/kernels"
)

// The distributions of this file are shifted and scaled: z stands for (x-location)/scale.

func located(name string, location, scale float64, options []Option) *named {
	d := begin(name, []float64{location, scale}, -inf, inf, options)
	d.finite("the location", location)
	d.positive("the scale", scale)
	return d
}

// Uniform is flat on [lo, hi], for lo < hi.
func Uniform(lo, hi float64, options ...Option) (*Continuous, error) {
	d := begin("uniform", []float64{lo, hi}, lo, hi, options)
	d.require(lo < hi && isFinite(hi-lo), "the ends must be in order, and a finite distance apart")
	d.write("0")
	d.truncated = false // it is uniform still
	return d.invertible(logConcave(float64(d.lo/2)+float64(d.hi/2), (d.hi-d.lo)/4), kernels.Log(d.hi-d.lo), func(b *engine.Block, us []float64) {
		b.Kernel.Affine(us, us, d.hi-d.lo, d.lo)
	})
}

// Normal has the density exp(-z²/2), for z = (x-mean)/sd.
func Normal(mean, sd float64, options ...Option) (*Continuous, error) {
	d := located("normal", mean, sd, options)
	d.write("-((x-%v)/%v)^2/2", mean, sd)
	return d.invertible(logConcave(mean, sd), kernels.Log(sd)+float64(kernels.Log(2*math.Pi)/2), nil)
}

// Cauchy has the density 1/(1+z²), for z = (x-location)/scale.
func Cauchy(location, scale float64, options ...Option) (*Continuous, error) {
	d := located("cauchy", location, scale, options)
	d.write("-log(1+((x-%v)/%v)^2)", location, scale)
	return d.invertible(shape{mode: location, scale: scale}, kernels.Log(scale)+kernels.Log(math.Pi), func(b *engine.Block, us []float64) {
		b.Kernel.Affine(us, us, math.Pi, -math.Pi/2)
		b.Kernel.Tan(us, us)
		if location != 0 || scale != 1 {
			b.Kernel.Affine(us, us, scale, location)
		}
	})
}

// Laplace has the density exp(-|z|), for z = (x-location)/scale.
func Laplace(location, scale float64, options ...Option) (*Continuous, error) {
	d := located("laplace", location, scale, options)
	d.write("-abs((x-%v)/%v)", location, scale)
	return d.invertible(logConcave(location, scale), kernels.Log(scale)+math.Ln2, func(b *engine.Block, us []float64) {
		// It is the difference of two exponentials.
		vs := b.Borrow(len(us))
		defer b.Return(vs)
		b.Kernel.Uniforms(b.Rand.Lanes(), vs)
		b.Kernel.Div(us, us, vs)
		b.Kernel.Log(us, us)
		b.Kernel.Affine(us, us, scale, location)
	})
}

// Logistic has the density exp(-z)/(1+exp(-z))², for z = (x-location)/scale.
func Logistic(location, scale float64, options ...Option) (*Continuous, error) {
	d := located("logistic", location, scale, options)
	d.write("-abs((x-%v)/%v)-2*log(1+exp(-abs((x-%v)/%v)))", location, scale, location, scale)
	return d.continuous(logConcave(location, 2*scale))
}

// Gumbel has the density exp(-z-exp(-z)), for z = (x-location)/scale.
func Gumbel(location, scale float64, options ...Option) (*Continuous, error) {
	d := located("gumbel", location, scale, options)
	d.write("-(x-%v)/%v-exp(-(x-%v)/%v)", location, scale, location, scale)
	return d.continuous(logConcave(location, scale))
}

// Student has the density (1+z²/df)^(-(df+1)/2), for z = (x-location)/scale and df > 0 degrees of freedom.
func Student(df, location, scale float64, options ...Option) (*Continuous, error) {
	d := begin("student", []float64{df, location, scale}, -inf, inf, options)
	d.positive("the degrees of freedom", df)
	d.finite("the location", location)
	d.positive("the scale", scale)
	d.write("-%v*log1p(((x-%v)/%v)^2/%v)", (df+1)/2, location, scale, df)
	return d.continuous(anyShape)
}

// Semicircle has the density √(radius²-x²).
func Semicircle(radius float64, options ...Option) (*Continuous, error) {
	d := begin("semicircle", []float64{radius}, -radius, radius, options)
	d.positive("the radius", radius)
	d.write("log((%v-x)/%v*((%v+x)/%v))/2", radius, radius, radius, radius)
	return d.continuous(logConcave(0, radius/2))
}

// VonMises has the density exp(kappa·cos(x-mean)) within π of the mean, for kappa ≥ 0.
func VonMises(mean, kappa float64, options ...Option) (*Continuous, error) {
	d := begin("vonmises", []float64{mean, kappa}, mean-math.Pi, mean+math.Pi, options)
	d.finite("the mean", mean)
	d.require(kappa >= 0 && isFinite(kappa), "kappa must be finite and not negative")
	d.write("-2*(%v*sin((x-%v)/2)^2)", kappa, mean) // cos would round to 1 where a large kappa has its mass
	return d.continuous(anyShape)
}
