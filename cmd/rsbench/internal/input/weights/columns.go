package weights

import (
	"fmt"
	"slices"
	"strings"

	"github.com/winnow/winnow/cmd/rsbench/internal/input/table"
	"github.com/winnow/winnow/cmd/rsbench/internal/input/textfile"
)

// sureOutcomeWords pick the outcomes even from among several columns.
var sureOutcomeWords = strings.Fields("outcome outcomes label labels")

// columns say where the values of a row are.
type columns struct {
	weight, outcome int
	used            []bool // a value in any other column is an error
}

func (p *parser) findColumns() (c columns, err error) {
	header, body, list := p.Header, p.Head, p.Columns()
	if len(list) == 0 {
		return c, fmt.Errorf("line %d: the weight is missing", body[0].Line)
	}
	c.used = make([]bool, list[len(list)-1]+1)
	for _, i := range list {
		c.used[i] = true
	}
	if c.weight, err = p.Pick("--weight-column", p.opts.WeightColumn); err != nil {
		return c, err
	}
	c.outcome = table.NoColumn
	if p.opts.OutcomeColumn != "none" {
		if c.outcome, err = p.Pick("--outcome-column", p.opts.OutcomeColumn); err != nil {
			return c, err
		}
	}
	if c.weight != table.NoColumn && c.weight == c.outcome {
		return c, fmt.Errorf("--weight-column and --outcome-column both name column %d", c.weight+1)
	}
	rest := slices.DeleteFunc(slices.Clone(list), func(i int) bool { return i == c.weight || i == c.outcome })
	if c.weight == table.NoColumn {
		if c.weight = weightColumn(rest, header, body); c.weight == table.NoColumn {
			return c, tooManyColumns(header, body, len(list))
		}
		rest = slices.DeleteFunc(rest, func(i int) bool { return i == c.weight })
		// Under frequency,power the usual name and the usual order disagree.
		if len(list) == 2 && len(rest) == 1 && c.weight < rest[0] && table.All(body, rest[0], table.IsNumber) && !table.NamesOutcomes(header.Cell(rest[0])) {
			return c, fmt.Errorf("line %d: either column of %s may be the weights; use --weight-column %d or --weight-column %d", header.Line, textfile.Quote(header.Text), c.weight+1, rest[0]+1)
		}
	}
	if p.opts.OutcomeColumn != "" {
		return c, nil
	}
	if len(rest) == 2 && header.Line != 0 && len(header.Cell(rest[0])) == 0 {
		rest = rest[1:] // the unnamed row numbers of pandas and R
	}
	if len(rest) > 1 {
		sure := slices.DeleteFunc(slices.Clone(rest), func(i int) bool { return !table.IsWord(header.Cell(i), sureOutcomeWords) })
		switch {
		case len(sure) == 1:
			rest = sure
		case p.opts.WeightColumn == "":
			return c, tooManyColumns(header, body, len(list))
		case header.Line != 0 && len(header.Cell(rest[0])) == 0 && p.IsRowNumbers(rest[0]):
			rest = rest[1:2]
		default:
			rest = rest[:1]
		}
		p.Notef("only the columns %s and %s are read, as outcomes and weights; --outcome-column and --weight-column choose others", p.Name(rest[0]), p.Name(c.weight))
	}
	if len(rest) == 1 {
		c.outcome = rest[0]
	}
	return c, nil
}

func tooManyColumns(header table.Row, body []table.Row, n int) error {
	if header.Line == 0 {
		header = body[0]
	}
	return fmt.Errorf("line %d: %s has %d columns; choose with --weight-column and --outcome-column (a name, a number from 1, or none for the outcome)", header.Line, textfile.Quote(header.Text), n)
}

// weightColumn picks the weights from candidates, or returns table.NoColumn.
func weightColumn(candidates []int, header table.Row, body []table.Row) int {
	if len(candidates) == 1 {
		return candidates[0]
	}
	named := slices.DeleteFunc(slices.Clone(candidates), func(i int) bool { return !table.NamesWeights(header.Cell(i)) })
	switch {
	case len(named) == 1:
		return named[0]
	case len(candidates) != 2:
		return table.NoColumn
	case table.All(body, candidates[0], table.IsNumber) && table.All(body, candidates[1], table.IsText):
		return candidates[0]
	}
	return candidates[1]
}

// checkFirstRow refuses a first row that may be a header with a number for a
// name, such as name,2024, or may have a bad weight, such as 1,abc.
func (p *parser) checkFirstRow() error {
	header, body := p.Header, p.Head
	if p.HeaderGiven() || p.outcome == table.NoColumn || len(body) < 2 || header.Line != 0 {
		return nil
	}
	r := body[0]
	label := r.Cell(p.outcome)
	if !table.IsNumber(r.Cell(p.weight)) {
		return table.BadOrHeader(r, r.Line)
	}
	// With spaces between the cells, the title "Table 1" has the shape of a row.
	apart := p.Spaced() && table.IsText(label) && len(body) > 2 && body[1].Line > r.Line+1 && body[2].Line == body[1].Line+1
	if apart || len(label) == 0 || table.IsWord(label, table.OutcomeWords) || len(body) > 2 && table.IsText(label) && table.All(body[1:], p.outcome, table.IsNumber) {
		return fmt.Errorf("line %d: %s may be a header or a row; use --header %d or --header no", r.Line, textfile.Quote(r.Text), r.Line)
	}
	return nil
}
