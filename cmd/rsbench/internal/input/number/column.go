package number

import (
	"bytes"
	"fmt"

	"github.com/winnow/winnow/cmd/rsbench/internal/input/textfile"
)

// A Column collects numbers that share a decimal mark. Unless that is given, it
// is learnt from the first value that can be read only one way, which also
// settles earlier values such as 1,234.
type Column struct {
	// Mark is the decimal mark, given or learnt.
	Mark Mark
	// Values are the numbers so far. Until Finish, those in doubt are provisional.
	Values []float64

	learntFrom string
	doubts     []doubt
	firstDoubt string
	separator  Mark // of all values in doubt; Unknown if they differ
	certain    bool // some value other than 0 is not in doubt
	ungrouped  bool // some value has four digits in a row
}

// A doubt is a value that is stored as read with Point.
type doubt struct {
	index     int
	withComma float64
}

// Add appends the number s, found on the given line. The error starts with s.
func (c *Column) Add(s []byte, line int) error {
	if c.Mark == Unknown && bytes.ContainsAny(s, ".,") {
		c.learn(s, line)
	}
	mark := c.Mark
	if mark == Unknown {
		mark = Point
	}
	v, ok, inRange := parse(s, mark)
	switch {
	case !ok && Is(s, Unknown) && c.learntFrom != "":
		return fmt.Errorf("%s has another decimal mark than %s; use one throughout", textfile.Quote(s), c.learntFrom)
	case !ok && Is(s, Unknown):
		return fmt.Errorf("%s is not a number with %q as the --decimal mark", textfile.Quote(s), rune(mark))
	case !ok:
		return fmt.Errorf("%s is not a number", textfile.Quote(s))
	case !inRange:
		return fmt.Errorf("%s is outside the range of float64", textfile.Quote(s))
	}
	if c.Mark == Unknown && !bytes.ContainsAny(s, ".,") {
		c.certain = c.certain || v != 0
		c.ungrouped = c.ungrouped || digits(s) > 3
	}
	c.Values = append(c.Values, v)
	return nil
}

// AddValue appends a number that was read by other means.
func (c *Column) AddValue(v float64) {
	c.certain = c.certain || v != 0
	c.Values = append(c.Values, v)
}

// learn takes the mark from s, or records s as in doubt.
func (c *Column) learn(s []byte, line int) {
	point := Is(s, Point)
	withComma, comma, _ := parse(s, Comma)
	switch {
	case point && comma:
		separator := Mark(s[bytes.IndexAny(s, ".,")])
		if c.doubts == nil {
			c.firstDoubt, c.separator = fmt.Sprintf("line %d: %s", line, textfile.Quote(s)), separator
		} else if separator != c.separator {
			c.separator = Unknown
		}
		c.doubts = append(c.doubts, doubt{len(c.Values), withComma})
		return
	case point:
		c.settle(Point)
	case comma:
		c.settle(Comma)
	default:
		return
	}
	c.learntFrom = fmt.Sprintf("%s on line %d", textfile.Quote(s), line)
}

func (c *Column) settle(mark Mark) {
	if mark == Comma {
		for _, d := range c.doubts {
			c.Values[d.index] = d.withComma
		}
	}
	c.Mark, c.doubts = mark, nil
}

// Assume says what Finish may assume about values that are still in doubt.
type Assume struct {
	// Point: a lone point, as in 1.234, is a decimal point.
	Point bool
	// Ratios: only ratios matter, so a doubt that scales all values alike is none.
	Ratios bool
}

// Finish settles the values that are still in doubt, or reports the first.
func (c *Column) Finish(assume Assume) error {
	if len(c.doubts) == 0 {
		return nil
	}
	if c.separator == Unknown || !(c.ungrouped || assume.Point && c.separator == Point || assume.Ratios && !c.certain) {
		return fmt.Errorf("%s may have a decimal mark or a thousands separator; name the file's decimal mark with --decimal point or --decimal comma", c.firstDoubt)
	}
	c.settle(c.separator)
	return nil
}
