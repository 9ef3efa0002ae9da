package output

import (
	"encoding/binary"
	"fmt"
	"math"
	"strings"
	"unsafe"

	"golang.org/x/sys/cpu"

	"github.com/winnow/winnow/engine"
)

// appendRaw writes each value's own eight bytes, little-endian.
func appendRaw[T engine.Value](dst []byte, xs []T) []byte {
	start := len(dst)
	dst = append(dst, unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(xs))), 8*len(xs))...)
	if cpu.IsBigEndian {
		for b := dst[start:]; len(b) > 0; b = b[8:] {
			binary.LittleEndian.PutUint64(b, binary.BigEndian.Uint64(b))
		}
	}
	return dst
}

func appendAsFloats[T engine.Value](dst []byte, xs []T) []byte {
	for _, x := range xs {
		dst = binary.LittleEndian.AppendUint64(dst, math.Float64bits(float64(x)))
	}
	return dst
}

// npyHeader returns a version 1.0 header, padded so that the data is aligned to
// 64 bytes.
func npyHeader(integers bool, n uint64, dim int) []byte {
	const magic = "\x93NUMPY\x01\x00"
	dtype, shape := "<f8", fmt.Sprintf("(%d,)", n)
	if integers {
		dtype = "<i8"
	}
	if dim > 1 {
		shape = fmt.Sprintf("(%d, %d)", n, dim)
	}
	dict := fmt.Sprintf("{'descr': '%s', 'fortran_order': False, 'shape': %s, }", dtype, shape)
	dict += strings.Repeat(" ", -(len(magic)+2+len(dict)+1)&63) + "\n"
	return append(binary.LittleEndian.AppendUint16([]byte(magic), uint16(len(dict))), dict...)
}
