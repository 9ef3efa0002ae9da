package weights

import (
	"bytes"
	"fmt"
	"math"

	"github.com/winnow/winnow/cmd/rsbench/internal/input/number"
	"github.com/winnow/winnow/cmd/rsbench/internal/input/table"
	"github.com/winnow/winnow/cmd/rsbench/internal/input/textfile"
)

// totals tells a row of sums from an outcome that happens to be called total.
type totals struct {
	count        int       // of the weights so far
	all, section sum       // of them, and of those since the last total
	largest      float64   // of them
	held         table.Row // a row called Total, until it is known whether it is the last
	top          table.Row // a first row called Total, which may be the sum of those below
	totalNoted   bool
}

// A sum is kept under each decimal mark, since that may not be known yet.
type sum struct {
	point, comma float64
	rows         int
}

func (p *parser) tally(cell []byte, w float64) {
	withComma := w
	if p.weights.Mark == number.Unknown && bytes.ContainsAny(cell, ".,") {
		withComma, _ = number.Value(cell, number.Comma)
	}
	p.count, p.largest = p.count+1, max(p.largest, min(w, withComma))
	for _, s := range [...]*sum{&p.all, &p.section} {
		s.point, s.comma, s.rows = s.point+w, s.comma+withComma, s.rows+1
	}
}

// matches reports whether cell is the sum, give or take a share of it.
func (s sum) matches(cell []byte, share float64) bool {
	return s.rows > 0 && (number.Near(cell, s.point, share) || number.Near(cell, s.comma, share))
}

// rounding is by what share a cell may differ from a sum that it equals. Counts
// are exact.
func rounding(cell []byte, s sum) float64 {
	if bytes.ContainsAny(cell, ".,%") || s.point != math.Floor(s.point) {
		return 1e-3
	}
	return 1e-15
}

// isAll reports whether a row is called All, which is a total only from pandas,
// and one of the commonest words.
func (p *parser) isAll(r table.Row) (all, lowerCase bool) {
	label := r.Cell(p.outcome)
	all = label[0]|0x20 == 'a'
	return all, all && label[0] == 'a'
}

// holdTotal sets r aside if it is called Total.
func (p *parser) holdTotal(r table.Row) bool {
	if p.Totals() == "keep" || !table.NamesTotal(r.Cell(p.outcome)) {
		return false
	}
	if _, word := p.isAll(r); p.Totals() == "skip" {
		return !word
	}
	p.held = table.Row{Line: r.Line, Text: bytes.Clone(r.Text)}
	for _, cell := range r.Cells {
		p.held.Cells = append(p.held.Cells, bytes.Clone(cell))
	}
	return true
}

// judgeTotal skips the row that was set aside, or adds it as an outcome.
func (p *parser) judgeTotal(last bool) error {
	if p.held.Line == 0 {
		return nil
	}
	r := p.held
	p.held = table.Row{}
	cell := r.Cell(p.weight)
	all, word := p.isAll(r)
	equals := func(s sum) bool { return s.matches(cell, rounding(cell, s)) }
	equal, near := equals(p.all) || equals(p.section), p.all.matches(cell, table.TotalSlack)
	value, isNumber := number.Value(cell, p.weights.Mark)
	switch {
	case last && (near && !all || equal && !(word && p.count == 1)), equal && !word && (p.section.rows > 1 || p.section.rows < p.count):
		p.section = sum{}
		if !p.totalNoted {
			p.totalNoted = true
			p.Notef("line %d: %s is skipped as the sum of the rows above; if it is an outcome, use --total keep", r.Line, textfile.Quote(r.Text))
		}
		return nil
	case equal && !all:
		return fmt.Errorf("line %d: %s may be a total or an outcome; use --total skip or --total keep", r.Line, textfile.Quote(r.Text))
	case last && !all && p.count > 0 && !(isNumber && value <= p.largest && value > 1 && value != 100):
		return fmt.Errorf("line %d: %s may be a total or an outcome, as it is not the sum of the rows above; use --total skip or --total keep", r.Line, textfile.Quote(r.Text))
	case p.count == 0:
		p.top = r
	case near && p.count > 1 || !all && (last || value > p.largest && p.count > 1):
		p.Notef("line %d: %s is read as an outcome; if it is a total, remove it", r.Line, textfile.Quote(r.Text))
	}
	return p.addCells(r)
}

// finishTotals judges a last row called Total, and a first one.
func (p *parser) finishTotals() error {
	if err := p.judgeTotal(true); err != nil || p.top.Line == 0 || p.count < 3 {
		return err
	}
	cell := p.top.Cell(p.weight)
	half := sum{p.all.point / 2, p.all.comma / 2, p.all.rows}
	all, word := p.isAll(p.top)
	switch {
	case !half.matches(cell, table.TotalSlack/2):
	case word || all && !half.matches(cell, rounding(cell, p.all)):
		p.Notef("line %d: %s is read as an outcome; if it is a total, remove it", p.top.Line, textfile.Quote(p.top.Text))
	default:
		return fmt.Errorf("line %d: %s may be an outcome, or the sum of the rows below; use --total skip or --total keep", p.top.Line, textfile.Quote(p.top.Text))
	}
	return nil
}
