package weights

import (
	"fmt"
	"slices"

	"github.com/winnow/winnow/cmd/rsbench/internal/input/textfile"
)

// isAcross reports whether the table is one row of weights side by side.
func (p *parser) isAcross(header row, body []row) bool {
	if len(body) > 1 || p.weightColumn != "" || p.outcomeColumn != "" {
		return false
	}
	cells := body[0].filled()
	named := len(header.filled()) > 1 && slices.ContainsFunc(header.cells, namesWeights)
	return len(cells) > 1 && isNumber(cells[0]) && !named && !slices.ContainsFunc(cells, isText)
}

// addAcross adds a row of weights. A header as wide as the row has the outcomes.
func (p *parser) addAcross(header, r row) error {
	n := len(r.cells)
	for len(r.cells[n-1]) == 0 {
		n--
	}
	if n == 2 {
		return fmt.Errorf("line %d: %s may be two weights, or an outcome and its weight; put each weight on its own line, or use --weight-column 2", r.line, textfile.Quote(r.text))
	}
	names := len(header.filled())
	if names != n && names > 1 && p.delimiter != spaces {
		return fmt.Errorf("line %d has %d weights, but line %d names %d outcomes", r.line, n, header.line, names)
	}
	for i, cell := range r.cells[:n] {
		if names == n {
			if err := p.addLabel(header.cell(i)); err != nil {
				return fmt.Errorf("line %d, column %d: %w", header.line, i+1, err)
			}
		}
		if err := p.addWeight(cell, r.line); err != nil {
			return fmt.Errorf("line %d, column %d: %w", r.line, i+1, err)
		}
	}
	if more := (row{}); p.next(&more) { // a long title can fill the head
		return fmt.Errorf("line %d follows a row of weights side by side; check --header", more.line)
	}
	return p.lines.Err()
}
