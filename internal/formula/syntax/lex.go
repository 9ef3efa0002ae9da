package syntax

import (
	"math"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

type tokenKind uint8

const (
	endToken tokenKind = iota
	numberToken
	nameToken
	symbolToken
	raisedToken // a whole power written in superscripts
)

type token struct {
	kind     tokenKind
	text     string  // as typed
	means    string  // a symbol in its plain spelling, or a name without its library's prefix
	value    float64 // of a number or a raised power
	prefixed bool
	column   int
}

// lex splits text into tokens and adds an end token.
func lex(text string) ([]token, error) {
	var tokens []token
	column := 1
	for text != "" {
		if r, size := utf8.DecodeRuneInString(text); unicode.IsSpace(r) || strings.ContainsRune(invisible, r) {
			text, column = text[size:], column+1
			continue
		}
		t, err := lexOne(text, column)
		if err != nil {
			return nil, err
		}
		t.column = column
		tokens = append(tokens, t)
		text, column = text[len(t.text):], column+utf8.RuneCountInString(t.text)
	}
	return append(tokens, token{kind: endToken, column: column}), nil
}

func lexOne(rest string, column int) (token, error) {
	r, size := utf8.DecodeRuneInString(rest)
	if len(rest) > 1 && symbols[rest[:2]] != "" {
		size = 2
	}
	switch typed := rest[:size]; {
	case symbols[typed] != "":
		return token{kind: symbolToken, text: typed, means: symbols[typed]}, nil
	case signs[typed] != "":
		return token{kind: nameToken, text: typed, means: signs[typed]}, nil
	case isDigit(r) || r == '.':
		return lexNumber(rest, column)
	case isLetter(r):
		return lexName(rest), nil
	case raised[r] != 0:
		typed = rest[:span(rest, 0, func(r rune) bool { return raised[r] != 0 })]
		n, err := strconv.Atoi(strings.Map(func(r rune) rune { return raised[r] }, typed))
		if err != nil {
			return token{}, errorAt(column, Quote(typed)+` is not a whole power; write it after "^"`)
		}
		return token{kind: raisedToken, text: typed, value: float64(n)}, nil
	}
	return token{}, strayCharacter(rest, column)
}

func lexName(rest string) token {
	start := 0
	for more := true; more; {
		more = false
		for _, prefix := range prefixes {
			if after, ok := strings.CutPrefix(rest[start:], prefix); ok && startsName(after) {
				start, more = start+len(prefix), true
			}
		}
	}
	end := span(rest, start, inName)
	for strings.HasPrefix(rest[end:], ".") && startsName(rest[end+1:]) || strings.HasPrefix(rest[end:], "::") && startsName(rest[end+2:]) {
		end = span(rest, span(rest, end, func(r rune) bool { return r == '.' || r == ':' }), inName)
	}
	return token{kind: nameToken, text: rest[:end], means: rest[start:end], prefixed: strings.ContainsAny(rest[:end], ".:")}
}

func startsName(text string) bool {
	r, _ := utf8.DecodeRuneInString(text)
	return isLetter(r)
}

func lexNumber(rest string, column int) (token, error) {
	end := span(rest, 0, func(r rune) bool { return isDigit(r) || r == '.' })
	plain := rest[:end]
	nonzero := strings.ContainsAny(plain, "123456789")
	if end < len(rest) && strings.IndexByte("eEdD", rest[end]) >= 0 {
		digits, sign := end+1, ""
		if r, size := utf8.DecodeRuneInString(rest[digits:]); r == '+' || r == '-' || r == '−' {
			digits, sign = digits+size, symbols[string(r)]
		}
		if after := span(rest, digits, isDigit); after > digits {
			end, plain = after, plain+"e"+sign+rest[digits:after]
		}
	}
	text := rest[:end]
	v, err := strconv.ParseFloat(plain, 64)
	switch {
	case math.IsInf(v, 0) || err == nil && v == 0 && nonzero:
		return token{}, errorAt(column, "the number "+Quote(text)+" is out of range for a float64")
	case err != nil:
		return token{}, errorAt(column, Quote(text)+" is not a number")
	}
	return token{kind: numberToken, text: text, value: v}, nil
}

// span returns the end of the run of accepted characters that starts at from.
func span(s string, from int, accept func(rune) bool) int {
	return len(s) - len(strings.TrimLeftFunc(s[from:], accept))
}

func isDigit(r rune) bool { return '0' <= r && r <= '9' }

// isLetter leaves out π, which is a name by itself, and modifier letters such as ˣ, which look like powers.
func isLetter(r rune) bool {
	return r == '_' || unicode.IsLetter(r) && r != 'π' && !unicode.Is(unicode.Lm, r)
}

func inName(r rune) bool { return isLetter(r) || isDigit(r) || '₀' <= r && r <= '₉' }

// IsName reports whether text can name a variable or a parameter.
func IsName(text string) bool {
	tokens, _ := lex(text)
	return len(tokens) == 2 && tokens[0].kind == nameToken && tokens[0].means == text && !tokens[0].prefixed && !isInfinity(tokens[0])
}
