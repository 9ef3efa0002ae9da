package job

import (
	"math"
	"slices"

	"github.com/winnow/winnow/ars"
	"github.com/winnow/winnow/cmd/rsbench/internal/input/weights"
	"github.com/winnow/winnow/dist"
	"github.com/winnow/winnow/engine"
	"github.com/winnow/winnow/internal/alias"
	"github.com/winnow/winnow/kernels"
)

func (p *plan) weightFile() error {
	p.Target = p.spec.Weights
	t, err := readFile(p, p.Target, p.spec.Table, weights.Read)
	if err != nil {
		return err
	}
	release(len(t.Weights))
	p.Weights, p.Outcomes, p.Notes = t.Weights, t.Outcomes, t.Notes
	return p.table()
}

// table samples the row numbers of p.Weights.
func (p *plan) table() (err error) {
	if err := p.truncateTable(); err != nil {
		return err
	}
	p.integer, p.Guarantee = true, engine.Proven
	switch p.Method {
	case "auto", "alias":
		p.Method = "alias"
		p.Integer, err = dist.NewAlias(p.Weights)
	case "inversion":
		p.Integer, err = dist.NewInversion(p.Weights)
	case "reject":
		err = p.rejectTable()
	default:
		err = UsageError("a table is sampled by --method alias, inversion or reject")
	}
	return err
}

// Values returns a table's outcomes as numbers.
func (j *Job) Values() ([]float64, error) {
	if j.Outcomes != nil {
		return j.Outcomes.Values()
	}
	return rowNumbers(len(j.Weights)), nil
}

func rowNumbers(n int) []float64 {
	rows := make([]float64, n)
	for i := range rows {
		rows[i] = float64(i)
	}
	return rows
}

func (p *plan) truncateTable() error {
	if p.spec.Min == "" && p.spec.Max == "" {
		return nil
	}
	values, err := p.Values()
	if err != nil {
		return UsageError("--min and --max need outcomes that are numbers: " + err.Error())
	}
	for i, x := range values {
		if x < p.Min || x > p.Max {
			p.Weights[i] = 0
		}
	}
	return nil
}

// maxSpread bounds the range of integer outcomes that a proposal can be laid over.
const maxSpread = 1 << 26

// rejectTable lays a proposal over the outcomes if they are integers, and over the row numbers otherwise.
func (p *plan) rejectTable() error {
	if err := alias.Check(p.Weights); err != nil {
		return err
	}
	values, err := p.Values()
	if err != nil || p.spec.Proposal == "" || slices.ContainsFunc(values, func(x float64) bool { return x != math.Floor(x) }) {
		values = rowNumbers(len(p.Weights))
	}
	if p.Min, p.Max = slices.Min(values), slices.Max(values); p.Max-p.Min >= maxSpread {
		return UsageError("the outcomes are more than 2^26 apart: use --method reject without --proposal")
	}
	lo, spread := p.Min, int(p.Max-p.Min)+1
	sums, rows := make([]float64, spread), make([]int32, spread)
	for row, x := range slices.Backward(values) {
		sums[int(x-lo)] += p.Weights[row]
		rows[int(x-lo)] = int32(row)
	}
	p.Density = ars.LogFunc(func(x float64) float64 { return kernels.Log(sums[int(x-lo)]) })
	if err := p.rejection(); err != nil {
		return err
	}
	p.Integer = byRow{p.Integer, int64(lo), rows}
	envelope := p.Envelope()
	over := envelope.Upper
	envelope.Upper = func(row float64) float64 { return over(values[int(row)]) }
	p.Envelope = func() Envelope { return envelope }
	return nil
}

// byRow turns outcomes into the number of the first row that has them.
type byRow struct {
	engine.Sampler[int64]
	lo   int64
	rows []int32
}

func (s byRow) FillBlock(b *engine.Block, dst []int64) error {
	if err := s.Sampler.FillBlock(b, dst); err != nil {
		return err
	}
	for i, x := range dst {
		dst[i] = int64(s.rows[x-s.lo])
	}
	return nil
}
