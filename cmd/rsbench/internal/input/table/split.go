package table

import (
	"bytes"
	"errors"
	"unicode/utf8"
)

// A delimiter separates the cells of a row.
type delimiter byte

const (
	undecided delimiter = 0
	none      delimiter = '\n' // never inside a line
	spaces    delimiter = ' '  // any run of spaces and tabs
)

var (
	errOpenQuote  = errors.New("a quote is not closed; a value cannot span lines")
	errAfterQuote = errors.New(`text follows a closing quote; inside quotes, write a quote as ""`)
)

// split appends the cells of line to cells, without quotes and padding. Most of
// them point into line.
func (d delimiter) split(cells [][]byte, line []byte) ([][]byte, error) {
	if d == spaces {
		line = bytes.TrimSpace(line)
	}
	for {
		var cell []byte
		if line = d.skipPadding(line); len(line) > 0 && line[0] == '"' {
			var ok bool
			if cell, line, ok = unquote(line[1:]); !ok {
				return nil, errOpenQuote
			}
			end := d.index(line)
			if len(bytes.TrimSpace(line[:end])) > 0 {
				return nil, errAfterQuote
			}
			line = line[end:]
		} else {
			end := d.index(line)
			cell, line = line[:end], line[end:]
		}
		if cell = trim(cell); d == spaces && string(cell) == "%" && len(cells) > 0 && endsInDigit(cells[len(cells)-1]) {
			cells[len(cells)-1] = append(bytes.Clone(cells[len(cells)-1]), '%')
		} else {
			cells = append(cells, cell)
		}
		if len(line) == 0 {
			return cells, nil
		}
		line = line[1:]
	}
}

func endsInDigit(s []byte) bool { return len(s) > 0 && s[len(s)-1]-'0' <= 9 }

// trim removes white space, and the zero-width spaces that come with text pasted
// from a web page.
func trim(cell []byte) []byte {
	cell = bytes.TrimSpace(cell)
	if len(cell) > 0 && cell[0]|cell[len(cell)-1] >= utf8.RuneSelf {
		cell = bytes.TrimSpace(bytes.Trim(cell, "\u200b\ufeff"))
	}
	return cell
}

func (d delimiter) skipPadding(s []byte) []byte {
	for len(s) > 0 && (s[0] == ' ' || s[0] == '\t' && d != '\t') {
		s = s[1:]
	}
	return s
}

// index returns where the next delimiter is, or len(s).
func (d delimiter) index(s []byte) int {
	for i, b := range s {
		if b == byte(d) || d == spaces && b == '\t' {
			return i
		}
	}
	return len(s)
}

// unquote reads up to the closing quote. Two quotes stand for one.
func unquote(s []byte) (cell, rest []byte, ok bool) {
	escaped := false
	for i := 0; i < len(s); i++ {
		switch {
		case s[i] != '"':
		case i+1 < len(s) && s[i+1] == '"':
			escaped = true
			i++
		case escaped:
			return bytes.ReplaceAll(s[:i], []byte(`""`), []byte(`"`)), s[i+1:], true
		default:
			return s[:i], s[i+1:], true
		}
	}
	return nil, nil, false
}

// isBlank reports whether a line holds only empty cells, under any delimiter.
// A lone "" is not blank: it is how a single column marks a missing value.
func isBlank(line []byte) bool {
	if endsInDigit(line) {
		return false
	}
	line = trim(line)
	if language, ok := bytes.CutPrefix(line, []byte("```")); ok && !bytes.ContainsAny(language, ",;|\t ") { // pasted from Markdown
		return true
	}
	return len(bytes.Trim(line, ",;|\" \t")) == 0 && string(line) != `""`
}
