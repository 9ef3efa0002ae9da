package number

import (
	"bytes"
	"cmp"
	"fmt"
	"slices"

	"github.com/winnow/winnow/cmd/rsbench/internal/input/textfile"
)

// A Column collects numbers that share a decimal mark. Unless that is given, it
// is learnt from the first value that can be read only one way, which also
// settles earlier values such as 1,234.
type Column struct {
	// Mark is the decimal mark, given or learnt.
	Mark Mark
	// Values are the numbers, once Finish has been called.
	Values []float64

	full [][]float64 // what came before Values. Growing one slice would leave several times its size to the collector
	held int         // the number of values in full

	percentLine, plainLine int // the first of each kind of amount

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
	c.Append(v)
	return nil
}

// AddAmount is Add for a number that may be a fraction. It refuses to mix
// percentages with plain numbers other than 0, where 50 may well mean 50%.
func (c *Column) AddAmount(s []byte, line int) error {
	if v, ok := Fraction(s); ok {
		c.certain = c.certain || v != 0
		c.Append(v)
	} else if err := c.Add(s, line); err != nil {
		return err
	}
	switch {
	case c.Last() == 0:
	case s[len(s)-1] == '%':
		c.percentLine = cmp.Or(c.percentLine, line)
	default:
		c.plainLine = cmp.Or(c.plainLine, line)
	}
	if c.percentLine != 0 && c.plainLine != 0 {
		return fmt.Errorf("%s mixes percentages (line %d) with plain numbers (line %d); write %% after all or none", textfile.Quote(s), c.percentLine, c.plainLine)
	}
	return nil
}

// chunk is how many values a Column keeps in one piece while it grows.
const chunk = 1 << 16

// Append appends a number that was read by other means.
func (c *Column) Append(v float64) {
	if len(c.Values) == chunk {
		c.full, c.held, c.Values = append(c.full, c.Values), c.held+chunk, make([]float64, 0, chunk)
	}
	c.Values = append(c.Values, v)
}

// Len returns the number of values.
func (c *Column) Len() int { return c.held + len(c.Values) }

// Last returns the latest value. Until Finish, one in doubt is read with Point.
func (c *Column) Last() float64 { return c.Values[len(c.Values)-1] }

// AllInDoubt reports whether all values but zeros are like 1.234 or 1,234.
func (c *Column) AllInDoubt() bool { return !c.certain }

// Suggest settles the values in doubt by the mark of another column, if that is known.
func (c *Column) Suggest(mark Mark) {
	if c.Mark == Unknown && mark != Unknown {
		c.settle(mark)
	}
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
		c.doubts = append(c.doubts, doubt{c.Len(), withComma})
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
			if d.index < c.held {
				c.full[d.index/chunk][d.index%chunk] = d.withComma
			} else {
				c.Values[d.index-c.held] = d.withComma
			}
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

// Finish completes Values. It settles those still in doubt, or reports the first.
func (c *Column) Finish(assume Assume) error {
	if c.full != nil {
		c.Values, c.full, c.held = slices.Concat(append(c.full, c.Values)...), nil, 0
	}
	if len(c.doubts) == 0 {
		return nil
	}
	if c.separator == Unknown || !(c.ungrouped || assume.Point && c.separator == Point || assume.Ratios && !c.certain) {
		return fmt.Errorf("%s may have a decimal mark or a thousands separator; name the file's decimal mark with --decimal point or --decimal comma", c.firstDoubt)
	}
	c.settle(c.separator)
	return nil
}
