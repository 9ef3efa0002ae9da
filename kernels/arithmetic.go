package kernels

import "math"

// Add sets dst[i] = a[i] + b[i].
func (k Kernel) Add(dst, a, b []float64) { addRows(k, dst, a, b) }

//lane:batch addRows
func add(a, b float64) float64 { return a + b }

// Sub sets dst[i] = a[i] - b[i].
func (k Kernel) Sub(dst, a, b []float64) { subRows(k, dst, a, b) }

//lane:batch subRows
func sub(a, b float64) float64 { return a - b }

// Mul sets dst[i] = a[i] * b[i].
func (k Kernel) Mul(dst, a, b []float64) { mulRows(k, dst, a, b) }

//lane:batch mulRows
func mul(a, b float64) float64 { return a * b }

// Div sets dst[i] = a[i] / b[i].
func (k Kernel) Div(dst, a, b []float64) { divRows(k, dst, a, b) }

//lane:batch divRows
func div(a, b float64) float64 { return a / b }

// Min sets dst[i] = min(a[i], b[i]).
func (k Kernel) Min(dst, a, b []float64) { minRows(k, dst, a, b) }

//lane:batch minRows
func least(a, b float64) float64 { return min(a, b) }

// Max sets dst[i] = max(a[i], b[i]).
func (k Kernel) Max(dst, a, b []float64) { maxRows(k, dst, a, b) }

//lane:batch maxRows
func greatest(a, b float64) float64 { return max(a, b) }

// Abs sets dst[i] = math.Abs(x[i]).
func (k Kernel) Abs(dst, x []float64) { absRows(k, dst, x) }

//lane:batch absRows
func abs(x float64) float64 { return math.Abs(x) }

// Sqrt sets dst[i] = math.Sqrt(x[i]).
func (k Kernel) Sqrt(dst, x []float64) { sqrtRows(k, dst, x) }

//lane:batch sqrtRows
func sqrt(x float64) float64 { return math.Sqrt(x) }

// Floor sets dst[i] = math.Floor(x[i]).
func (k Kernel) Floor(dst, x []float64) { floorRows(k, dst, x) }

//lane:batch floorRows
func floor(x float64) float64 { return math.Floor(x) }

// Exp sets dst[i] = Exp(x[i]).
func (k Kernel) Exp(dst, x []float64) { expRows(k, dst, x) }

// Log sets dst[i] = Log(x[i]).
func (k Kernel) Log(dst, x []float64) { logRows(k, dst, x) }

// Sin sets dst[i] = Sin(x[i]).
func (k Kernel) Sin(dst, x []float64) { sinRows(k, dst, x) }

// Cos sets dst[i] = Cos(x[i]).
func (k Kernel) Cos(dst, x []float64) { cosRows(k, dst, x) }

// Tan sets dst[i] = Tan(x[i]).
func (k Kernel) Tan(dst, x []float64) { tanRows(k, dst, x) }

// Affine sets dst[i] = math.FMA(x[i], scale, shift).
func (k Kernel) Affine(dst, x []float64, scale, shift float64) { affineRows(k, dst, x, scale, shift) }

//lane:batch affineRows same=scale,shift
func affine(x, scale, shift float64) float64 { return math.FMA(x, scale, shift) }
