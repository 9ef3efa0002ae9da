package table

import (
	"bytes"
	"errors"
	"fmt"

	"github.com/winnow/winnow/cmd/rsbench/internal/input/textfile"
)

var errMissing = errors.New("is missing")

// A shape is what every row of a table of numbers must look like. A value too
// many or too few would otherwise shift the others unnoticed.
type shape struct {
	least int   // cells
	empty []int // columns
	noted bool
}

func (t *Reader) shape() (s shape) {
	used := make([]bool, t.width)
	for _, k := range t.Columns() {
		used[k] = true
		// Under a header, commas keep the cells in their places.
		if (t.delimiter == spaces || t.Header.Line == 0) && 2*count(t.Head, func(r Row) bool { return isValue(r.Cell(k)) }) >= len(t.Head) {
			s.least = k + 1
		}
	}
	for k, isUsed := range used {
		if !isUsed {
			s.empty = append(s.empty, k)
		}
	}
	return s
}

func (s *shape) check(t *Reader, r Row) error {
	if len(r.Cells) < s.least {
		return fmt.Errorf("column %s is missing in %s", t.Name(len(r.Cells)), textfile.Quote(r.Text))
	}
	for _, k := range s.empty {
		if isValue(r.Cell(k)) {
			return ErrExtra(r, r.Cell(k))
		}
	}
	if len(r.Cells) <= t.width {
		return nil
	}
	extra := Row{Cells: r.Cells[t.width:]}.first()
	switch {
	case len(extra) == 0, startsWithMarker(extra), IsText(r.Cell(t.width-1)) && t.delimiter == spaces:
	case !IsText(extra) || bytes.ContainsAny(extra, "0123456789"):
		return ErrExtra(r, extra)
	case !s.noted:
		s.noted = true
		t.Notef("line %d: %s is left out, like any other text beyond the last column", r.Line, textfile.Quote(extra))
	}
	return nil
}

// ErrExtra returns the error for a cell of r that is in no column.
func ErrExtra(r Row, cell []byte) error {
	return fmt.Errorf("%s has an extra value, %s; quote a value that contains the delimiter, or check --delimiter", textfile.Quote(r.Text), textfile.Quote(cell))
}
