package output

import (
	"strings"
	"unicode"
	"unicode/utf8"
)

// appendCell writes a label as a CSV cell. One that a spreadsheet would
// evaluate gets a leading apostrophe, since quotes alone do not prevent that.
func appendCell(dst []byte, label string) []byte {
	formula := isFormula(label)
	// Semicolons and tabs separate cells in some locales, and could start a formula there.
	if !formula && label != "" && !strings.ContainsAny(label, ",;\t\"\r\n") && strings.TrimSpace(label) == label {
		return append(dst, label...)
	}
	dst = append(dst, '"')
	if formula {
		dst = append(dst, '\'')
	}
	for i := range len(label) {
		if label[i] == '"' {
			dst = append(dst, '"')
		}
		dst = append(dst, label[i])
	}
	return append(dst, '"')
}

func isFormula(label string) bool {
	label = strings.TrimLeftFunc(label, unicode.IsSpace)
	switch first, _ := utf8.DecodeRuneInString(label); first {
	case '+', '-':
		return !isUnsigned(label[1:])
	case '=', '@', '＝', '＠', '＋', '－':
		return true
	}
	return false
}

// isUnsigned reports whether s is digits with at most one decimal mark, and
// then perhaps an exponent or a percent sign.
func isUnsigned(s string) bool {
	const digits = "0123456789"
	rest := strings.TrimLeft(s, digits)
	n := len(s) - len(rest)
	if rest != "" && (rest[0] == '.' || rest[0] == ',') {
		fraction := rest[1:]
		rest = strings.TrimLeft(fraction, digits)
		n += len(fraction) - len(rest)
	}
	if len(rest) > 1 && (rest[0] == 'e' || rest[0] == 'E') {
		exponent := rest[1:]
		if exponent[0] == '+' || exponent[0] == '-' {
			exponent = exponent[1:]
		}
		return n > 0 && exponent != "" && strings.TrimLeft(exponent, digits) == ""
	}
	return n > 0 && (rest == "" || rest == "%")
}

// csvHeader returns the line of column names.
func csvHeader(names []string) (line []byte) {
	for _, name := range names {
		line = append(appendCell(line, name), ',')
	}
	line[len(line)-1] = '\n'
	return line
}
