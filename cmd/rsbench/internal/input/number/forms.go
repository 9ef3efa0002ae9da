package number

import (
	"bytes"
	"math"
	"strconv"
)

// Fraction reads a ratio of whole numbers, such as 1/6.
func Fraction(s []byte) (float64, bool) {
	i := bytes.IndexByte(s, '/')
	if i < 0 {
		return 0, false
	}
	top, err1 := strconv.ParseUint(string(s[:i]), 10, 53)
	bottom, err2 := strconv.ParseUint(string(s[i+1:]), 10, 53)
	return float64(top) / float64(bottom), err1 == nil && err2 == nil && bottom != 0
}

// Infinity reads inf, infinity or ∞, in any case and perhaps with a sign.
func Infinity(s []byte) (float64, bool) {
	if len(s) < 3 || s[len(s)-1]-'0' <= 9 {
		return 0, false
	}
	minus, word := sign(nil, s)
	ok := bytes.EqualFold(word, []byte("inf")) || bytes.EqualFold(word, []byte("infinity")) || string(word) == "∞"
	return math.Inf(-len(minus)), ok
}

// Integer reads a whole number exactly. It may have a fraction of zeros.
func Integer(s []byte) (int64, bool) {
	for _, mark := range []Mark{Point, Comma} {
		plain, ok := normalise(nil, s, mark)
		whole, zeros, _ := bytes.Cut(plain, []byte("."))
		if v, err := strconv.ParseInt(string(whole), 10, 64); ok && err == nil && len(bytes.Trim(zeros, "0")) == 0 {
			return v, true
		}
	}
	return 0, false
}

// Near reports whether s, under either decimal mark, differs from x by at most a
// share of itself.
func Near(s []byte, x, share float64) bool {
	for _, mark := range []Mark{Point, Comma} {
		if v, ok := Value(s, mark); ok && math.Abs(v-x) <= share*math.Abs(v) {
			return true
		}
	}
	return false
}

// Value reads a number or a fraction. If mark is Unknown, a point is preferred.
func Value(s []byte, mark Mark) (float64, bool) {
	if v, ok := Fraction(s); ok {
		return v, true
	}
	if mark == Unknown {
		if v, ok, inRange := parse(s, Point); ok {
			return v, inRange
		}
		mark = Comma
	}
	v, ok, inRange := parse(s, mark)
	return v, ok && inRange
}
