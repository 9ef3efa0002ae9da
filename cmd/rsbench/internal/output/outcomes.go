package output

import (
	"encoding/binary"
	"fmt"
	"math"
	"slices"
)

// Outcomes are the things that integer samples stand for.
type Outcomes interface {
	Len() int
	// Label returns outcome i as the user gave it, without allocating.
	Label(i int) string
	// Values returns the outcomes as numbers, or why they are not numbers.
	Values() ([]float64, error)
}

// NewOutcomeEncoder returns an encoder for samples that are indices into
// outcomes. Text and CSV write the labels. F64 and NPY write the values, NPY as
// <i8 if all of them are integers.
func NewOutcomeEncoder(format Format, outcomes Outcomes) (*Encoder[int64], error) {
	e, err := NewEncoder[int64](format, 1)
	if err != nil {
		return nil, err
	}
	e.labelled = true
	switch e.format {
	case Text:
		e.maxRow, e.append = labelRows(outcomes, func(dst []byte, s string) []byte { return append(dst, s...) })
	case CSV:
		e.maxRow, e.append = labelRows(outcomes, appendCell)
	default:
		values, err := outcomes.Values()
		if err != nil {
			return nil, fmt.Errorf("the %s format holds only numbers, but %w; use text or csv", e.format, err)
		}
		e.integers = e.format == NPY && !slices.ContainsFunc(values, func(v float64) bool {
			return v != math.Trunc(v) || math.Abs(v) >= 1<<63
		})
		e.append = valueRows(values, e.integers)
	}
	return e, nil
}

func labelRows(outcomes Outcomes, appendLabel func([]byte, string) []byte) (maxRow int, _ func([]byte, []int64) []byte) {
	var scratch []byte
	for i := range outcomes.Len() {
		scratch = appendLabel(scratch[:0], outcomes.Label(i))
		maxRow = max(maxRow, len(scratch))
	}
	return maxRow + 1, func(dst []byte, xs []int64) []byte {
		for _, x := range xs {
			dst = append(appendLabel(dst, outcomes.Label(int(x))), '\n')
		}
		return dst
	}
}

func valueRows(values []float64, integers bool) func([]byte, []int64) []byte {
	return func(dst []byte, xs []int64) []byte {
		for _, x := range xs {
			word := math.Float64bits(values[x])
			if integers {
				word = uint64(int64(values[x]))
			}
			dst = binary.LittleEndian.AppendUint64(dst, word)
		}
		return dst
	}
}
