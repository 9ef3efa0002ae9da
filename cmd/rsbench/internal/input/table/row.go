package table

import (
	"bytes"
	"slices"
	"unicode"

	"github.com/winnow/winnow/cmd/rsbench/internal/input/number"
)

// A Row is a line that is neither blank nor a remark.
type Row struct {
	Line  int // from 1; 0 in the header of a table that has none
	Text  []byte
	Cells [][]byte

	remark *Row // the last remark with words in it since the row before
}

// Cell returns cell i, which is empty if the row has none.
func (r Row) Cell(i int) []byte {
	if i < 0 || i >= len(r.Cells) {
		return nil
	}
	return r.Cells[i]
}

// Filled returns the cells that are not empty.
func (r Row) Filled() [][]byte {
	return slices.DeleteFunc(slices.Clone(r.Cells), func(cell []byte) bool { return len(cell) == 0 })
}

// first returns the first cell that is not empty.
func (r Row) first() []byte {
	return r.Cell(slices.IndexFunc(r.Cells, func(cell []byte) bool { return len(cell) > 0 }))
}

func (r Row) hasNumber() bool { return slices.ContainsFunc(r.Cells, IsNumber) }

// isWords reports whether r has at least width values, all of them text.
func (r Row) isWords(width int) bool {
	cells := r.Filled()
	return len(cells) >= width && !slices.ContainsFunc(cells, func(cell []byte) bool { return !IsText(cell) })
}

// IsNumber reports whether cell is a number or a fraction, with any decimal mark.
func IsNumber(cell []byte) bool {
	_, isFraction := number.Fraction(cell)
	return isFraction || number.Is(cell, number.Unknown)
}

// IsText reports whether cell is neither a number nor a failed attempt at one.
func IsText(cell []byte) bool { return !IsNumber(cell) && !number.Resembles(cell) }

// All reports whether a column passes a test in every row.
func All(rows []Row, column int, is func([]byte) bool) bool {
	return !slices.ContainsFunc(rows, func(r Row) bool { return !is(r.Cell(column)) })
}

// usualWidth returns the commonest number of cells, the greater of equals.
func usualWidth(rows []Row, cells func(Row) [][]byte) int {
	counts, best := map[int]int{}, 0
	for _, r := range rows {
		n := len(cells(r))
		if counts[n]++; counts[n] > counts[best] || counts[n] == counts[best] && n > best {
			best = n
		}
	}
	return best
}

func allCells(r Row) [][]byte { return r.Cells }

func count[T any](list []T, is func(T) bool) (n int) {
	for _, v := range list {
		if is(v) {
			n++
		}
	}
	return n
}

func wordCount(cell []byte) int { return len(bytes.FieldsFunc(cell, unicode.IsSpace)) }

func hasLetter(text []byte) bool { return bytes.ContainsFunc(text, unicode.IsLetter) }
