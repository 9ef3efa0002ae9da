package weights

import (
	"fmt"
	"slices"

	"github.com/winnow/winnow/cmd/rsbench/internal/input/table"
	"github.com/winnow/winnow/cmd/rsbench/internal/input/textfile"
)

// isAcross reports whether the table is one row of weights side by side.
func (p *parser) isAcross() bool {
	header, body := p.Header, p.Head
	if len(body) > 1 || p.opts.WeightColumn != "" || p.opts.OutcomeColumn != "" {
		return false
	}
	cells := body[0].Filled()
	named := len(header.Filled()) > 1 && slices.ContainsFunc(header.Cells, table.NamesWeights)
	return len(cells) > 1 && table.IsNumber(cells[0]) && !named && !slices.ContainsFunc(cells, table.IsText)
}

// addAcross adds a row of weights. A header as wide as the row has the outcomes.
func (p *parser) addAcross() error {
	header, r := p.Header, p.Head[0]
	n := len(r.Cells)
	for len(r.Cells[n-1]) == 0 {
		n--
	}
	if n == 2 {
		return fmt.Errorf("line %d: %s may be two weights, or an outcome and its weight; put each weight on its own line, or use --weight-column 2", r.Line, textfile.Quote(r.Text))
	}
	names := len(header.Filled())
	if names != n && names > 1 && !p.Spaced() {
		return fmt.Errorf("line %d has %d weights, but line %d names %d outcomes", r.Line, n, header.Line, names)
	}
	for i, cell := range r.Cells[:n] {
		if names == n {
			if err := p.labels.add(header.Cell(i)); err != nil {
				return fmt.Errorf("line %d, column %d: %w", header.Line, i+1, err)
			}
		}
		if err := p.addWeight(cell, r.Line); err != nil {
			return fmt.Errorf("line %d, column %d: %w", r.Line, i+1, err)
		}
	}
	var more table.Row
	p.Next(&more)      // r itself
	if p.Next(&more) { // a long title can fill the head
		return fmt.Errorf("line %d follows a row of weights side by side; check --header", more.Line)
	}
	return p.Err()
}
