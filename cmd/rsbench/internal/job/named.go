package job

import (
	"fmt"
	"slices"

	"github.com/winnow/winnow/dist"
)

func (p *plan) named() error {
	c, err := parseCall(p.spec.Name)
	if err != nil {
		return err
	}
	p.Target = p.spec.Name
	if i := slices.IndexFunc(examples, func(e example) bool { return e.Name == c.name }); i >= 0 {
		return p.example(examples[i], c)
	}
	if c.name == tableEntry.Name {
		if p.Weights, err = tableWeights(c); err != nil {
			return err
		}
		return p.table()
	}
	f, err := findFamily(c.name)
	if err != nil {
		return err
	}
	var d distribution
	var real *dist.Continuous
	var integer *dist.Discrete
	if p.integer = f.discrete != nil; p.integer {
		integer, err = build(f.Entry, f.discrete, c, p.Min, p.Max)
		d = integer
	} else {
		real, err = build(f.Entry, f.continuous, c, p.Min, p.Max)
		d = real
	}
	if err != nil {
		return err
	}
	p.Density = d
	p.Min, p.Max = d.Support()
	switch {
	case p.Method != "auto":
		return p.sampleDensity()
	case p.integer:
		p.Integer = integer
	default:
		p.Real = real
	}
	return p.useHull(d, true)
}

// distribution is a named distribution of either kind.
type distribution interface {
	hullSampler
	LogProb(x float64) float64
	Support() (lo, hi float64)
}

func tableWeights(c call) ([]float64, error) {
	weights := make([]float64, len(c.args))
	for i, text := range c.args {
		var err error
		if weights[i], err = number(fmt.Sprintf("table: weight number %d", i), text); err != nil {
			return nil, err
		}
	}
	return weights, nil
}
