// Package textfile reads text as people's programs save it and yields lines of
// UTF-8, in one pass and in memory bounded by the longest line.
package textfile

import (
	"bufio"
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
)

// Limits on the input.
const (
	MaxLineBytes = 16 << 20
	MaxLines     = 500_000_000
)

const ctrlZ = "\x1a"

// A Scanner reads lines.
type Scanner struct {
	lines *bufio.Scanner
	text  []byte
	line  int
	err   error

	encoding   string // empty while it may be UTF-8 or Windows-1252
	transcoded bool
	utf8Line   int // the first line that was UTF-8 beyond ASCII
	legacyLine int // the first line that was not UTF-8
	ended      bool
}

// NewScanner returns a Scanner for r. A byte-order mark decides the encoding,
// then encoding (the value of --encoding) unless it is empty or "auto".
// Otherwise UTF-16 and UTF-32 are recognised, and the rest is UTF-8 if valid
// and Windows-1252 if not.
func NewScanner(r io.Reader, encoding string) (*Scanner, error) {
	head, r, err := Peek(r)
	if err != nil {
		return nil, err
	}
	if err := CheckSignature(head); err != nil {
		return nil, err
	}
	if encoding == "auto" {
		encoding = ""
	}
	s := &Scanner{encoding: cmp.Or(marked(head), encoding, wide(head))}
	if s.encoding != "" {
		e, err := lookup(s.encoding, head)
		if err != nil {
			return nil, err
		}
		if s.transcoded = e != unicode.UTF8; s.transcoded {
			r = e.NewDecoder().Reader(r)
		}
	}
	s.lines = bufio.NewScanner(r)
	s.lines.Buffer(make([]byte, 64<<10), MaxLineBytes+len("\r\n"))
	s.lines.Split(splitLines())
	return s, nil
}

// Peek returns up to SniffBytes from the start of r, and a reader of all of r.
func Peek(r io.Reader) (head []byte, all io.Reader, err error) {
	if head, err = io.ReadAll(io.LimitReader(r, SniffBytes)); err != nil {
		return nil, nil, err
	}
	if len(head) < SniffBytes { // a terminal would wait for a second end of file
		return head, bytes.NewReader(head), nil
	}
	return head, io.MultiReader(bytes.NewReader(head), r), nil
}

// Scan advances to the next line. It returns false at the end or on an error.
func (s *Scanner) Scan() bool {
	if s.err != nil {
		return false
	}
	if !s.lines.Scan() || s.lines.Err() != nil { // a line cut by an error is not a line
		if s.err = s.lines.Err(); errors.Is(s.err, bufio.ErrTooLong) {
			s.err = fmt.Errorf("line %d is longer than the limit of %d MiB", s.line+1, MaxLineBytes>>20)
		} else if s.err != nil {
			s.err = fmt.Errorf("line %d: %w", s.line+1, s.err)
		}
		return false
	}
	if s.line++; s.line > MaxLines {
		s.err = fmt.Errorf("more than the limit of %d lines", MaxLines)
		return false
	}
	if s.text = s.lines.Bytes(); s.ended || !isPlain(s.text) {
		if err := s.decode(); err != nil {
			s.err = fmt.Errorf("line %d: %w", s.line, err)
		}
	}
	return s.err == nil
}

// Bytes returns the line without its end. It is valid until the next Scan.
func (s *Scanner) Bytes() []byte { return s.text }

// Line returns the number of the line, from 1.
func (s *Scanner) Line() int { return s.line }

// Err returns the error that stopped Scan, if any.
func (s *Scanner) Err() error { return s.err }

// LegacyLine returns the first line that was taken for Windows-1252, or 0. No
// file says which code page it is in, so the user should hear of this.
func (s *Scanner) LegacyLine() int { return s.legacyLine }

func isPlain(text []byte) bool {
	for _, b := range text {
		if b >= utf8.RuneSelf || b < ' ' && b != '\t' {
			return false
		}
	}
	return true
}

func (s *Scanner) decode() error {
	text, after, cut := bytes.Cut(s.text, []byte(ctrlZ))
	if s.ended {
		text, after = nil, s.text
	}
	if len(bytes.Trim(after, ctrlZ+" \t")) > 0 {
		return fmt.Errorf("%w: data follows the end-of-file mark Ctrl-Z", ErrBinary)
	}
	s.ended = s.ended || cut
	for _, b := range text {
		if b < ' ' && b != '\t' && b != '\f' && b != '\v' {
			return fmt.Errorf("%w: it holds the control character 0x%02x; if it is text, name its --encoding", ErrBinary, b)
		}
	}
	// Files that were joined have a byte-order mark at each seam.
	s.text = bytes.TrimLeft(text, "\ufeff")
	valid := utf8.Valid(s.text)
	switch {
	case s.encoding != "":
		if !valid || s.transcoded && bytes.ContainsRune(s.text, utf8.RuneError) {
			return fmt.Errorf("the text is not valid %s: the file is damaged or has another --encoding", s.encoding)
		}
	case !valid:
		s.legacyLine = cmp.Or(s.legacyLine, s.line)
		decoded, err := charmap.Windows1252.NewDecoder().Bytes(s.text)
		if err != nil || bytes.ContainsRune(decoded, utf8.RuneError) {
			return errors.New("the text is neither UTF-8 nor Windows-1252; name its --encoding")
		}
		s.text = decoded
	case utf8.RuneCount(s.text) < len(s.text):
		s.utf8Line = cmp.Or(s.utf8Line, s.line)
	}
	if s.utf8Line != 0 && s.legacyLine != 0 {
		return fmt.Errorf("the file mixes UTF-8 (line %d) with other bytes (line %d); save it in one encoding, or name it with --encoding", s.utf8Line, s.legacyLine)
	}
	return nil
}
