// Package number reads numbers as people write them: with a decimal point or
// comma, groups of thousands, an exponent or a percent sign.
package number

import (
	"bytes"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// A Mark is a decimal mark.
type Mark byte

// The marks.
const (
	Unknown Mark = 0
	Point   Mark = '.'
	Comma   Mark = ','
)

// ParseMark reads the value of --decimal.
func ParseMark(name string) (Mark, error) {
	switch strings.ToLower(name) {
	case "", "auto":
		return Unknown, nil
	case "point", "dot", ".":
		return Point, nil
	case "comma", ",":
		return Comma, nil
	}
	return Unknown, fmt.Errorf("unknown --decimal %q: use point or comma", name)
}

// Is reports whether s is a number with the given mark, or with either if that
// is Unknown.
func Is(s []byte, mark Mark) bool {
	if mark == Unknown {
		return Is(s, Point) || Is(s, Comma)
	}
	var buf [32]byte
	_, ok := normalise(buf[:0], s, mark)
	return ok
}

// Resembles reports whether s, which is not a number, was probably meant as
// one: a typing slip, or what programs write for a missing value.
func Resembles(s []byte) bool {
	word := strings.ToLower(strings.TrimLeft(string(s), "+-−–—＋－.,．(<>~≈=$€£'\" "))
	first, _ := utf8.DecodeRuneInString(word)
	return word == "" || unicode.IsDigit(first) || first == '#' && len(word) > 1 || slices.Contains(missing, word)
}

// Within reports whether one of the words of s is a number, as in "about 5".
func Within(s []byte) bool {
	return slices.ContainsFunc(bytes.Fields(s), func(word []byte) bool { return Is(word, Unknown) })
}

var missing = []string{"nan", "na", "n/a", "n.a.", "na>", "null", "none", "nil", "missing", "inf", "infinity", "∞", "?", "true", "false"}

// parse returns the float64 nearest to s. inRange is false if that is infinite,
// or zero though s is not.
func parse(s []byte, mark Mark) (v float64, ok, inRange bool) {
	if v, ok := short(s, mark); ok {
		return v, true, true
	}
	var buf [32]byte
	plain, ok := normalise(buf[:0], s, mark)
	if !ok {
		return 0, false, false
	}
	v, err := strconv.ParseFloat(string(plain), 64)
	if v == 0 {
		mantissa, _, _ := bytes.Cut(plain, []byte("e"))
		return v, true, !bytes.ContainsAny(mantissa, "123456789")
	}
	return v, true, err == nil
}

// short reads up to 15 digits with perhaps a mark among them. The digits and the
// power of ten are then exact, so their quotient is rounded rightly.
func short(s []byte, mark Mark) (float64, bool) {
	if len(s) == 0 || len(s) > 15 || s[0]-'0' > 9 {
		return 0, false
	}
	whole, places := int64(0), -1
	for i, b := range s {
		switch {
		case b-'0' <= 9:
			whole = 10*whole + int64(b-'0')
		case Mark(b) == mark && places < 0:
			places = len(s) - 1 - i
		default:
			return 0, false
		}
	}
	return float64(whole) / math.Pow10(max(places, 0)), true
}

// normalise appends s to dst in Go's syntax. A percent sign becomes an exponent,
// so that 7% and 0.07 give the same bits.
func normalise(dst, s []byte, mark Mark) ([]byte, bool) {
	s, percent := bytes.CutSuffix(s, []byte("%"))
	if percent {
		s = bytes.TrimSpace(s)
	}
	dst, s = sign(dst, s)
	start := len(dst)
	dst, s = integer(dst, s, mark)
	count, places := len(dst)-start, -1
	if len(s) > 0 && Mark(s[0]) == mark {
		places = digits(s[1:])
		dst, s, count = append(append(dst, '.'), s[1:1+places]...), s[1+places:], count+places
	}
	switch {
	case count == 0:
		return nil, false
	case percent:
		return append(dst, "e-2"...), len(s) == 0
	case len(s) == 0:
		return dst, true
	case s[0]|0x20 == 'e', s[0]|0x20 == 'd' && (places >= 0 || len(s) > 1 && s[1]-'0' > 9): // Fortran's, but not the dice 2d6
		s = s[1:]
	case places < 4 || len(s) != len("-100") || s[0] != '-' && s[0] != '+': // Fortran drops the letter to fit three digits
		return nil, false
	}
	dst, s = sign(append(dst, 'e'), s)
	return append(dst, s...), len(s) > 0 && digits(s) == len(s)
}

func sign(dst, s []byte) (_, rest []byte) {
	switch r, size := utf8.DecodeRune(s); r {
	case '-', '−':
		return append(dst, '-'), s[size:]
	case '+':
		return dst, s[size:]
	}
	return dst, s
}

// integer copies the digits before the decimal mark, without the separators
// between groups of three.
func integer(dst, s []byte, mark Mark) (_, rest []byte) {
	n := digits(s)
	grouped := n >= 1 && n <= 3 && s[0] != '0'
	dst, s = append(dst, s[:n]...), s[n:]
	separator, size := utf8.DecodeRune(s)
	if !grouped || separator == rune(mark) || !strings.ContainsRune(".,'’ \u00a0\u2009\u202f", separator) {
		return dst, s
	}
	for first := s[:size]; bytes.HasPrefix(s, first) && digits(s[size:]) == 3; s = s[size+3:] {
		dst = append(dst, s[size:size+3]...)
	}
	return dst, s
}

// digits counts the leading digits of s.
func digits(s []byte) int {
	n := 0
	for n < len(s) && s[n]-'0' <= 9 {
		n++
	}
	return n
}
