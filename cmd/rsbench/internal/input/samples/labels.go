package samples

import (
	"bytes"
	"fmt"
	"io"

	"github.com/winnow/winnow/cmd/rsbench/internal/input/textfile"
)

// labelHeader is what rsbench sample writes above labels in a CSV file.
const labelHeader = "outcome"

// readLabels reads outcomes that are text, one to a line. Anything can be a label, so nothing is a remark or a
// title unless it is none.
func readLabels(r io.Reader, opts Options, csv bool) ([]float64, error) {
	s, err := textfile.NewScanner(r, opts.Encoding)
	if err != nil {
		return nil, err
	}
	var xs []float64
	for headed := false; s.Scan(); {
		line := s.Bytes()
		x, ok := opts.outcome(line, csv)
		switch first := len(xs) == 0 && !headed; {
		case first && csv && string(line) == labelHeader:
			headed = true
		case ok && len(xs) == MaxValues:
			return nil, errTooMany
		case ok:
			xs = append(xs, x)
		case len(bytes.TrimSpace(line)) == 0 || textfile.IsComment(line):
		case first:
			headed, csv = true, csv || string(line) == labelHeader
		default:
			return nil, fmt.Errorf("line %d: %s is not an outcome of the table", s.Line(), textfile.Quote(line))
		}
	}
	return xs, s.Err()
}

// outcome looks up a line as a bare label, and as a CSV cell.
func (o Options) outcome(line []byte, csv bool) (float64, bool) {
	if o.Outcomes == nil {
		return 0, false
	}
	cell := bytes.TrimSpace(line)
	quoted := len(cell) >= 2 && cell[0] == '"' && cell[len(cell)-1] == '"'
	bare, isBare := o.Outcomes[string(line)]
	if isBare && !(csv && quoted) {
		return bare, true
	}
	if quoted {
		cell = bytes.ReplaceAll(cell[1:len(cell)-1], []byte(`""`), []byte(`"`))
		// An apostrophe is added to keep a spreadsheet from evaluating a label.
		if rest, guarded := bytes.CutPrefix(cell, []byte("'")); guarded && bytes.IndexAny(bytes.TrimSpace(rest), "=+-@＝＋－＠") == 0 {
			if x, ok := o.Outcomes[string(rest)]; ok {
				return x, true
			}
		}
	}
	if x, ok := o.Outcomes[string(cell)]; ok {
		return x, true
	}
	return bare, isBare
}
