// Package table cuts a text file into the rows and cells of a table. It finds
// the delimiter, the header and the remarks, and reads columns of numbers. Where
// a file can be read in ways that differ, the error names the line and the flag
// that settles it. The rules are in docs/files.md.
package table

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/winnow/winnow/cmd/rsbench/internal/input/number"
	"github.com/winnow/winnow/cmd/rsbench/internal/input/textfile"
)

// The layout is found from the head of the file, which ends at the first of
// these limits. Later rows must agree with it.
const (
	HeadRows  = 1000
	headBytes = 1 << 20
)

// ErrEmpty is the error for a file with no rows below its header.
var ErrEmpty = errors.New("the file holds no rows")

// A Reader reads a table in one pass, in time linear in its size.
type Reader struct {
	// Header has the names of the columns. Its Line is 0 if there is none.
	Header Row
	// Head holds the first rows below the header. Next goes through them too.
	Head []Row

	settings
	lines *textfile.Scanner
	err   error
	taken int // rows of Head that Next has returned

	labelled bool   // a row may start with any text
	pair     string // what stands between a label and its number, as in "a: 1"
	width    int

	remarks
	notes []string
}

// Open finds the layout of a table of numbers. Some columns may be text.
func Open(r io.Reader, opts Options) (*Reader, error) {
	return open(r, opts, false, func(t *Reader, head []Row) error { return t.layNumbers(head, 1) })
}

// OpenWide is Open for a table with two or more columns, so that 1,5 is two numbers.
func OpenWide(r io.Reader, opts Options) (*Reader, error) {
	return open(r, opts, false, func(t *Reader, head []Row) error { return t.layNumbers(head, 2) })
}

// OpenLabelled finds the layout of a table of weights, whose outcomes may be any text.
func OpenLabelled(r io.Reader, opts Options) (*Reader, error) {
	return open(r, opts, true, (*Reader).layLabelled)
}

func open(r io.Reader, opts Options, labelled bool, lay func(*Reader, []Row) error) (*Reader, error) {
	s, err := opts.parse()
	if err != nil {
		return nil, err
	}
	t := &Reader{settings: s, labelled: labelled}
	if t.lines, err = textfile.NewScanner(r, opts.Encoding); err != nil {
		return nil, err
	}
	head, err := t.readHead()
	if err != nil {
		return nil, err
	}
	if err := lay(t, head); err != nil {
		return nil, err
	}
	return t, nil
}

func (t *Reader) readHead() (head []Row, err error) {
	var r Row
	for size := 0; len(head) < HeadRows && (size < headBytes || len(head) < 3) && t.scan(&r); size += len(r.Text) {
		// Excel's way to declare the delimiter.
		if name, ok := bytes.CutPrefix(bytes.Trim(r.Text, `" `), []byte("sep=")); ok && len(head) == 0 && len(name) == 1 && r.Line != t.header {
			if t.delimiter == undecided {
				if t.delimiter, err = parseDelimiter(string(name)); err != nil {
					return nil, fmt.Errorf("line %d: %w", r.Line, err)
				}
			}
			continue
		}
		head = append(head, Row{Line: r.Line, Text: bytes.Clone(r.Text), remark: t.last})
		t.last = nil
	}
	if err := t.lines.Err(); err != nil {
		return nil, err
	}
	if len(head) == 0 {
		return nil, ErrEmpty
	}
	return head, nil
}

// scan puts the next line that is neither blank nor a remark in r, uncut.
func (t *Reader) scan(r *Row) bool {
	for t.lines.Scan() {
		r.Line, r.Text = t.lines.Line(), t.lines.Bytes()
		switch {
		case r.Line == t.header:
			return true
		case r.Line < t.header || isBlank(r.Text):
		case t.isRemark(r.Text):
			t.skipRemark(*r)
		default:
			r.Text = t.cutRemark(r.Text)
			return true
		}
	}
	return false
}

// Next puts the next row in r, reusing its memory. The row is valid until the
// next call. Next returns false at the end or on an error.
func (t *Reader) Next(r *Row) bool {
	for t.err == nil {
		if t.taken < len(t.Head) {
			r.Line, r.Text = t.Head[t.taken].Line, t.Head[t.taken].Text
			t.taken++
		} else if !t.scan(r) {
			t.err = t.lines.Err()
			break
		}
		if bytes.Equal(r.Text, t.Header.Text) && !t.Header.hasNumber() { // files that were joined
			continue
		}
		var err error
		if r.Cells, err = t.split(r.Cells[:0], r.Text); err == nil {
			return true
		}
		t.err = fmt.Errorf("line %d: %w", r.Line, err)
	}
	return false
}

// Err returns the error that stopped Next, if any.
func (t *Reader) Err() error { return t.err }

// splitHead cuts the rows into cells. A title need not split: if it is a row, Next reports it.
func (t *Reader) splitHead(head []Row) {
	for i, r := range head {
		var err error
		if head[i].Cells, err = t.split(nil, r.Text); err != nil {
			head[i].Cells = [][]byte{r.Text}
		}
	}
}

// Width returns the number of columns, empty ones included.
func (t *Reader) Width() int { return t.width }

// Columns lists the columns that have a name, or a value in the head.
func (t *Reader) Columns() (list []int) {
	for i := range t.width {
		if len(t.Header.Cell(i)) > 0 || slices.ContainsFunc(t.Head, func(r Row) bool { return len(r.Cell(i)) > 0 }) {
			list = append(list, i)
		}
	}
	return list
}

// Names returns a name for each column, or nil if there is no header.
func (t *Reader) Names() []string {
	if t.Header.Line == 0 {
		return nil
	}
	names := make([]string, t.width)
	for i := range names {
		names[i] = string(t.Header.Cell(i))
	}
	return names
}

// Name names a column for a message: in quotes, or else by its number.
func (t *Reader) Name(column int) string {
	if name := t.Header.Cell(column); hasLetter(name) {
		return textfile.Quote(name)
	}
	return strconv.Itoa(column + 1)
}

// IsRowNumbers reports whether a column counts the rows of the head, from 0 or 1.
func (t *Reader) IsRowNumbers(column int) bool {
	var cells [][]byte
	for _, r := range t.Head {
		if !NamesTotal(r.Cell(column)) {
			cells = append(cells, r.Cell(column))
		}
	}
	return CountFrom(0, cells) || CountFrom(1, cells)
}

var indexWords = strings.Fields("index idx id row rows no no. nr # rownames")

// IsIndex reports whether a column only numbers the rows, and its header says so or is empty.
func (t *Reader) IsIndex(column int) bool {
	name := t.Header.Cell(column)
	return t.Header.Line != 0 && t.IsRowNumbers(column) && (len(name) == 0 || IsWord(name, indexWords) || string(name) == "Unnamed: 0")
}

// HasValues reports whether a column has a number in the head, or holds only failed attempts at one.
func (t *Reader) HasValues(column int) bool {
	some := func(is func([]byte) bool) bool {
		return slices.ContainsFunc(t.Head, func(r Row) bool { return is(r.Cell(column)) })
	}
	return some(isValue) || !some(IsText)
}

// Find returns the column that has exactly this name.
func (t *Reader) Find(name string) (int, error) {
	names := t.Names()
	switch i := slices.Index(names, name); {
	case names == nil:
		return 0, fmt.Errorf("no header names the column %q; if there is one, give its line with --header", name)
	case i < 0:
		return 0, fmt.Errorf("line %d: the header %s has no column %q", t.Header.Line, textfile.Quote(t.Header.Text), name)
	case slices.Contains(names[i+1:], name):
		return 0, fmt.Errorf("line %d: two columns are called %q", t.Header.Line, name)
	default:
		return i, nil
	}
}

// NoColumn is what Pick returns for a flag that was not given.
const NoColumn = -1

// Pick finds the column that a flag gives by its number, or by its name in any
// case, with or without its unit.
func (t *Reader) Pick(flag, value string) (int, error) {
	if value == "" {
		return NoColumn, nil
	}
	if n, err := strconv.Atoi(value); err == nil {
		if list := t.Columns(); !slices.Contains(list, n-1) {
			return 0, fmt.Errorf("%s %d: that column is empty; columns are numbered from 1, and the last is %d", flag, n, slices.Max(append(list, -1))+1)
		}
		return n - 1, nil
	}
	for _, matches := range []func([]byte) bool{
		func(name []byte) bool { return string(name) == value },
		func(name []byte) bool { return bytes.EqualFold(name, []byte(value)) },
		func(name []byte) bool { return bytes.EqualFold(Bare(name), []byte(value)) },
	} {
		if i := slices.IndexFunc(t.Header.Cells, matches); i < t.width && count(t.Header.Cells, matches) == 1 {
			return i, nil
		}
	}
	return 0, fmt.Errorf("%s %q: the header %s does not name exactly one such column; give its number, or check --header", flag, value, textfile.Quote(t.Header.Text))
}

// Spaced reports whether runs of spaces separate the cells.
func (t *Reader) Spaced() bool { return t.delimiter == spaces }

// CommaSeparated reports whether commas separate the cells.
func (t *Reader) CommaSeparated() bool { return t.delimiter == ',' }

// HeaderGiven reports whether --header was given.
func (t *Reader) HeaderGiven() bool { return t.header != headerAuto }

// Totals returns "skip" or "keep" as --total does, or nothing.
func (t *Reader) Totals() string { return t.total }

// NewColumn returns an empty column with the decimal mark of --decimal.
func (t *Reader) NewColumn() number.Column { return number.Column{Mark: t.mark} }

// LegacyLine returns the first line that was taken for Windows-1252, or 0.
func (t *Reader) LegacyLine() int { return t.lines.LegacyLine() }

// Notef adds a note.
func (t *Reader) Notef(format string, args ...any) {
	t.notes = append(t.notes, fmt.Sprintf(format, args...))
}

// Notes say what has been assumed or left out so far. Show them to the user.
func (t *Reader) Notes() []string { return t.notes }
