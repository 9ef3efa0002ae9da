package job

func (p *plan) formula() error {
	s := p.spec
	f, err := s.boundFamily()
	if err != nil {
		return err
	}
	p.Target, p.integer = s.formulaTarget(), s.PMF+s.LogPMF != ""
	if s.Vars != "" {
		p.Names = f.Variables()
	}
	if s.PDF+s.PMF != "" {
		p.Density, err = f.BindPDF(nil)
	} else {
		p.Density, err = f.Bind(nil)
	}
	if err != nil {
		return err
	}
	return p.sampleDensity()
}
