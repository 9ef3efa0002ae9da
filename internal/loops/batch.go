package loops

import "github.com/winnow/winnow/kernels"

// Where is the batch form of where.
func Where(_ kernels.Kernel, rows []int64, flag []bool) (n int) {
	for i := range flag {
		var keep bool
		if rows[n], keep = where(flag[i], int64(i)); keep {
			n++
		}
	}
	return n
}

// WhereNot is the batch form of whereNot.
func WhereNot(_ kernels.Kernel, rows []int64, flag []bool) (n int) {
	for i := range flag {
		var keep bool
		if rows[n], keep = whereNot(flag[i], int64(i)); keep {
			n++
		}
	}
	return n
}

func packWords(_ kernels.Kernel, dst []uint64, flag []bool, src []uint64) (n int) {
	for i := range flag {
		var keep bool
		if dst[n], keep = flagged(flag[i], src[i]); keep {
			n++
		}
	}
	return n
}

func packOtherWords(_ kernels.Kernel, dst []uint64, flag []bool, src []uint64) (n int) {
	for i := range flag {
		var keep bool
		if dst[n], keep = unflagged(flag[i], src[i]); keep {
			n++
		}
	}
	return n
}

// fillWords is a batch form.
func fillWords(_ kernels.Kernel, dst []uint64, v uint64) {
	for i := range dst {
		dst[i] = constant(v)
	}
}

// Ints is a batch form.
func Ints(_ kernels.Kernel, dst []int64, x []float64) {
	for i := range dst {
		dst[i] = toInt(x[i])
	}
}

// Floats is a batch form.
func Floats(_ kernels.Kernel, dst []float64, x []int64) {
	for i := range dst {
		dst[i] = toFloat(x[i])
	}
}

// addColumn is a batch form.
func addColumn(_ kernels.Kernel, dst, sum []float64, a float64, x []float64) {
	for i := range dst {
		dst[i] = addOne(sum[i], a, x[i])
	}
}

// addColumns is a batch form.
func addColumns(_ kernels.Kernel, dst, sum, a, x0, x1, x2, x3, x4, x5, x6, x7 []float64) {
	for i := range dst {
		dst[i] = addEight(sum[i], a, x0[i], x1[i], x2[i], x3[i], x4[i], x5[i], x6[i], x7[i])
	}
}
