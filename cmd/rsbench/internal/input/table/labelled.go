package table

import (
	"bytes"
	"cmp"
	"slices"
	"strings"

	"github.com/winnow/winnow/cmd/rsbench/internal/input/textfile"
)

// layLabelled finds the layout of a table of weights. There #25 is a remark
// among numbers, and #golang is an outcome among labels.
func (t *Reader) layLabelled(head []Row) error {
	rows, marked := t.withoutMarked(head)
	if t.delimiter == undecided && len(marked) > 0 {
		// A row that starts with an empty cell is not marked.
		semicolons := *t
		semicolons.delimiter = ';'
		if unmarked, others := semicolons.withoutMarked(head); 2*len(fitting(unmarked, ';')) > len(unmarked) {
			rows, marked = unmarked, others
		}
	}
	trial := *t
	trial.notes = slices.Clip(t.notes)
	err := trial.layRows(rows)
	numbered := trial.Head
	if err != nil {
		trial.delimiter = spaces
		numbered = slices.DeleteFunc(slices.Clone(rows), func(r Row) bool { return !endsInWeight(r.Text) })
		trial.splitHead(numbered)
	}
	texts := count(numbered, func(r Row) bool {
		return !IsNumber(r.first()) && !NamesTotal(r.first()) && !bytes.Equal(r.Text, trial.Header.Text)
	})
	marking := len(numbered) > 0 && texts == 0
	if !marking && len(marked) > 0 && (err != nil || !trial.areTitles(marked)) {
		if err := t.layRows(head); err != nil {
			return err
		}
		if r := marked[len(marked)-1]; 2*texts < len(numbered) && r.Line >= t.Head[0].Line {
			t.Notef(`line %d: %s is read as a row, since some outcomes are text; if it is a remark, start it with "# "`, r.Line, textfile.Quote(r.Text))
		}
		return nil
	}
	*t = trial
	t.marking = marking
	for _, r := range marked {
		t.skipRemark(r)
	}
	return err
}

func endsInWeight(line []byte) bool {
	return endsInDigit(bytes.TrimRight(line, "%\",;| \t\u00a0\u202f"))
}

// areTitles reports whether the marked lines all stand above the table. One that
// ends in a number must have more words than any label, as "#Tube at 80" has.
func (t *Reader) areTitles(marked []Row) bool {
	most := mostWords(t.Head)
	return !slices.ContainsFunc(marked, func(r Row) bool {
		if !endsInWeight(r.Text) {
			return r.Line > t.Head[0].Line
		}
		label := wordCount(bytes.TrimRight(r.Text, "% ")) - 1
		return r.Line > cmp.Or(t.Header.Line, t.Head[0].Line) || label <= most || bytes.ContainsAny(r.Text, ",;|\t")
	})
}

// layRows finds the delimiter and the header.
func (t *Reader) layRows(head []Row) (err error) {
	if len(head) == 0 {
		return ErrEmpty
	}
	if t.delimiter == undecided {
		if t.pair = t.findPair(head); t.pair != "" {
			t.delimiter = spaces
		} else if t.delimiter, err = t.findDelimiter(head); err != nil {
			return err
		}
	}
	t.splitHead(head)
	if t.Header, t.Head, err = t.findHeader(head); err != nil {
		return err
	}
	if len(t.Head) == 0 {
		return ErrEmpty
	}
	t.width = usualWidth(t.Head, allCells)
	if t.isMarked(t.Header.Text) || textfile.IsComment(t.Header.Text) {
		if names, ok := t.names(t.Header.Text, t.width); ok {
			t.Header.Cells = names
		}
	}
	if t.Header.Line == 0 && len(t.Head[0].Filled()) == t.width {
		if header, ok := t.remarkHeader(t.Head[0], t.width); ok && t.namesColumns(header) {
			t.Header = header
		}
	}
	if t.delimiter == spaces && len(t.Head) > 1 && !slices.ContainsFunc(t.Head, func(r Row) bool { return len(r.Cells) == len(t.Header.Cells) }) {
		t.Header.Cells = nil // names of several words do not line up with the columns
	}
	if len(t.Header.Filled()) > 1 && (t.delimiter != spaces || len(t.Head) > 1) {
		t.width = len(t.Header.Cells)
	}
	return nil
}

// titleWords follow a word for weights in a title, such as "probability table".
var titleWords = strings.Fields(`table tables distribution distributions data dataset list file function vector
	test tests example examples only column columns histogram summary results map matrix by of per for`)

// namesColumns reports whether a remark with a word for each column is a header.
// It is if a flag asks for names, or if it names the weights and is no title.
func (t *Reader) namesColumns(header Row) bool {
	for _, flag := range []string{t.weightColumn, t.outcomeColumn} {
		if flag != "" && flag != "none" && !IsNumber([]byte(flag)) {
			return true
		}
	}
	k := slices.IndexFunc(header.Cells, NamesWeights)
	if k < 0 || !IsNumber(t.Head[0].Cell(k)) || IsWord(header.Cell(k+1), titleWords) || len(t.Head) == 1 && t.width > 2 {
		return false
	}
	if k > 0 || t.width != 2 || IsWord(header.Cells[0], SureWeightWords) || NamesOutcomes(header.Cells[1]) || NamesWeights(header.Cells[1]) {
		return true
	}
	if t.weightColumn == "" && IsNumber(t.Head[0].Cell(1)) { // "# frequency power"
		t.Notef("line %d: the weights are taken from the second column of %s; if they are in the first, use --weight-column 1", header.Line, textfile.Quote(header.Text))
	}
	return false
}

// findPair returns the sign between label and number in rows such as "a: 1" and
// "a = 1", if every row has it.
func (t *Reader) findPair(head []Row) string {
	for _, sign := range []string{":", "=", "=>", "->"} {
		has := func(r Row) bool {
			i := bytes.LastIndex(r.Text, []byte(sign))
			if i < 1 {
				return false
			}
			label, value := trim(r.Text[:i]), r.Text[i+len(sign):]
			k := bytes.IndexAny(label, ",;|\t")
			return len(label) > 0 && len(trim(value)) < len(value) && (k < 0 || !IsNumber(label[:k])) && IsNumber(trim(value))
		}
		first := slices.IndexFunc(head, has)
		if first < 0 {
			continue
		}
		others := count(head, func(r Row) bool { return endsInWeight(r.Text) && !has(r) })
		if 2*others >= others+count(head, has) {
			continue
		}
		r := head[first]
		if slices.ContainsFunc(head[first:], func(r Row) bool { return endsInWeight(r.Text) && !bytes.Contains(r.Text, []byte(sign)) }) {
			t.Notef("line %d: the %q in %s is read as part of the outcome, since other rows have none", r.Line, sign, textfile.Quote(r.Text))
			break
		}
		return sign
	}
	return ""
}

// split cuts a line into cells. In a labelled table with spaces as the
// delimiter, the words before a lone number are one label.
func (t *Reader) split(cells [][]byte, line []byte) ([][]byte, error) {
	if t.pair != "" {
		if i := bytes.LastIndex(line, []byte(t.pair)); i >= 0 {
			cells, err := none.split(cells, line[:i])
			return append(cells, trim(line[i+len(t.pair):])), err
		}
	}
	cells, err := t.delimiter.split(cells, line)
	n := len(cells)
	if t.labelled && t.delimiter == spaces && n > 2 && t.weightColumn == "" && t.outcomeColumn == "" && slices.IndexFunc(cells, IsNumber) == n-1 {
		cells = append(cells[:0], bytes.Join(cells[:n-1], []byte(" ")), cells[n-1])
	}
	return cells, err
}
