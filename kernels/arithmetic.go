package kernels

import "math"

// Add sets dst[i] = a[i] + b[i].
func (k Kernel) Add(dst, a, b []float64) {
	if l := k.set(); l.width > 0 {
		dst, a, b = l.binary(l.add, dst, a, b)
	}
	addRows(k, dst, a, b)
}

//lane:batch addRows
func add(a, b float64) float64 { return a + b }

// Sub sets dst[i] = a[i] - b[i].
func (k Kernel) Sub(dst, a, b []float64) {
	if l := k.set(); l.width > 0 {
		dst, a, b = l.binary(l.sub, dst, a, b)
	}
	subRows(k, dst, a, b)
}

//lane:batch subRows
func sub(a, b float64) float64 { return a - b }

// Mul sets dst[i] = a[i] * b[i].
func (k Kernel) Mul(dst, a, b []float64) {
	if l := k.set(); l.width > 0 {
		dst, a, b = l.binary(l.mul, dst, a, b)
	}
	mulRows(k, dst, a, b)
}

//lane:batch mulRows
func mul(a, b float64) float64 { return a * b }

// Div sets dst[i] = a[i] / b[i].
func (k Kernel) Div(dst, a, b []float64) {
	if l := k.set(); l.width > 0 {
		dst, a, b = l.binary(l.div, dst, a, b)
	}
	divRows(k, dst, a, b)
}

//lane:batch divRows
func div(a, b float64) float64 { return a / b }

// Min sets dst[i] = min(a[i], b[i]).
func (k Kernel) Min(dst, a, b []float64) {
	if l := k.set(); l.width > 0 {
		dst, a, b = l.binary(l.min, dst, a, b)
	}
	minRows(k, dst, a, b)
}

//lane:batch minRows
func least(a, b float64) float64 { return min(a, b) }

// Max sets dst[i] = max(a[i], b[i]).
func (k Kernel) Max(dst, a, b []float64) {
	if l := k.set(); l.width > 0 {
		dst, a, b = l.binary(l.max, dst, a, b)
	}
	maxRows(k, dst, a, b)
}

//lane:batch maxRows
func greatest(a, b float64) float64 { return max(a, b) }

// Abs sets dst[i] = math.Abs(x[i]).
func (k Kernel) Abs(dst, x []float64) {
	if l := k.set(); l.width > 0 {
		dst, x = l.unary(l.abs, dst, x)
	}
	absRows(k, dst, x)
}

//lane:batch absRows
func abs(x float64) float64 { return math.Abs(x) }

// Sqrt sets dst[i] = math.Sqrt(x[i]).
func (k Kernel) Sqrt(dst, x []float64) {
	if l := k.set(); l.width > 0 {
		dst, x = l.unary(l.sqrt, dst, x)
	}
	sqrtRows(k, dst, x)
}

//lane:batch sqrtRows
func sqrt(x float64) float64 { return math.Sqrt(x) }

// Floor sets dst[i] = math.Floor(x[i]).
func (k Kernel) Floor(dst, x []float64) {
	if l := k.set(); l.width > 0 {
		dst, x = l.unary(l.floor, dst, x)
	}
	floorRows(k, dst, x)
}

//lane:batch floorRows
func floor(x float64) float64 { return math.Floor(x) }

// Exp sets dst[i] = Exp(x[i]).
func (k Kernel) Exp(dst, x []float64) {
	if l := k.set(); l.width > 0 {
		dst, x = l.unary(l.exp, dst, x)
	}
	expRows(k, dst, x)
}

// Log sets dst[i] = Log(x[i]).
func (k Kernel) Log(dst, x []float64) {
	if l := k.set(); l.width > 0 {
		dst, x = l.partial(l.log, Log, dst, x)
	}
	logRows(k, dst, x)
}

// Sin sets dst[i] = Sin(x[i]).
func (k Kernel) Sin(dst, x []float64) {
	if l := k.set(); l.width > 0 {
		dst, x = l.partial(l.sin, Sin, dst, x)
	}
	sinRows(k, dst, x)
}

// Cos sets dst[i] = Cos(x[i]).
func (k Kernel) Cos(dst, x []float64) {
	if l := k.set(); l.width > 0 {
		dst, x = l.partial(l.cos, Cos, dst, x)
	}
	cosRows(k, dst, x)
}

// Tan sets dst[i] = Tan(x[i]).
func (k Kernel) Tan(dst, x []float64) {
	if l := k.set(); l.width > 0 {
		dst, x = l.partial(l.tan, Tan, dst, x)
	}
	tanRows(k, dst, x)
}

// Affine sets dst[i] = math.FMA(x[i], scale, shift).
func (k Kernel) Affine(dst, x []float64, scale, shift float64) {
	need(x, len(dst))
	l, i := k.set(), 0
	for n := l.vectors(len(dst)); n > 0; n = l.vectors(len(dst) - i) {
		l.affine(dst[i:i+n], x[i:], scale, shift)
		i += n
	}
	affineRows(k, dst[i:], x[i:], scale, shift)
}

//lane:batch affineRows same=scale,shift
func affine(x, scale, shift float64) float64 { return math.FMA(x, scale, shift) }
