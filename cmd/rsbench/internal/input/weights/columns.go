package weights

import (
	"bytes"
	"fmt"
	"slices"
	"strconv"

	"github.com/winnow/winnow/cmd/rsbench/internal/input/textfile"
)

const noColumn = -1

// columns say where the values of a row are.
type columns struct {
	weight, outcome int
	used            []bool // a value in any other column is an error
}

// cell returns cell i, which is empty if the row has none.
func (r row) cell(i int) []byte {
	if i < 0 || i >= len(r.cells) {
		return nil
	}
	return r.cells[i]
}

// usedColumns lists the columns that have a name or a value.
func usedColumns(header row, body []row) (list []int) {
	width := usualWidth(body, func(r row) [][]byte { return r.cells })
	if len(header.filled()) > 1 {
		width = len(header.cells)
	}
	for i := range width {
		if len(header.cell(i)) > 0 || slices.ContainsFunc(body, func(r row) bool { return len(r.cell(i)) > 0 }) {
			list = append(list, i)
		}
	}
	return list
}

func (p *parser) findColumns(header row, body []row) (c columns, err error) {
	if p.delimiter == spaces && !slices.ContainsFunc(body, func(r row) bool { return len(r.cells) == len(header.cells) }) {
		header = row{} // names of several words do not line up with the columns
	}
	list := usedColumns(header, body)
	if len(list) == 0 {
		return c, fmt.Errorf("line %d: the weight is missing", body[0].line)
	}
	c.used = make([]bool, list[len(list)-1]+1)
	for _, i := range list {
		c.used[i] = true
	}
	if c.weight, err = pick("--weight-column", p.weightColumn, header, c.used); err != nil {
		return c, err
	}
	c.outcome = noColumn
	if p.outcomeColumn != "none" {
		if c.outcome, err = pick("--outcome-column", p.outcomeColumn, header, c.used); err != nil {
			return c, err
		}
	}
	if c.weight != noColumn && c.weight == c.outcome {
		return c, fmt.Errorf("--weight-column and --outcome-column both name column %d", c.weight+1)
	}
	rest := slices.DeleteFunc(slices.Clone(list), func(i int) bool { return i == c.weight || i == c.outcome })
	if c.weight == noColumn {
		if c.weight = weightColumn(rest, header, body); c.weight == noColumn {
			return c, tooManyColumns(header, body, len(list))
		}
		rest = slices.DeleteFunc(rest, func(i int) bool { return i == c.weight })
		// Under frequency,power the usual name and the usual order disagree.
		if len(list) == 2 && len(rest) == 1 && c.weight < rest[0] && all(body, rest[0], isNumber) && !namesOutcomes(header.cell(rest[0])) {
			return c, fmt.Errorf("line %d: either column of %s may be the weights; use --weight-column %d or --weight-column %d", header.line, textfile.Quote(header.text), c.weight+1, rest[0]+1)
		}
	}
	if p.outcomeColumn != "" {
		return c, nil
	}
	if len(rest) == 2 && header.line != 0 && len(header.cell(rest[0])) == 0 {
		rest = rest[1:] // the unnamed row numbers of pandas and R
	}
	if len(rest) > 1 {
		rest = slices.DeleteFunc(rest, func(i int) bool { return !isWord(header.cell(i), sureOutcomeWords) })
		if len(rest) != 1 {
			return c, tooManyColumns(header, body, len(list))
		}
		p.note(fmt.Sprintf("line %d: only the columns %s and %s are read; --outcome-column and --weight-column choose others", header.line, textfile.Quote(header.cell(rest[0])), textfile.Quote(header.cell(c.weight))))
	}
	if len(rest) == 1 {
		c.outcome = rest[0]
	}
	return c, nil
}

func tooManyColumns(header row, body []row, n int) error {
	if header.line == 0 {
		header = body[0]
	}
	return fmt.Errorf("line %d: %s has %d columns; choose with --weight-column and --outcome-column (a name, a number from 1, or none for the outcome)", header.line, textfile.Quote(header.text), n)
}

// weightColumn picks the weights from candidates, or returns noColumn.
func weightColumn(candidates []int, header row, body []row) int {
	if len(candidates) == 1 {
		return candidates[0]
	}
	named := slices.DeleteFunc(slices.Clone(candidates), func(i int) bool { return !namesWeights(header.cell(i)) })
	switch {
	case len(named) == 1:
		return named[0]
	case len(candidates) != 2:
		return noColumn
	case all(body, candidates[0], isNumber) && all(body, candidates[1], isText):
		return candidates[0]
	}
	return candidates[1]
}

func all(rows []row, column int, is func([]byte) bool) bool {
	return !slices.ContainsFunc(rows, func(r row) bool { return !is(r.cell(column)) })
}

// pick finds the column that a flag names, or noColumn if the flag is empty.
func pick(flag, value string, header row, used []bool) (int, error) {
	if value == "" {
		return noColumn, nil
	}
	if n, err := strconv.Atoi(value); err == nil {
		if n < 1 || n > len(used) || !used[n-1] {
			return 0, fmt.Errorf("%s %d: that column is empty; columns are numbered from 1, and the last is %d", flag, n, len(used))
		}
		return n - 1, nil
	}
	matches := func(cell []byte) bool { return bytes.EqualFold(cell, []byte(value)) }
	i := slices.IndexFunc(header.cells, matches)
	if i < 0 || i >= len(used) || slices.ContainsFunc(header.cells[i+1:], matches) {
		return 0, fmt.Errorf("%s %q: the header %s does not name exactly one such column; give its number, or check --header", flag, value, textfile.Quote(header.text))
	}
	return i, nil
}

// checkFirstRow refuses a first row that may be a header with a number for a
// name, such as name,2024, or may have a bad weight, such as 1,abc.
func (p *parser) checkFirstRow(header row, body []row) error {
	if p.header != headerAuto || p.outcome == noColumn || len(body) < 2 || header.line != 0 {
		return nil
	}
	r := body[0]
	label := r.cell(p.outcome)
	if !isNumber(r.cell(p.weight)) {
		return badOrHeader(r, r.line)
	}
	// With spaces between the cells, the title "Table 1" has the shape of a row.
	apart := p.delimiter == spaces && isText(label) && len(body) > 2 && body[1].line > r.line+1 && body[2].line == body[1].line+1
	if apart || len(label) == 0 || isWord(label, outcomeWords) || len(body) > 2 && isText(label) && all(body[1:], p.outcome, isNumber) {
		return fmt.Errorf("line %d: %s may be a header or a row; use --header %d or --header no", r.line, textfile.Quote(r.text), r.line)
	}
	return nil
}
