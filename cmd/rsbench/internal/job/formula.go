package job

import (
	"cmp"

	"github.com/winnow/winnow/formula"
)

func (p *plan) formula() (err error) {
	s := p.spec
	p.integer = s.PMF != "" || s.LogPMF != ""
	if p.Target = cmp.Or(s.PDF, s.PMF); p.Target != "" {
		p.Density, err = formula.PDF(p.Target)
	} else {
		p.Target = cmp.Or(s.LogPDF, s.LogPMF)
		p.Density, err = formula.LogPDF(p.Target)
	}
	if err != nil {
		return err
	}
	return p.sampleDensity()
}
