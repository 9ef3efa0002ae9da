package textfile

import (
	"errors"
	"io"
	"slices"
	"strings"
	"testing"
	"testing/iotest"
	"unicode/utf8"
)

func scan(r io.Reader, encoding string) (lines []string, err error) {
	s, err := NewScanner(r, encoding)
	if err != nil {
		return nil, err
	}
	for s.Scan() {
		lines = append(lines, string(s.Bytes()))
	}
	return lines, s.Err()
}

var texts = []struct{ name, text, encoding, want string }{
	{"line ends", "a\nb\r\nc\rd\u2028e\u2029f", "", "a|b|c|d|e|f"},
	{"empty lines", "\n\r\n\ra\r\n", "", "|||a"},
	{"marks at seams", "\ufeffa\n\ufeffb", "", "a|b"},
	{"Ctrl-Z", "a\r\nb\x1a", "", "a|b"},
	{"Windows-1252", "caf\xe9\n\x80", "auto", "café|€"},
	{"UTF-16LE", "\xff\xfe\xe9\x00\n\x001\x00", "", "é|1"},
	{"UTF-16BE", "\xfe\xff\x00\xe9\x00\n\x001", "", "é|1"},
	{"unmarked UTF-16LE", "\xe9\x00\n\x001\x00", "", "é|1"},
	{"unmarked UTF-16BE", "\x00\xe9\x00\n\x001", "UTF-16", "é|1"},
	{"one unit of UTF-16", "1\x00", "", "1"},
	{"UTF-32LE", "\xff\xfe\x00\x001\x00\x00\x00", "", "1"},
	{"unmarked UTF-32BE", "\x00\x00\x001", "", "1"},
	{"named code page", "\xb3", "windows-1250", "ł"},
	{"named multibyte", "\x93\xfa", "Shift_JIS", "日"},
	{"Mac Roman", "\x8e", "mac-roman", "é"},
	{"mark beats name", "\ufeffé", "cp850", "é"},
}

func TestLines(t *testing.T) {
	for _, c := range texts {
		lines, err := scan(strings.NewReader(c.text), c.encoding)
		if got := strings.Join(lines, "|"); err != nil || got != c.want {
			t.Errorf("%s: got %q, %v; want %q", c.name, got, err, c.want)
		}
	}
}

func TestRefusals(t *testing.T) {
	for _, c := range []struct {
		text, encoding, want string
		binary               bool
	}{
		{"PK\x03\x04", "", "save it as CSV", true},
		{"\x1f\x8b\x08", "", "decompress", true},
		{"ab\nc\x00d\n", "", "line 2: not a text file", true},
		{"a\n\x1b[0m", "", "line 2: not a text file", true},
		{"a\x1a\nb", "", "line 2: not a text file", true},
		{"é\n\xe9", "", "mixes UTF-8 (line 1) with other bytes (line 2)", false},
		{"\x81", "", "--encoding", false},
		{"a\n\xe9", "utf-8", "line 2: the text is not valid utf-8", false},
		{"\xff\xfe1\x002", "", "not valid utf-16le", false},
		{"a", "klingon", "unknown --encoding", false},
	} {
		_, err := scan(strings.NewReader(c.text), c.encoding)
		if err == nil || !strings.Contains(err.Error(), c.want) || errors.Is(err, ErrBinary) != c.binary {
			t.Errorf("%q: got %v, want %q", c.text, err, c.want)
		}
	}
}

func TestLineLimit(t *testing.T) {
	long := strings.Repeat("x", MaxLineBytes)
	if lines, err := scan(strings.NewReader("a\r\n"+long+"\r\n"), ""); err != nil || len(lines) != 2 {
		t.Errorf("at the limit: %d lines, %v", len(lines), err)
	}
	if _, err := scan(strings.NewReader("a\n"+long+"xxx"), ""); err == nil || !strings.Contains(err.Error(), "line 2 is longer") {
		t.Errorf("above the limit: %v", err)
	}
}

func TestLineCountLimit(t *testing.T) {
	s, err := NewScanner(strings.NewReader("a\nb\n"), "")
	if err != nil {
		t.Fatal(err)
	}
	s.line = MaxLines - 1
	if last, extra := s.Scan(), s.Scan(); !last || extra || s.Err() == nil {
		t.Errorf("got %v, %v, %v", last, extra, s.Err())
	}
}

func TestLineCutByAnErrorIsDropped(t *testing.T) {
	r := io.MultiReader(strings.NewReader(strings.Repeat("10\n", SniffBytes)+"1"), iotest.ErrReader(io.ErrClosedPipe))
	if lines, err := scan(r, ""); !errors.Is(err, io.ErrClosedPipe) || slices.Contains(lines, "1") {
		t.Errorf("got %d lines, %v", len(lines), err)
	}
}

func TestIsComment(t *testing.T) {
	for line, want := range map[string]bool{"#": true, " # a": true, "## a": true, "": false, "#1": false, "##ing": false, "a # b": false} {
		if IsComment([]byte(line)) != want {
			t.Errorf("%q: want %v", line, want)
		}
	}
}

func TestQuoteCutsBetweenCharacters(t *testing.T) {
	if got, want := Quote([]byte(strings.Repeat("€", 20))), `"`+strings.Repeat("€", 13)+`…"`; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

// FuzzScanner checks that lines are clean UTF-8, however the input arrives.
func FuzzScanner(f *testing.F) {
	for _, c := range texts {
		f.Add(c.text, c.encoding)
	}
	f.Fuzz(func(t *testing.T, text, encoding string) {
		// The start is always read whole, so push text past it too.
		for _, text := range []string{text, strings.Repeat(" ", SniffBytes) + text} {
			lines, err := scan(strings.NewReader(text), encoding)
			slow, slowErr := scan(iotest.OneByteReader(strings.NewReader(text)), encoding)
			if (err == nil) != (slowErr == nil) || err == nil && !slices.Equal(lines, slow) {
				t.Fatalf("whole: %q, %v; bytewise: %q, %v", lines, err, slow, slowErr)
			}
			for _, line := range lines {
				if !utf8.ValidString(line) || strings.ContainsAny(line, "\x00\r\n") {
					t.Fatalf("line %q", line)
				}
			}
		}
	})
}
