package normals

import "github.com/winnow/winnow/kernels"

// WeighBeyond is the batch form of its lane function.
func WeighBeyond(_ kernels.Kernel, newSum, newProduct, sum, product, shift, c []float64) {
	for i := range newSum {
		newSum[i], newProduct[i] = weighBeyond(sum[i], product[i], shift[i], c)
	}
}

// WeighBetween is the batch form of its lane function.
func WeighBetween(_ kernels.Kernel, newSum, newProduct, sum, product, shift, c []float64) {
	for i := range newSum {
		newSum[i], newProduct[i] = weighBetween(sum[i], product[i], shift[i], c)
	}
}

// WeighSliver is the batch form of its lane function.
func WeighSliver(_ kernels.Kernel, newSum, newProduct, sum, product, shift, c []float64) {
	for i := range newSum {
		newSum[i], newProduct[i] = weighSliver(sum[i], product[i], shift[i], c)
	}
}

// Settle is the batch form of its lane function.
func Settle(_ kernels.Kernel, log, one []float64, alive []bool, sum, product, depth []float64, limit float64) (over bool) {
	for i := range log {
		var o bool
		log[i], one[i], alive[i], o = settle(sum[i], product[i], depth[i], limit)
		over = over || o
	}
	return over
}

// Try is the batch form of its lane function.
func Try(_ kernels.Kernel, value, own []float64, missed []bool, z, shift []float64, offset, lo, hi float64) {
	for i := range value {
		value[i], own[i], missed[i] = try(z[i], shift[i], offset, lo, hi)
	}
}

// Place is the batch form of its lane function.
func Place(_ kernels.Kernel, x, value []float64, scale, origin, lo, hi float64) {
	for i := range x {
		x[i] = place(value[i], scale, origin, lo, hi)
	}
}

// Eliminate is the batch form of its lane function.
func Eliminate(_ kernels.Kernel, rest, v []float64, weight float64, x []float64) {
	for i := range rest {
		rest[i] = eliminate(v[i], weight, x[i])
	}
}

// EliminateEight is the batch form of its lane function.
func EliminateEight(_ kernels.Kernel, rest, v, weights, x0, x1, x2, x3, x4, x5, x6, x7 []float64) {
	for i := range rest {
		rest[i] = eliminateEight(v[i], weights, x0[i], x1[i], x2[i], x3[i], x4[i], x5[i], x6[i], x7[i])
	}
}
