package weights

import (
	"errors"
	"fmt"
	"slices"

	"github.com/winnow/winnow/cmd/rsbench/internal/input/number"
	"github.com/winnow/winnow/cmd/rsbench/internal/input/textfile"
)

// maxTitleRows is how far down a header is looked for below rows with numbers.
const maxTitleRows = 10

func (r row) hasNumber() bool { return slices.ContainsFunc(r.cells, isNumber) }

// filled returns the cells that are not empty.
func (r row) filled() [][]byte {
	return slices.DeleteFunc(slices.Clone(r.cells), func(cell []byte) bool { return len(cell) == 0 })
}

// isWords reports whether r has at least width values, all of them text.
func (r row) isWords(width int) bool {
	cells := r.filled()
	return len(cells) >= width && !slices.ContainsFunc(cells, func(cell []byte) bool { return !isText(cell) })
}

// findHeader returns the header, if any, and the rows below it. It skips a row
// only if that cannot well be a row with a bad weight.
func (p *parser) findHeader(head []row) (header row, body []row, err error) {
	if p.header == headerNone {
		return row{}, head, nil
	}
	if p.header != headerAuto {
		return head[0], head[1:], nil
	}
	first := slices.IndexFunc(head, row.hasNumber)
	if first < 0 {
		last := head[len(head)-1]
		return row{}, nil, fmt.Errorf("no weights found: line %d, %s, has no number; if it should, check --delimiter", last.line, textfile.Quote(last.text))
	}
	width := usualWidth(head[first:], row.filled)
	named := func(r row) bool { return r.isWords(min(width, 2)) && slices.ContainsFunc(r.cells, namesWeights) }
	for i := first - 1; i >= 0; i-- {
		if named(head[i]) {
			return head[i], head[i+1:], nil
		}
	}
	if i := slices.IndexFunc(head[:min(len(head)-1, maxTitleRows)], named); i > 0 {
		return p.headerBelowNumbers(head, first, i, width)
	}
	if first == 0 {
		return row{}, head, nil
	}
	return p.unfamiliarHeader(head, first, width)
}

// headerBelowNumbers handles a title that has a number in it, in row first,
// above the header in row at.
func (p *parser) headerBelowNumbers(head []row, first, at, width int) (row, []row, error) {
	r := head[first]
	if slices.ContainsFunc(head[first:at], func(r row) bool { return r.hasNumber() && len(r.filled()) == width }) {
		if at > first+1 && head[at].line == head[at-1].line+1 {
			return row{}, nil, fmt.Errorf("line %d looks like a header, but rows with numbers precede it; use --header %d to skip them", head[at].line, head[at].line)
		}
		p.note(fmt.Sprintf("line %d: %s is skipped, as it is above the header", r.line, textfile.Quote(r.text)))
	}
	return head[at], head[at+1:], nil
}

// unfamiliarHeader judges the rows above the first number when none of them has
// a usual name for weights.
func (p *parser) unfamiliarHeader(head []row, first, width int) (header row, body []row, err error) {
	titles, body := head[:first], head[first:]
	last := head[first-1]
	for _, r := range titles {
		if _, err := p.split(nil, r.text); errors.Is(err, errOpenQuote) {
			return row{}, nil, fmt.Errorf("line %d: %w; if it is a title or header, use --header %d", r.line, err, last.line)
		}
	}
	if cells := last.filled(); last.line+1 == body[0].line && len(cells) > 0 && number.Within(cells[len(cells)-1]) {
		return row{}, nil, fmt.Errorf("line %d: %s may be a title, a header or a row with a bad weight; use --header %d to skip it, or check --delimiter", last.line, textfile.Quote(last.text), last.line)
	}
	if last.isWords(width) || width > 2 && last.isWords(width-1) {
		header, titles = last, head[:first-1]
	}
	for i, r := range titles {
		// A title is set apart, or is a phrase on its own, or has a header below it.
		apart := head[i+1].line > r.line+1
		alone := len(r.filled()) == 1
		phrase := alone && wordCount(r.filled()[0]) > mostWords(body)
		if !r.isWords(1) && !phrase || !(phrase || header.line != 0 && (apart || alone && width > 1) || apart && len(r.cells) == 1) {
			if r.isWords(width) && r.line != last.line { // a good header, so the fault is below it
				r = head[i+1]
			}
			return row{}, nil, badOrHeader(r, last.line)
		}
	}
	p.note(fmt.Sprintf("line %d: %s is skipped as a header or title; if it is a row, use --header no", last.line, textfile.Quote(last.text)))
	return header, body, nil
}

func badOrHeader(r row, line int) error {
	return fmt.Errorf("line %d: %s has a missing or bad weight; if it is a title or header, use --header %d", r.line, textfile.Quote(r.text), line)
}

// mostWords returns the number of words in the wordiest cell.
func mostWords(rows []row) int {
	most := 1
	for _, r := range rows {
		for _, cell := range r.cells {
			if isText(cell) {
				most = max(most, wordCount(cell))
			}
		}
	}
	return most
}

// usualWidth returns the commonest number of cells, the greater of equals.
func usualWidth(rows []row, cells func(row) [][]byte) int {
	counts, best := map[int]int{}, 0
	for _, r := range rows {
		n := len(cells(r))
		if counts[n]++; counts[n] > counts[best] || counts[n] == counts[best] && n > best {
			best = n
		}
	}
	return best
}
