package kernels

import "math"

// Add sets dst[i] = a[i] + b[i].
func (k Kernel) Add(dst, a, b []float64) {
	l := k.loops()
	for i := l.binary(l.add, dst, a, b); i < len(dst); i++ {
		dst[i] = a[i] + b[i]
	}
}

// Sub sets dst[i] = a[i] - b[i].
func (k Kernel) Sub(dst, a, b []float64) {
	l := k.loops()
	for i := l.binary(l.sub, dst, a, b); i < len(dst); i++ {
		dst[i] = a[i] - b[i]
	}
}

// Mul sets dst[i] = a[i] * b[i].
func (k Kernel) Mul(dst, a, b []float64) {
	l := k.loops()
	for i := l.binary(l.mul, dst, a, b); i < len(dst); i++ {
		dst[i] = a[i] * b[i]
	}
}

// Div sets dst[i] = a[i] / b[i].
func (k Kernel) Div(dst, a, b []float64) {
	l := k.loops()
	for i := l.binary(l.div, dst, a, b); i < len(dst); i++ {
		dst[i] = a[i] / b[i]
	}
}

// Min sets dst[i] = min(a[i], b[i]).
func (k Kernel) Min(dst, a, b []float64) {
	l := k.loops()
	for i := l.binary(l.min, dst, a, b); i < len(dst); i++ {
		dst[i] = min(a[i], b[i])
	}
}

// Max sets dst[i] = max(a[i], b[i]).
func (k Kernel) Max(dst, a, b []float64) {
	l := k.loops()
	for i := l.binary(l.max, dst, a, b); i < len(dst); i++ {
		dst[i] = max(a[i], b[i])
	}
}

// Abs sets dst[i] = math.Abs(x[i]).
func (k Kernel) Abs(dst, x []float64) {
	l := k.loops()
	for i := l.unary(l.abs, dst, x); i < len(dst); i++ {
		dst[i] = math.Abs(x[i])
	}
}

// Sqrt sets dst[i] = math.Sqrt(x[i]).
func (k Kernel) Sqrt(dst, x []float64) {
	l := k.loops()
	for i := l.unary(l.sqrt, dst, x); i < len(dst); i++ {
		dst[i] = math.Sqrt(x[i])
	}
}

// Floor sets dst[i] = math.Floor(x[i]).
func (k Kernel) Floor(dst, x []float64) {
	l := k.loops()
	for i := l.unary(l.floor, dst, x); i < len(dst); i++ {
		dst[i] = math.Floor(x[i])
	}
}

// Exp sets dst[i] = Exp(x[i]).
func (k Kernel) Exp(dst, x []float64) {
	l := k.loops()
	for i := l.unary(l.exp, dst, x); i < len(dst); i++ {
		dst[i] = Exp(x[i])
	}
}

// Log sets dst[i] = Log(x[i]).
func (k Kernel) Log(dst, x []float64) { k.loops().partial(k.loops().log, Log, dst, x) }

// Sin sets dst[i] = Sin(x[i]).
func (k Kernel) Sin(dst, x []float64) { k.loops().partial(k.loops().sin, Sin, dst, x) }

// Cos sets dst[i] = Cos(x[i]).
func (k Kernel) Cos(dst, x []float64) { k.loops().partial(k.loops().cos, Cos, dst, x) }

// Tan sets dst[i] = Tan(x[i]).
func (k Kernel) Tan(dst, x []float64) { k.loops().partial(k.loops().tan, Tan, dst, x) }

// Affine sets dst[i] = math.FMA(x[i], scale, shift).
func (k Kernel) Affine(dst, x []float64, scale, shift float64) {
	l, i := k.loops(), 0
	need(x, len(dst))
	for n := l.vectors(len(dst)); n > 0; n = l.vectors(len(dst) - i) {
		l.affine(dst[i:i+n], x[i:], scale, shift)
		i += n
	}
	for ; i < len(dst); i++ {
		dst[i] = math.FMA(x[i], scale, shift)
	}
}

// binary runs f over the whole vectors of dst and returns the index of the rest.
func (l *loops) binary(f func(dst, a, b []float64), dst, a, b []float64) (i int) {
	need(a, len(dst))
	need(b, len(dst))
	for n := l.vectors(len(dst)); n > 0; n = l.vectors(len(dst) - i) {
		f(dst[i:i+n], a[i:], b[i:])
		i += n
	}
	return i
}

// unary is binary for one input.
func (l *loops) unary(f func(dst, x []float64), dst, x []float64) (i int) {
	need(x, len(dst))
	for n := l.vectors(len(dst)); n > 0; n = l.vectors(len(dst) - i) {
		f(dst[i:i+n], x[i:])
		i += n
	}
	return i
}

// partial runs f where it can, and its definition on the vectors that it refuses and on the rest.
func (l *loops) partial(f func(dst, x []float64) int, definition func(float64) float64, dst, x []float64) {
	need(x, len(dst))
	for i := 0; i < len(dst); {
		stop := len(dst)
		if n := l.vectors(len(dst) - i); n > 0 {
			i += f(dst[i:i+n], x[i:])
			stop = min(i+l.width, stop)
		}
		for ; i < stop; i++ {
			dst[i] = definition(x[i])
		}
	}
}

// need is the bounds check that assembly lacks.
func need[T float64 | uint64](s []T, n int) {
	if len(s) < n {
		panic("kernels: slice too short")
	}
}
