// Package loops holds the batch loops that rejection across lanes is built from: choosing rows by a flag, moving
// them, and combining columns. Each folder below it holds the lane functions of one topic.
package loops

import (
	"bytes"
	"unsafe"

	"github.com/winnow/winnow/kernels"
)

// A Cell is a value that fills one lane.
type Cell interface{ float64 | int64 | uint64 }

// words returns the memory of a column as words, for the loops that only move values.
func words[T Cell](column []T) []uint64 { return View[uint64](column) }

//lane:batch Where pack row=i
func where(flag bool, i int64) (rows int64, keep bool) { return i, flag }

//lane:batch WhereNot pack row=i
func whereNot(flag bool, i int64) (rows int64, keep bool) { return i, !flag }

// Pack moves the src[i] with flags[i] to the front of dst, and returns their number. It may overwrite all of
// dst[:len(flags)].
func Pack[T Cell](k kernels.Kernel, dst, src []T, flags []bool) int {
	return packWords(k, words(dst), flags, words(src))
}

//lane:batch packWords pack
func flagged(flag bool, src uint64) (dst uint64, keep bool) { return src, flag }

// PackNot is Pack for the rows whose flag is false.
func PackNot[T Cell](k kernels.Kernel, dst, src []T, flags []bool) int {
	return packOtherWords(k, words(dst), flags, words(src))
}

//lane:batch packOtherWords pack
func unflagged(flag bool, src uint64) (dst uint64, keep bool) { return src, !flag }

// Gather sets dst[i] = src[rows[i]] for every i in rows.
// If the rows ascend, dst may be src.
func Gather[T Cell](k kernels.Kernel, dst, src []T, rows []int64) {
	gatherWords(k, words(dst)[:len(rows)], rows, words(src))
}

//lane:batch gatherWords
func entry(row int64, src []uint64) (dst uint64) { return src[row] }

// Scatter sets dst[rows[i]] = src[i] for every i in rows.
func Scatter[T Cell](dst, src []T, rows []int64) {
	src = src[:len(rows)]
	for i, row := range rows {
		dst[row] = src[i]
	}
}

// Fill sets every dst[i] to value.
func Fill[T Cell](k kernels.Kernel, dst []T, value T) {
	fillWords(k, words(dst), *(*uint64)(unsafe.Pointer(&value)))
}

//lane:batch fillWords same=value
func constant(value uint64) (dst uint64) { return value }

// Any reports whether some flag is true.
func Any(flags []bool) bool { return holds(flags, 1) }

// All reports whether every flag is true.
func All(flags []bool) bool { return !holds(flags, 0) }

func holds(flags []bool, value byte) bool {
	return bytes.IndexByte(unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(flags))), len(flags)), value) >= 0
}
