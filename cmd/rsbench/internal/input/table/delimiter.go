package table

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
func (t *Reader) findDelimiter(head []Row) (delimiter, error) {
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
			if rows := fitting(head, inner); (best == inner || best == outer) && t.allInside(rows, inner, outer) {
				return t.choose(head, rows, inner, outer)
			}
		}
	}
	return best, nil
}

// overSpaces returns a delimiter that fits most of the rows that spaces fit, or
// else spaces. These fit too easily: also a title with a year, and "about 5".
func overSpaces(head []Row) delimiter {
	rows := fitting(head, spaces)
	for _, d := range []delimiter{'\t', ';', '|', ','} {
		fit := fitting(rows, d)
		if 2*len(fit) <= len(rows) {
			continue
		}
		// People who line up columns by hand mix tabs and spaces.
		tabbed := slices.DeleteFunc(slices.Clone(rows), func(r Row) bool { return bytes.IndexByte(r.Text, '\t') < 0 })
		if d != '\t' || len(tabbed) > len(fit) || fit[0].Line != rows[0].Line {
			return d
		}
	}
	return spaces
}

// fitting returns the rows that d cuts into several cells, one of them a number.
// For none, they are the rows that are a number.
func fitting(head []Row, d delimiter) (rows []Row) {
	for _, r := range head {
		cells, _ := d.split(nil, r.Text)
		if (d == none || len(cells) > 1) && slices.ContainsFunc(cells, IsNumber) {
			r.Cells = cells
			rows = append(rows, r)
		}
	}
	return rows
}

// lastCell returns the last cell of r under d.
func lastCell(r Row, d delimiter) []byte {
	cells, _ := d.split(nil, r.Text)
	if len(cells) == 0 {
		return nil
	}
	return cells[len(cells)-1]
}

// allInside reports whether every row that inner cuts would, under outer, end in
// a number that contains inner.
func (t *Reader) allInside(rows []Row, inner, outer delimiter) bool {
	return len(rows) > 0 && !slices.ContainsFunc(rows, func(r Row) bool {
		cell := lastCell(r, outer)
		return !number.Is(cell, t.mark) || bytes.IndexByte(cell, byte(inner)) < 1 || !endsInDigit(bytes.TrimRight(cell, "% \u00a0\u202f"))
	})
}

// choose decides between two delimiters that both fit rows.
func (t *Reader) choose(head, rows []Row, inner, outer delimiter) (delimiter, error) {
	if inner == ',' && t.mark == number.Comma {
		return outer, nil
	}
	whole := fitting(head, outer)
	if i := slices.IndexFunc(head, func(r Row) bool { return r.Line == whole[0].Line }); i > 0 {
		in, _ := inner.split(nil, head[i-1].Text)
		out, _ := outer.split(nil, head[i-1].Text)
		switch {
		case len(in) == len(rows[0].Cells) && (slices.ContainsFunc(in, NamesWeights) || inner == ',' && !bytes.Contains(head[i-1].Text, []byte(", "))):
			return inner, nil
		case len(out) == len(whole[0].Cells) && slices.ContainsFunc(out, NamesWeights):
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
		t.Notef("line %d: %s is read as an outcome and a weight, since the rows count up; if it is not, use --delimiter %s", rows[0].Line, textfile.Quote(rows[0].Text), outer)
		return inner, nil
	}
	if i := slices.IndexFunc(head, func(r Row) bool { return r.Line == whole[0].Line }); head[i].remark != nil {
		names, _ := inner.split(nil, bytes.TrimLeft(head[i].remark.Text, markers+" "))
		words := bytes.Fields(bytes.TrimLeft(head[i].remark.Text, markers))
		switch {
		case len(names) == len(rows[0].Cells) && slices.ContainsFunc(names, NamesWeights):
			return inner, nil
		case len(words) == 2 && outer == none && slices.ContainsFunc(words, NamesWeights) && slices.ContainsFunc(words, NamesOutcomes):
			return inner, nil
		case len(words) == 1 && outer == none && NamesWeights(words[0]):
			return outer, nil
		}
	}
	return undecided, fmt.Errorf("line %d: %s may be two values or one number; use --delimiter %s for two, or --delimiter %s for one",
		rows[0].Line, textfile.Quote(lastCell(rows[0], outer)), inner, outer)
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
