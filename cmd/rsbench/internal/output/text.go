package output

import (
	"math"
	"strconv"

	"github.com/winnow/winnow/engine"
)

// maxNumberBytes is the length of -2.2250738585072014e-308.
const maxNumberBytes = 24

// rows returns the Append of a text format.
func rows[T engine.Value](dim int, separator byte) func([]byte, []T) []byte {
	return func(dst []byte, xs []T) []byte {
		column := 0
		for _, x := range xs {
			if isInteger[T]() {
				dst = strconv.AppendInt(dst, int64(x), 10)
			} else {
				dst = appendFloat(dst, float64(x))
			}
			if column++; column < dim {
				dst = append(dst, separator)
			} else {
				dst, column = append(dst, '\n'), 0
			}
		}
		return dst
	}
}

// appendFloat writes the fewest digits that read back as x. The 'g' format
// would turn to exponents at a million already.
func appendFloat(dst []byte, x float64) []byte {
	if a := math.Abs(x); a == 0 || a >= 1e-4 && a < 1e16 {
		return strconv.AppendFloat(dst, x, 'f', -1, 64)
	}
	return strconv.AppendFloat(dst, x, 'e', -1, 64)
}
