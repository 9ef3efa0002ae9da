package output

import (
	"fmt"
	"strconv"

	"github.com/winnow/winnow/engine"
)

// An Encoder turns samples into bytes. It is immutable, so blocks can be
// encoded by many goroutines and joined in order.
type Encoder[T engine.Value] struct {
	format   Format
	dim      int
	maxRow   int
	labelled bool
	names    []string // of the columns, if not the usual ones
	integers bool     // whether npy holds <i8
	append   func(dst []byte, xs []T) []byte
}

// NewEncoder returns an encoder for samples of dim coordinates.
func NewEncoder[T engine.Value](format Format, dim int) (*Encoder[T], error) {
	format, err := ParseFormat(string(format))
	if err != nil {
		return nil, err
	}
	if dim < 1 {
		return nil, fmt.Errorf("a sample needs at least 1 coordinate, not %d", dim)
	}
	e := &Encoder[T]{format: format, dim: dim, maxRow: 8 * dim, integers: isInteger[T]()}
	switch {
	case format == Text:
		e.maxRow, e.append = (maxNumberBytes+1)*dim, rows[T](dim, ' ')
	case format == CSV:
		e.maxRow, e.append = (maxNumberBytes+1)*dim, rows[T](dim, ',')
	case format == F64 && e.integers:
		e.append = appendAsFloats[T]
	default:
		e.append = appendRaw[T]
	}
	return e, nil
}

// Named returns the encoder with these names, one for each coordinate, in its CSV header. Nil keeps the usual ones.
func (e Encoder[T]) Named(names []string) *Encoder[T] {
	e.names = names
	return &e
}

func isInteger[T engine.Value]() bool { return T(1)/2 == 0 }

// Header returns the bytes that precede n samples: the column names for CSV,
// the type and shape for NPY, and nothing otherwise. CSV parts that will be
// joined leave it out after the first; an NPY file always needs its own.
func (e *Encoder[T]) Header(n uint64) []byte {
	switch {
	case e.format == NPY:
		return npyHeader(e.integers, n, e.dim)
	case e.format != CSV:
		return nil
	case e.labelled:
		return []byte("outcome\n")
	case e.names != nil:
		return csvHeader(e.names)
	case e.dim == 1:
		return []byte("x\n")
	}
	var names []byte
	for i := range e.dim {
		names = append(names, "x"+strconv.Itoa(i+1)+","...)
	}
	names[len(names)-1] = '\n'
	return names
}

// Check reports a sample that the format cannot hold exactly: in F64, an
// integer that is no float64. Call it on each block before Append. It returns
// at once for every other encoder.
func (e *Encoder[T]) Check(xs []T) error {
	if e.format != F64 || e.labelled || !isInteger[T]() {
		return nil
	}
	for _, x := range xs {
		if f := float64(x); f >= 1<<63 || T(f) != x {
			return fmt.Errorf("the sample %d would be rounded in the f64 format; use npy, csv or text", int64(x))
		}
	}
	return nil
}

// Append encodes xs, which holds whole samples row by row, at the end of dst.
// It does not allocate if dst has room for MaxRowBytes for each sample.
func (e *Encoder[T]) Append(dst []byte, xs []T) []byte { return e.append(dst, xs) }

// MaxRowBytes bounds the bytes that Append writes for one sample.
func (e *Encoder[T]) MaxRowBytes() int { return e.maxRow }
