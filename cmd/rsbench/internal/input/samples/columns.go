package samples

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/winnow/winnow/cmd/rsbench/internal/input/matrix"
	"github.com/winnow/winnow/cmd/rsbench/internal/input/table"
)

// readColumns reads a text table with a sample in each row. It takes the columns by name if the header has all the
// coordinates, and else in order.
func readColumns(r io.Reader, opts Options) ([]float64, error) {
	m, err := matrix.Read(r, table.Options{Encoding: opts.Encoding, Decimal: opts.Decimal}, MaxValues)
	if err != nil {
		return nil, err
	}
	for _, note := range m.Notes {
		if opts.Note != nil {
			opts.Note(note)
		}
	}
	var columns []int
	inOrder := m.Cols == len(opts.Names)
	for j, name := range opts.Names {
		if at := slices.Index(m.Names, name); at >= 0 && !slices.Contains(m.Names[at+1:], name) {
			columns, inOrder = append(columns, at), inOrder && at == j
		}
	}
	if inOrder {
		return m.Values, nil
	}
	if len(columns) < len(opts.Names) {
		return nil, fmt.Errorf("the table has %d columns: give it a header with the names %.80s, or just those columns in that order", m.Cols, strings.Join(opts.Names, ", "))
	}
	xs := make([]float64, 0, m.Rows*len(columns))
	for row := range slices.Chunk(m.Values, m.Cols) {
		for _, at := range columns {
			xs = append(xs, row[at])
		}
	}
	return xs, nil
}
