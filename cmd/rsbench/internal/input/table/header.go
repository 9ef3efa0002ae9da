package table

import (
	"errors"
	"fmt"
	"slices"

	"github.com/winnow/winnow/cmd/rsbench/internal/input/number"
	"github.com/winnow/winnow/cmd/rsbench/internal/input/textfile"
)

// maxTitleRows is how far down a header is looked for below rows with numbers.
const maxTitleRows = 10

// findHeader returns the header, if any, and the rows below it. It skips a row
// only if that cannot well be a row with a bad weight.
func (t *Reader) findHeader(head []Row) (header Row, body []Row, err error) {
	if t.header == headerNone {
		return Row{}, head, nil
	}
	if t.header != headerAuto {
		return head[0], head[1:], nil
	}
	first := slices.IndexFunc(head, Row.hasNumber)
	if first >= 0 && first < len(head)-1 && len(head[first].Cells) == 2 && isNumberedHeader(head[first]) && len(head[first+1].Cell(0)) > 0 {
		return head[first], head[first+1:], nil
	}
	if first < 0 {
		last := head[len(head)-1]
		return Row{}, nil, fmt.Errorf("no weights found: line %d, %s, has no number; if it should, check --delimiter", last.Line, textfile.Quote(last.Text))
	}
	width := usualWidth(head[first:], Row.Filled)
	named := func(r Row) bool { return r.namesAll(min(width, 2)) && slices.ContainsFunc(r.Cells, NamesWeights) }
	for i := first - 1; i >= 0; i-- {
		if named(head[i]) {
			return head[i], head[i+1:], nil
		}
	}
	if i := slices.IndexFunc(head[:min(len(head)-1, maxTitleRows)], named); i > 0 {
		return t.headerBelowNumbers(head, first, i, width)
	}
	if first == 0 {
		return Row{}, head, nil
	}
	return t.unfamiliarHeader(head, first, width)
}

// headerBelowNumbers handles a title that has a number in it, in row first,
// above the header in row at.
func (t *Reader) headerBelowNumbers(head []Row, first, at, width int) (Row, []Row, error) {
	r := head[first]
	if slices.ContainsFunc(head[first:at], func(r Row) bool { return r.hasNumber() && len(r.Filled()) == width }) {
		if at > first+1 && head[at].Line == head[at-1].Line+1 {
			return Row{}, nil, fmt.Errorf("line %d looks like a header, but rows with numbers precede it; use --header %d to skip them", head[at].Line, head[at].Line)
		}
		t.Notef("line %d: %s is skipped, as it is above the header", r.Line, textfile.Quote(r.Text))
	}
	return head[at], head[at+1:], nil
}

// unfamiliarHeader judges the rows above the first number when none of them has
// a usual name for weights.
func (t *Reader) unfamiliarHeader(head []Row, first, width int) (header Row, body []Row, err error) {
	titles, body := head[:first], head[first:]
	last := head[first-1]
	for _, r := range titles {
		if _, err := t.split(nil, r.Text); errors.Is(err, errOpenQuote) {
			return Row{}, nil, fmt.Errorf("line %d: %w; if it is a title or header, use --header %d", r.Line, err, last.Line)
		}
	}
	if cells := last.Filled(); last.Line+1 == body[0].Line && len(cells) > 0 && number.Within(cells[len(cells)-1]) {
		return Row{}, nil, fmt.Errorf("line %d: %s may be a title, a header or a row with a bad weight; use --header %d to skip it, or check --delimiter", last.Line, textfile.Quote(last.Text), last.Line)
	}
	if last.namesAll(width) || width > 2 && last.isWords(width-1) {
		header, titles = last, head[:first-1]
	}
	for i, r := range titles {
		// A title is set apart, or is a phrase on its own, or has a header below it.
		apart := head[i+1].Line > r.Line+1
		alone := len(r.Filled()) == 1
		phrase := alone && wordCount(r.Filled()[0]) > mostWords(body)
		if !r.isWords(1) && !phrase || !(phrase || header.Line != 0 && (apart || alone && width > 1) || apart && len(r.Cells) == 1) {
			if r.isWords(width) && r.Line != last.Line { // a good header, so the fault is below it
				r = head[i+1]
			}
			return Row{}, nil, BadOrHeader(r, last.Line)
		}
	}
	t.Notef("line %d: %s is skipped as a header or title; if it is a row, use --header no", last.Line, textfile.Quote(last.Text))
	return header, body, nil
}

// BadOrHeader returns the error for a row without a weight, which --header line would skip.
func BadOrHeader(r Row, line int) error {
	return fmt.Errorf("line %d: %s has a missing or bad value; if it is a title or header, use --header %d", r.Line, textfile.Quote(r.Text), line)
}

// mostWords returns the number of words in the wordiest cell.
func mostWords(rows []Row) int {
	most := 1
	for _, r := range rows {
		for _, cell := range r.Cells {
			if IsText(cell) {
				most = max(most, wordCount(cell))
			}
		}
	}
	return most
}

// namesAll reports whether r has a word for each of so many columns, apart from
// the row names, which pandas and R leave unnamed.
func (r Row) namesAll(width int) bool {
	return r.isWords(width) || len(r.Cells) > 1 && len(r.Cells[0]) == 0 && r.isWords(max(width-1, 1))
}
