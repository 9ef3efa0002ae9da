package job

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"

	"github.com/winnow/winnow/formula"
)

// number reads a float64, or a formula without x such as 1/3 or -pi.
func number(what, text string) (float64, error) {
	text = strings.TrimSpace(text)
	v, err := strconv.ParseFloat(text, 64)
	if errors.Is(err, strconv.ErrRange) || err == nil && v == 0 && nonZero.MatchString(text) {
		return 0, UsageError(fmt.Sprintf("%s: %.40q is out of the range of float64", what, text))
	}
	if err != nil {
		f, err := formula.PDF(text)
		if err != nil || variable.MatchString(text) {
			return 0, UsageError(fmt.Sprintf("%s: %.40q is not a number", what, text))
		}
		v = f.Prob(0)
	}
	if math.IsNaN(v) {
		return 0, UsageError(fmt.Sprintf("%s: %.40q is NaN, not a number", what, text))
	}
	return v, nil
}

var (
	variable = regexp.MustCompile(`\bx\b`)
	nonZero  = regexp.MustCompile(`^[^eEpP]*[1-9]`)
)

// whole reads an int64 with all its digits, or in any form that number takes.
func whole(what, text string) (int64, error) {
	if n, err := strconv.ParseInt(strings.TrimSpace(text), 10, 64); err == nil {
		return n, nil
	}
	v, err := number(what, text)
	if err == nil && (v != math.Floor(v) || math.Abs(v) >= 0x1p63) {
		err = UsageError(fmt.Sprintf("%s: %.40q is not a whole number below 2^63", what, text))
	}
	return int64(v), err
}

// A call is a name with arguments, such as gamma(2.5).
type call struct {
	name string
	args []string
}

func parseCall(text string) (call, error) {
	name, rest, open := strings.Cut(strings.TrimSpace(text), "(")
	c := call{name: strings.ToLower(strings.TrimSpace(name))}
	inner, closed := strings.CutSuffix(rest, ")")
	if open && !closed {
		return c, UsageError(fmt.Sprintf("%.60q does not end in a parenthesis: write a name as in 'gamma(2.5)', and a formula after --pdf", text))
	}
	if strings.TrimSpace(inner) == "" {
		return c, nil
	}
	if c.args = splitList(inner); strings.Count(inner, "(") != strings.Count(inner, ")") {
		return c, UsageError(fmt.Sprintf("the parentheses of %.60q do not match", text))
	}
	return c, nil
}
