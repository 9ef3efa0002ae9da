package weights

import (
	"bytes"
	"fmt"
	"slices"
	"strconv"

	"github.com/winnow/winnow/cmd/rsbench/internal/input/number"
	"github.com/winnow/winnow/cmd/rsbench/internal/input/textfile"
)

// minCounting is how many rows must count up by one to be taken for outcomes.
const minCounting = 20

// findDelimiter picks the delimiter that gives the most rows a number, and of
// equals the one least likely to be part of a value.
func (p *parser) findDelimiter(head []row) (delimiter, error) {
	best, most := none, 0
	for _, d := range []delimiter{'\t', ';', '|', ',', spaces, none} {
		if n := len(fitting(head, d)); n > most {
			best, most = d, n
		}
	}
	if best == spaces {
		best = overSpaces(head)
	}
	// A comma or a space may instead be inside the numbers: 1,5 or a 1,5 or 1 234.
	if best == none || best == spaces || best == ',' {
		for _, pair := range [][2]delimiter{{',', none}, {',', spaces}, {spaces, none}} {
			inner, outer := pair[0], pair[1]
			if rows := fitting(head, inner); (best == inner || best == outer) && p.allInside(rows, inner, outer) {
				return p.choose(head, rows, inner, outer)
			}
		}
	}
	return best, nil
}

// overSpaces returns a delimiter that fits most of the rows that spaces fit, or
// else spaces. These fit too easily: also a title with a year, and "about 5".
func overSpaces(head []row) delimiter {
	rows := fitting(head, spaces)
	for _, d := range []delimiter{'\t', ';', '|', ','} {
		fit := fitting(rows, d)
		if 2*len(fit) <= len(rows) {
			continue
		}
		// People who line up columns by hand mix tabs and spaces.
		tabbed := slices.DeleteFunc(slices.Clone(rows), func(r row) bool { return bytes.IndexByte(r.text, '\t') < 0 })
		if d != '\t' || len(tabbed) > len(fit) || fit[0].line != rows[0].line {
			return d
		}
	}
	return spaces
}

// fitting returns the rows that d cuts into several cells, one of them a number.
// For none, they are the rows that are a number.
func fitting(head []row, d delimiter) (rows []row) {
	for _, r := range head {
		cells, _ := d.split(nil, r.text)
		if (d == none || len(cells) > 1) && slices.ContainsFunc(cells, isNumber) {
			r.cells = cells
			rows = append(rows, r)
		}
	}
	return rows
}

// lastCell returns the last cell of r under d.
func lastCell(r row, d delimiter) []byte {
	cells, _ := d.split(nil, r.text)
	if len(cells) == 0 {
		return nil
	}
	return cells[len(cells)-1]
}

// allInside reports whether every row that inner cuts would, under outer, end in
// a number that contains inner.
func (p *parser) allInside(rows []row, inner, outer delimiter) bool {
	return len(rows) > 0 && !slices.ContainsFunc(rows, func(r row) bool {
		cell := lastCell(r, outer)
		return !number.Is(cell, p.mark) || bytes.IndexByte(cell, byte(inner)) < 1 || !endsInDigit(bytes.TrimRight(cell, "% \u00a0\u202f"))
	})
}

// choose decides between two delimiters that both fit rows.
func (p *parser) choose(head, rows []row, inner, outer delimiter) (delimiter, error) {
	if inner == ',' && p.mark == number.Comma {
		return outer, nil
	}
	whole := fitting(head, outer)
	if i := slices.IndexFunc(head, func(r row) bool { return r.line == whole[0].line }); i > 0 {
		in, _ := inner.split(nil, head[i-1].text)
		out, _ := outer.split(nil, head[i-1].text)
		switch {
		case len(in) == len(rows[0].cells) && (slices.ContainsFunc(in, namesWeights) || inner == ',' && !bytes.Contains(head[i-1].text, []byte(", "))):
			return inner, nil
		case len(out) == len(whole[0].cells) && slices.ContainsFunc(out, namesWeights):
			return outer, nil
		}
	}

	allZero, padded, rising, counting := len(rows) > 1, false, true, len(whole) >= minCounting
	previous := 0
	for i, r := range whole {
		left, right, _ := bytes.Cut(lastCell(r, outer), []byte{byte(inner)})
		n, _ := strconv.Atoi(string(left))
		allZero = allZero && string(left) == "0"
		padded = padded || len(right) > 1 && right[0] == '0' && right[1]-'0' <= 9
		rising = rising && (i == 0 || n > previous)
		counting = counting && (i == 0 || n == previous+1)
		previous = n
	}
	switch {
	case allZero, padded: // not one outcome throughout, nor a weight written 05
		return outer, nil
	case len(whole) > len(rows) && !rising: // rising, they may be outcomes that lack a weight
		return outer, nil
	case counting:
		p.note(fmt.Sprintf("line %d: %s is read as an outcome and a weight, since the rows count up; if it is not, use --delimiter %s", rows[0].line, textfile.Quote(rows[0].text), outer))
		return inner, nil
	}
	return undecided, fmt.Errorf("line %d: %s may be two values or one number; use --delimiter %s for two, or --delimiter %s for one",
		rows[0].line, textfile.Quote(lastCell(rows[0], outer)), inner, outer)
}

// String returns d as --delimiter takes it.
func (d delimiter) String() string {
	switch d {
	case none:
		return "none"
	case spaces:
		return "space"
	case ',':
		return "comma"
	}
	return strconv.Quote(string(rune(d)))
}
