package weights

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"math"
	"strconv"

	"github.com/winnow/winnow/cmd/rsbench/internal/input/number"
	"github.com/winnow/winnow/cmd/rsbench/internal/input/textfile"
)

// addRow adds the outcome and weight in r.text. It reuses r.cells.
func (p *parser) addRow(r *row) error {
	if bytes.Equal(r.text, p.headerText) { // files that were joined
		return nil
	}
	if p.totalLine != 0 {
		return fmt.Errorf("line %d is a total, but line %d follows it; remove one, or use --total skip or --total keep", p.totalLine, r.line)
	}
	if p.gapLine == 0 && p.lastLine != 0 && r.line > p.lastLine+1 {
		p.gapLine = r.line
	}
	p.lastLine = r.line
	if err := p.addCells(r); err != nil {
		return fmt.Errorf("line %d: %w", r.line, err)
	}
	return nil
}

func (p *parser) addCells(r *row) (err error) {
	if r.cells, err = p.split(r.cells[:0], r.text); err != nil {
		return err
	}
	for i, cell := range r.cells {
		if len(cell) > 0 && (i >= len(p.used) || !p.used[i]) {
			return fmt.Errorf("%s has an extra value, %s; quote a value that contains the delimiter, or check --delimiter", textfile.Quote(r.text), textfile.Quote(cell))
		}
	}
	if p.outcome != noColumn {
		label := r.cell(p.outcome)
		if p.total != "keep" && namesTotal(label) {
			return p.skipTotal(r)
		}
		if err := p.addLabel(label); err != nil {
			return err
		}
	}
	return p.addWeight(r.cell(p.weight), r.line)
}

func (p *parser) addLabel(label []byte) error {
	switch {
	case len(label) == 0:
		return errors.New("the outcome is missing")
	case len(label) > MaxLabelBytes:
		return fmt.Errorf("the outcome %s is longer than the limit of %d bytes", textfile.Quote(label), MaxLabelBytes)
	case p.labels.Len()+len(label) > MaxOutcomeBytes:
		return fmt.Errorf("the outcomes together exceed the limit of %d MiB", MaxOutcomeBytes>>20)
	}
	p.labels.Write(label)
	p.ends = append(p.ends, uint32(p.labels.Len()))
	return nil
}

func (p *parser) addWeight(cell []byte, line int) error {
	n := len(p.weights.Values)
	if n == MaxRows {
		return fmt.Errorf("more than the limit of %d weights", MaxRows)
	}
	if len(cell) == 0 {
		return errors.New("the weight is missing")
	}
	if w, ok := fraction(cell); ok {
		p.weights.AddValue(w)
	} else if err := p.weights.Add(cell, line); err != nil {
		return fmt.Errorf("the weight %w", err)
	}
	switch w := p.weights.Values[n]; {
	case w < 0:
		return fmt.Errorf("the weight %s is negative", textfile.Quote(cell))
	case w == 0:
		p.weights.Values[n] = 0 // not -0
	case cell[len(cell)-1] == '%':
		p.percentLine = cmp.Or(p.percentLine, line)
	default:
		p.plainLine = cmp.Or(p.plainLine, line)
	}
	if p.percentLine != 0 && p.plainLine != 0 {
		return fmt.Errorf("the weight %s mixes percentages (line %d) with plain numbers (line %d); write %% after all or none", textfile.Quote(cell), p.percentLine, p.plainLine)
	}
	return nil
}

// fraction reads a ratio of whole numbers, such as 1/6.
func fraction(cell []byte) (float64, bool) {
	i := bytes.IndexByte(cell, '/')
	if i < 0 {
		return 0, false
	}
	top, err1 := strconv.ParseUint(string(cell[:i]), 10, 53)
	bottom, err2 := strconv.ParseUint(string(cell[i+1:]), 10, 53)
	return float64(top) / float64(bottom), err1 == nil && err2 == nil && bottom != 0
}

// skipTotal leaves out a row called Total. Unless the user said so, the row must
// hold the sum of those above it, give or take their rounding.
func (p *parser) skipTotal(r *row) error {
	if p.total == "skip" {
		return nil
	}
	sum := 0.0
	for _, w := range p.weights.Values {
		sum += w
	}
	for _, mark := range []number.Mark{number.Point, number.Comma} {
		total := number.Column{Mark: mark}
		if total.Add(r.cell(p.weight), r.line) == nil && math.Abs(total.Values[0]-sum) <= 0.02*total.Values[0] {
			p.totalLine = r.line
			p.note(fmt.Sprintf("line %d: %s is skipped as the sum of the rows above; if it is an outcome, use --total keep", r.line, textfile.Quote(r.text)))
			return nil
		}
	}
	return fmt.Errorf("%s may be a total or an outcome, as it is not the sum of the rows above; use --total skip or --total keep", textfile.Quote(r.text))
}
