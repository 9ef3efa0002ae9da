package job

import (
	"math"

	"github.com/winnow/winnow/dist"
	"github.com/winnow/winnow/engine"
	"github.com/winnow/winnow/kernels"
	"github.com/winnow/winnow/reject"
)

// rejection samples p.Density under the proposal of the spec.
func (p *plan) rejection() error {
	c, err := parseCall(p.spec.Proposal)
	if err != nil {
		return err
	}
	box := c.name == "" || c.name == "uniform" && c.args == nil
	if box && math.IsInf(p.Max-p.Min, 0) {
		return UsageError("a uniform box needs a finite --min and --max: give them, or a --proposal such as 'cauchy(0,1)' or 'geometric(0.1)'")
	}
	if p.integer {
		proposal, err := p.integerProposal(c, box)
		if err == nil {
			p.Integer, err = underProposal(p, proposal)
		}
		return err
	}
	proposal, err := p.realProposal(c, box)
	if err == nil {
		p.Real, err = underProposal(p, proposal)
	}
	return err
}

func (p *plan) realProposal(c call, box bool) (reject.Proposal[float64], error) {
	if box {
		return dist.Uniform(p.Min, p.Max)
	}
	if proposal, ok, err := p.measuredProposal(c); ok {
		return proposal, err
	}
	f, err := findFamily(c.name)
	if c.name == tableEntry.Name || f.discrete != nil {
		return nil, UsageError("the target is continuous, and the proposal " + c.name + " is discrete")
	}
	if err != nil {
		return nil, err
	}
	return build(f.Entry, f.continuous, c, math.Inf(-1), math.Inf(1))
}

func (p *plan) integerProposal(c call, box bool) (reject.Proposal[int64], error) {
	switch {
	case box:
		return dist.Integers(int64(max(math.Ceil(p.Min), -0x1p62)), int64(min(math.Floor(p.Max), 0x1p62)))
	case c.name == "geometric" && c.args == nil:
		return p.bestGeometric()
	case c.name == "uniform":
		c.name = "integers"
	case c.name == tableEntry.Name:
		weights, err := tableWeights(c)
		if err != nil {
			return nil, err
		}
		return dist.NewAlias(weights)
	}
	f, err := findFamily(c.name)
	if err != nil {
		return nil, err
	}
	if f.discrete == nil {
		return nil, UsageError("the target is discrete, and the proposal " + c.name + " is continuous")
	}
	return build(f.Entry, f.discrete, c, math.Inf(-1), math.Inf(1))
}

// The best geometric proposal is sought over a support that ends below maxGeometric, or else over the first
// headOutcomes, within which the mass must then die out.
const maxGeometric, headOutcomes = 1 << 24, 1 << 18

func (p *plan) bestGeometric() (*dist.Discrete, error) {
	tooWide := UsageError("the best geometric proposal is found for outcomes from 0 to 2^24: give --min and --max, or a parameter as in 'geometric(0.1)'")
	if p.Min < 0 {
		return nil, tooWide
	}
	last := p.Max
	if last >= maxGeometric {
		last = headOutcomes
	}
	weights, top := make([]float64, int(last)+1), math.Inf(-1)
	for k := range weights {
		if weights[k] = math.Inf(-1); float64(k) >= p.Min {
			weights[k] = p.Density.LogProb(float64(k))
		}
		top = max(top, weights[k])
	}
	for k, log := range weights {
		weights[k] = kernels.Exp(log - top)
	}
	if last < p.Max && weights[headOutcomes] != 0 {
		return nil, tooWide
	}
	g, err := dist.BestGeometric(weights)
	if err == nil {
		p.Notes = append(p.Notes, "the best geometric proposal is "+g.String())
	}
	return g, err
}

func underProposal[T engine.Value](p *plan, proposal reject.Proposal[T]) (engine.Sampler[T], error) {
	options := []reject.Option{reject.Support(p.Min, p.Max)}
	for _, flag := range []struct {
		name, text string
		option     func(float64) reject.Option
	}{{"--bound", p.spec.Bound, reject.Bound}, {"--min-acceptance", p.spec.MinAcceptance, reject.MinAcceptance}} {
		if flag.text != "" {
			v, err := number(flag.name, flag.text)
			if err != nil {
				return nil, err
			}
			options = append(options, flag.option(v))
		}
	}
	s, err := reject.New(p.Density, proposal, options...)
	if err != nil {
		return nil, err
	}
	p.Guarantee, p.Envelope = s.Guarantee(), scaled(s.LogBound(), proposal.LogProb)
	return s, nil
}

// scaled describes the envelope c·g.
func scaled(logBound float64, logG func(float64) float64) func() Envelope {
	return func() Envelope {
		return Envelope{Name: "c·g", Upper: func(x float64) float64 { return logBound + logG(x) }, LogArea: logBound}
	}
}
