package formula

import (
	"strconv"
	"strings"
	"unicode/utf8"
)

type tokenKind uint8

const (
	endToken tokenKind = iota
	numberToken
	nameToken
	symbolToken
)

type token struct {
	kind   tokenKind
	text   string
	column int
	value  float64 // of a number
}

// lex splits text into tokens and adds an end token. It stops at the first character that is not
// ASCII, so until then bytes are columns.
func lex(text string) ([]token, error) {
	var tokens []token
	for at := 0; at < len(text); {
		rest := text[at:]
		t := token{kind: symbolToken, text: rest[:1], column: at + 1}
		switch c := rest[0]; {
		case strings.IndexByte(" \t\r\n", c) >= 0:
			at++
			continue
		case isDigit(c) || c == '.':
			var err error
			if t, err = lexNumber(rest, t.column); err != nil {
				return nil, err
			}
		case isLetter(c):
			t.kind = nameToken
			t.text = rest[:span(rest, 0, func(c byte) bool { return isLetter(c) || isDigit(c) })]
		case strings.HasPrefix(rest, "**"):
			t.text = "**"
		case strings.IndexByte("+-*/^(),", c) < 0:
			r, _ := utf8.DecodeRuneInString(rest)
			return nil, strayCharacter(r, t.column)
		}
		tokens = append(tokens, t)
		at += len(t.text)
	}
	return append(tokens, token{kind: endToken, column: len(text) + 1}), nil
}

func lexNumber(rest string, column int) (token, error) {
	end := span(rest, 0, func(c byte) bool { return isDigit(c) || c == '.' })
	nonzero := strings.ContainsAny(rest[:end], "123456789")
	if end < len(rest) && (rest[end] == 'e' || rest[end] == 'E') {
		digits := end + 1
		if digits < len(rest) && (rest[digits] == '+' || rest[digits] == '-') {
			digits++
		}
		if after := span(rest, digits, isDigit); after > digits {
			end = after
		}
	}
	text := rest[:end]
	v, err := strconv.ParseFloat(text, 64)
	switch {
	case !finite(v) || err == nil && v == 0 && nonzero:
		return token{}, errorAt(column, "the number "+quote(text)+" is out of range for a float64")
	case err != nil:
		return token{}, errorAt(column, quote(text)+" is not a number")
	}
	return token{numberToken, text, column, v}, nil
}

// span returns the end of the run of accepted bytes that starts at from.
func span(s string, from int, accept func(byte) bool) int {
	for from < len(s) && accept(s[from]) {
		from++
	}
	return from
}

func isDigit(c byte) bool  { return '0' <= c && c <= '9' }
func isLetter(c byte) bool { return 'a' <= c && c <= 'z' || 'A' <= c && c <= 'Z' || c == '_' }
