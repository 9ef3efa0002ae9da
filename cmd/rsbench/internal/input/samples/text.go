package samples

import (
	"bytes"
	"fmt"
	"io"

	"github.com/winnow/winnow/cmd/rsbench/internal/input/number"
	"github.com/winnow/winnow/cmd/rsbench/internal/input/textfile"
)

// maxHeadings is how many lines of title and header may precede the numbers.
const maxHeadings = 20

// emptyCell is a gap if a header follows it, and a missing sample if not.
const emptyCell = `""`

func readText(r io.Reader, opts Options) ([]float64, error) {
	mark, err := number.ParseMark(opts.Decimal)
	if err != nil {
		return nil, err
	}
	s, err := textfile.NewScanner(r, opts.Encoding)
	if err != nil {
		return nil, err
	}
	column := number.Column{Mark: mark}
	var header []byte
	headerLine := 0
	for headings := 0; s.Scan(); {
		// A table's own spelling of a number needs no guess at its decimal mark.
		if x, ok := opts.outcome(s.Bytes(), true); ok && column.Len() < MaxValues {
			column.Append(x)
			continue
		}
		cell := onlyCell(s.Bytes())
		if len(cell) == 0 || textfile.IsComment(cell) {
			continue
		}
		if column.Len() == 0 {
			if headings < maxHeadings && (string(cell) == emptyCell || !number.Is(cell, number.Unknown) && !number.Resembles(cell)) {
				header, headerLine, headings = bytes.Clone(s.Bytes()), s.Line(), headings+1
				continue
			}
			if string(onlyCell(header)) == emptyCell {
				return nil, fmt.Errorf("line %d: the sample is missing", headerLine)
			}
			if headerLine == s.Line()-1 && number.Within(onlyCell(header)) {
				return nil, fmt.Errorf("line %d: %s may be a title or a bad sample; if it is a title, put an empty line below it", headerLine, textfile.Quote(header))
			}
			// Under the header a,b the row 1,5 is two integers.
			if mark == number.Unknown && bytes.Contains(header, []byte(",")) && bytes.Contains(cell, []byte(",")) && !bytes.Contains(s.Bytes(), []byte(`"`)) {
				return nil, fmt.Errorf("line %d: %s under %s looks like several columns; give one column, or --decimal comma", s.Line(), textfile.Quote(cell), textfile.Quote(header))
			}
		}
		if column.Len() == MaxValues {
			return nil, errTooMany
		}
		if err := column.Add(cell, s.Line()); err != nil {
			return nil, fmt.Errorf("line %d: %w (samples go in one column, one to a line)", s.Line(), err)
		}
	}
	if err := s.Err(); err != nil {
		return nil, err
	}
	err = column.Finish(number.Assume{Point: true})
	return column.Values, err
}

// onlyCell strips the quotes and the empty cells around a line's value. A
// leading comma stays, since it may be a decimal mark, and so do empty quotes,
// which stand for a missing value.
func onlyCell(line []byte) []byte {
	cell := bytes.TrimSpace(bytes.TrimLeft(bytes.TrimRight(line, ",; \t"), "; \t"))
	if n := len(cell); n > 2 && cell[0] == '"' && cell[n-1] == '"' && bytes.IndexByte(cell[1:n-1], '"') < 0 {
		return bytes.TrimSpace(cell[1 : n-1])
	}
	return cell
}
