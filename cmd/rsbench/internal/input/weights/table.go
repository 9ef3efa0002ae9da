// Package weights reads tables of weights as people save them. Where a file can
// be read in ways that differ, the error names the line and the flag that
// settles it. The rules are in docs/files.md.
package weights

import (
	"fmt"
	"hash/maphash"
	"math"
	"math/bits"
	"strconv"
	"strings"

	"github.com/winnow/winnow/cmd/rsbench/internal/input/number"
	"github.com/winnow/winnow/cmd/rsbench/internal/input/textfile"
)

// Limits on a table.
const (
	MaxRows         = 50_000_000
	MaxLabelBytes   = 4096    // one outcome
	MaxOutcomeBytes = 1 << 30 // all outcomes together
)

// A Table is a list of weights and what they are the weights of.
type Table struct {
	// Weights are finite and not negative, and at least one is positive. They
	// are not normalised, and their sum may overflow.
	Weights []float64
	// Outcomes is nil if the file has none: they are then numbered from 0.
	Outcomes *Outcomes
	// Notes say what was assumed or left out. Show them to the user.
	Notes []string
}

// Outcomes are a table's labels, one for each weight. They may repeat.
type Outcomes struct {
	pages []string // the labels, joined
	ends  []uint32 // where each ends, counting pageBytes to a page
	mark  number.Mark
}

// Len returns the number of outcomes.
func (o *Outcomes) Len() int { return len(o.ends) }

// Label returns outcome i as it was given, without quotes and padding.
func (o *Outcomes) Label(i int) string {
	page, start := o.ends[i]/pageBytes, uint32(0)
	if i > 0 && o.ends[i-1]/pageBytes == page {
		start = o.ends[i-1] % pageBytes
	}
	return o.pages[page][start : o.ends[i]%pageBytes]
}

// Values parses the outcomes as numbers. The error names one that is not a
// number, or is an integer that float64 would round.
func (o *Outcomes) Values() ([]float64, error) {
	values, err := o.values(number.Unknown)
	if err != nil && o.mark != number.Unknown {
		return o.values(o.mark) // the weights settle what the outcomes leave open
	}
	return values, err
}

func (o *Outcomes) values(mark number.Mark) ([]float64, error) {
	column := number.Column{Mark: mark}
	var label []byte
	for i := range o.ends {
		label = append(label[:0], o.Label(i)...)
		if column.Add(label, 0) != nil {
			return nil, fmt.Errorf("the outcome %s is a text label", textfile.Quote(label))
		}
		if v := math.Abs(column.Last()); v >= 1<<53 && isRounded(o.Label(i), v) {
			return nil, fmt.Errorf("the outcome %s is an integer that float64 would round", textfile.Quote(label))
		}
	}
	if column.Finish(number.Assume{Point: o.mark != number.Comma}) != nil {
		return nil, fmt.Errorf("the outcomes may have decimal marks or thousands separators (--decimal settles that)")
	}
	return column.Values, nil
}

func isRounded(label string, v float64) bool {
	digits := strings.TrimLeft(label, "+-−0")
	return strings.Trim(digits, "0123456789") == "" && digits != strconv.FormatFloat(v, 'f', 0, 64)
}

// repeated returns a label that occurs twice. An open table of indices takes a
// fraction of the memory of a map.
func (o *Outcomes) repeated() (string, bool) {
	slots := make([]uint32, 1<<bits.Len(uint(o.Len()+o.Len()/2)))
	mask, seed := uint32(len(slots)-1), maphash.MakeSeed()
	for i := range o.ends {
		label := o.Label(i)
		hash := maphash.String(seed, label)
		// The bits that an index leaves free spare most comparisons.
		tag, at := uint32(hash>>32)&^mask, uint32(hash)&mask
		for ; slots[at] != 0; at = (at + 1) & mask {
			if slots[at]&^mask == tag && o.Label(int(slots[at]&mask)-1) == label {
				return label, true
			}
		}
		slots[at] = tag | uint32(i+1)
	}
	return "", false
}
