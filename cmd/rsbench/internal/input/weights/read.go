package weights

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/winnow/winnow/cmd/rsbench/internal/input/number"
	"github.com/winnow/winnow/cmd/rsbench/internal/input/textfile"
)

// The layout is found from the head of the file, which ends at the first of
// these limits. Later rows must agree with it.
const (
	headRows  = 1000
	headBytes = 1 << 20
)

var errEmpty = errors.New("the file holds no weights")

// A row is a line that is not blank.
type row struct {
	line  int
	text  []byte
	cells [][]byte
}

type parser struct {
	settings
	columns
	lines *textfile.Scanner

	notes       []string
	remarkNoted bool

	headerText []byte
	weights    number.Column
	labels     strings.Builder
	ends       []uint32

	lastLine, gapLine      int // of the last row, and of the first after a gap
	percentLine, plainLine int // the first of each kind of weight
	totalLine              int // of a total that must stay the last row
}

// Read reads a table in one pass, in time and memory linear in its size.
func Read(r io.Reader, opts Options) (*Table, error) {
	s, err := opts.parse()
	if err != nil {
		return nil, err
	}
	p := &parser{settings: s, weights: number.Column{Mark: s.mark}}
	if p.lines, err = textfile.NewScanner(r, opts.Encoding); err != nil {
		return nil, err
	}
	if err := p.read(); err != nil {
		return nil, err
	}
	return p.finish()
}

func (p *parser) read() error {
	head, err := p.readHead()
	if err != nil {
		return err
	}
	if p.delimiter == undecided {
		if p.delimiter, err = p.findDelimiter(head); err != nil {
			return err
		}
	}
	for i, r := range head {
		// A title need not split. If this is a row, addRow reports it.
		if head[i].cells, err = p.split(nil, r.text); err != nil {
			head[i].cells = [][]byte{r.text}
		}
	}
	header, body, err := p.findHeader(head)
	if err != nil {
		return err
	}
	if len(body) == 0 {
		return errEmpty
	}
	if p.isAcross(header, body) {
		return p.addAcross(header, body[0])
	}
	if p.columns, err = p.findColumns(header, body); err != nil {
		return err
	}
	if err := p.checkFirstRow(header, body); err != nil {
		return err
	}
	if r := body[0]; header.line == 0 && p.outcome == noColumn && p.outcomeColumn == "" && len(r.cells) > 1 {
		p.note(fmt.Sprintf("line %d: %s is read as a weight alone, since the other cells are empty", r.line, textfile.Quote(r.text)))
	}
	if !header.hasNumber() {
		p.headerText = header.text
	}
	for i := range body {
		if err := p.addRow(&body[i]); err != nil {
			return err
		}
	}
	for r := (row{}); p.next(&r); {
		if err := p.addRow(&r); err != nil {
			return err
		}
	}
	return p.lines.Err()
}

// next puts the next row in r. Its text is valid until the next call.
func (p *parser) next(r *row) bool {
	for p.lines.Scan() {
		r.line, r.text = p.lines.Line(), p.lines.Bytes()
		switch {
		case r.line == p.header:
			return true
		case r.line < p.header || isBlank(r.text):
		case !textfile.IsComment(r.text):
			return true
		case !p.remarkNoted && isNumber(r.text[bytes.LastIndexAny(r.text, ",;|\t ")+1:]):
			p.remarkNoted = true
			p.note(fmt.Sprintf("line %d: %s is skipped as a remark, like any other; if it is a row, put its outcome in quotes", r.line, textfile.Quote(r.text)))
		}
	}
	return false
}

func (p *parser) readHead() (head []row, err error) {
	var r row
	for size := 0; len(head) < headRows && (size < headBytes || len(head) < 3) && p.next(&r); size += len(r.text) {
		// Excel's way to declare the delimiter.
		if name, ok := bytes.CutPrefix(bytes.Trim(r.text, `" `), []byte("sep=")); ok && len(head) == 0 && len(name) == 1 && r.line != p.header {
			if p.delimiter == undecided {
				if p.delimiter, err = parseDelimiter(string(name)); err != nil {
					return nil, fmt.Errorf("line %d: %w", r.line, err)
				}
			}
			continue
		}
		head = append(head, row{line: r.line, text: bytes.Clone(r.text)})
	}
	if err := p.lines.Err(); err != nil {
		return nil, err
	}
	if len(head) == 0 {
		return nil, errEmpty
	}
	return head, nil
}

// split cuts a line into cells. With spaces as the delimiter, the words before a
// lone number are one label.
func (p *parser) split(cells [][]byte, line []byte) ([][]byte, error) {
	cells, err := p.delimiter.split(cells, line)
	n := len(cells)
	if p.delimiter == spaces && n > 2 && p.weightColumn == "" && p.outcomeColumn == "" && slices.IndexFunc(cells, isNumber) == n-1 {
		cells = append(cells[:0], bytes.Join(cells[:n-1], []byte(" ")), cells[n-1])
	}
	return cells, err
}

func (p *parser) finish() (*Table, error) {
	// Where a comma separates cells, points do not separate thousands.
	if err := p.weights.Finish(number.Assume{Point: p.delimiter == ',', Ratios: true}); err != nil {
		return nil, err
	}
	t := &Table{Weights: p.weights.Values}
	if len(t.Weights) == 0 {
		return nil, errEmpty
	}
	if slices.Max(t.Weights) == 0 {
		return nil, errors.New("all weights are zero; at least one must be positive")
	}
	if p.ends != nil {
		t.Outcomes = &Outcomes{text: p.labels.String(), ends: p.ends, mark: p.weights.Mark}
		if label, ok := t.Outcomes.repeated(); ok {
			p.note(fmt.Sprintf("the outcome %s is listed more than once; its weights add up", textfile.Quote([]byte(label))))
		}
		if line := p.lines.LegacyLine(); line != 0 {
			p.note(fmt.Sprintf("line %d is not UTF-8, so the file is read as Windows-1252; if labels look wrong, name its --encoding", line))
		}
	} else if p.gapLine != 0 {
		p.note(fmt.Sprintf("the empty row above line %d, like any other, is not counted as an outcome; write 0 for a weight of zero", p.gapLine))
	}
	t.Notes = p.notes
	return t, nil
}

func (p *parser) note(text string) { p.notes = append(p.notes, text) }
