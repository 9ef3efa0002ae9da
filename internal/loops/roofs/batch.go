package roofs

import "github.com/winnow/winnow/kernels"

// Place is place for each row.
func Place(k kernels.Kernel, y, deeper, u, depth []float64, at []int64, table []float64) {
	for i := range y {
		y[i], deeper[i] = place(u[i], depth[i], at[i], table)
	}
}

// Locate is locate for each row.
func Locate(k kernels.Kernel, at []int64, open []bool, piece []int64, u, table []float64, stride int64) {
	for i := range at {
		at[i], open[i] = locate(piece[i], u[i], table, stride)
	}
}

// Decide is decide for each row.
func Decide(k kernels.Kernel, rejected, odd []bool, u, h, depth []float64, at []int64, table []float64) {
	for i := range rejected {
		rejected[i], odd[i] = decide(u[i], h[i], depth[i], at[i], table)
	}
}
