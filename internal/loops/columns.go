package loops

import (
	"math"

	"github.com/winnow/winnow/internal/lane"
	"github.com/winnow/winnow/kernels"
)

//lane:batch Ints
func toInt(x float64) (dst int64) { return lane.Int(x) }

//lane:batch Floats
func toFloat(n int64) (dst float64) { return float64(n) }

// Axpy sets dst[i] = math.FMA(a, x[i], dst[i]).
func Axpy(k kernels.Kernel, dst []float64, a float64, x []float64) { addColumn(k, dst, dst, a, x) }

//lane:batch addColumn same=a
func addOne(sum, a, x float64) (dst float64) { return math.FMA(a, x, sum) }

//lane:batch addColumns
func addEight(sum float64, a []float64, x0, x1, x2, x3, x4, x5, x6, x7 float64) (dst float64) {
	for j, x := range [...]float64{x0, x1, x2, x3, x4, x5, x6, x7} {
		sum = math.FMA(a[j], x, sum)
	}
	return sum
}

// Combine adds a weighted sum of columns to dst. It equals Axpy(k, dst, weights[j], columns[j*stride:]) for each j in turn.
func Combine(k kernels.Kernel, dst, weights, columns []float64, stride int) {
	j := 0
	for ; j+8 <= len(weights); j += 8 {
		c := columns[j*stride:]
		addColumns(k, dst, dst, weights[j:], c, c[stride:], c[2*stride:], c[3*stride:], c[4*stride:], c[5*stride:], c[6*stride:], c[7*stride:])
	}
	for ; j < len(weights); j++ {
		Axpy(k, dst, weights[j], columns[j*stride:])
	}
}

// Interleave turns dim columns into len(dst)/dim rows: dst[i*dim+j] = columns[j*stride+i].
func Interleave[T Cell](dst, columns []T, stride, dim int) {
	n, j := len(dst)/dim, 0
	for ; j+2 <= dim; j += 2 {
		left, right := columns[j*stride:][:n], columns[(j+1)*stride:][:n]
		for i, x := range left {
			pair := dst[i*dim+j:][:2]
			pair[0], pair[1] = x, right[i]
		}
	}
	if j < dim {
		for i, x := range columns[j*stride:][:n] {
			dst[i*dim+j] = x
		}
	}
}
