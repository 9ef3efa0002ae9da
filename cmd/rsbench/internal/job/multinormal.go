package job

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/mat"

	"github.com/winnow/winnow/ars"
	"github.com/winnow/winnow/cmd/rsbench/internal/input/matrix"
	"github.com/winnow/winnow/cmd/rsbench/internal/input/table"
	"github.com/winnow/winnow/cmd/rsbench/internal/input/textfile"
	"github.com/winnow/winnow/engine"
	"github.com/winnow/winnow/joint"
)

var multiNormalEntry = Entry{"multinormal", "", "the normal with --cov FILE and --mean, within --min and --max"}

func (p *plan) multiNormal() error {
	s := p.spec
	switch c, err := parseCall(s.Name); {
	case err != nil || c.args != nil || s.Cov == "":
		return UsageError("write multinormal --cov FILE, where the file holds the covariance matrix; --mean is 0 unless it is given")
	case p.Method != "auto":
		return UsageError("multinormal has one method: leave out --method, --proposal, --bound and --min-acceptance")
	}
	m, err := p.covariance()
	if err != nil {
		return fmt.Errorf("%s: %w", s.Cov, err)
	}
	if p.Names, err = coordinateNames(s.Vars, m); err != nil {
		return err
	}
	mean, err := perCoordinate("--mean", s.Mean, m.Rows, 0)
	if err != nil {
		return err
	}
	lo, hi, err := p.bounds(m.Rows)
	if err != nil {
		return err
	}
	n, err := joint.NewNormal(p.ctx, mean, m.Values, joint.Support(lo, hi))
	if err != nil {
		return err
	}
	p.Target, p.Method, p.Guarantee, p.Real = multiNormalEntry.Name, "tilting", engine.Proven, n
	p.Notes = append(p.Notes, m.Notes...)
	if s.Min+s.Max != "" {
		p.Notes = append(p.Notes, "the box has the probability "+probabilityText(n.Probability()))
	}
	p.describeNormal(mean, m.Values, lo, hi, n.Probability().LogMax)
	return nil
}

func (p *plan) covariance() (*matrix.Matrix, error) {
	source, err := textfile.Open(p.spec.Cov, p.spec.Stdin)
	if err != nil {
		return nil, err
	}
	defer source.Close()
	m, err := matrix.Read(source, p.spec.Table, engine.MaxDim*engine.MaxDim)
	if err != nil {
		return nil, fmt.Errorf("reading a covariance of up to %d rows: %w", engine.MaxDim, err)
	}
	if m.Rows != m.Cols {
		return nil, fmt.Errorf("a covariance is square, and this matrix has %d rows and %d columns", m.Rows, m.Cols)
	}
	return m, nil
}

// coordinateNames returns those of --vars, or else the matrix's, if it has one for each column.
func coordinateNames(vars string, m *matrix.Matrix) ([]string, error) {
	usable := func(names []string) bool {
		return len(slices.Compact(slices.Sorted(slices.Values(names)))) == m.Cols && len(names) == m.Cols && !slices.Contains(names, "")
	}
	if vars == "" {
		// Numbers as names would pass for a sample.
		if usable(m.Names) && !slices.ContainsFunc(m.Names, func(name string) bool { return table.IsNumber([]byte(name)) }) {
			return m.Names, nil
		}
		return nil, nil
	}
	names := splitList(vars)
	for i := range names {
		names[i] = strings.TrimSpace(names[i])
	}
	if !usable(names) {
		return nil, UsageError(fmt.Sprintf("--vars must give %d different names, one for each row of the covariance", m.Cols))
	}
	// Names do not reorder the matrix, so its own in another order would mislabel the samples.
	for i, name := range names {
		if at := slices.Index(m.Names, name); at >= 0 && at != i {
			return nil, UsageError(fmt.Sprintf("--vars has %.40q in place %d, and the covariance in column %d: keep the file's order", name, i+1, at+1))
		}
	}
	return names, nil
}

// probabilityText writes a probability of any size with its error.
func probabilityText(p joint.Probability) string {
	text := fmt.Sprintf("%.4g", p.Value())
	if p.Value() < 1e-300 {
		exponent := math.Floor(p.Log / math.Ln10)
		text = fmt.Sprintf("%.3fe%.0f", math.Exp(p.Log-exponent*math.Ln10), exponent)
	}
	if p.Error < 1e-6 {
		return text
	}
	return fmt.Sprintf("%s, with a standard error of %.2g%%", text, 100*p.Error)
}

// mostChecked is the most coordinates for which a check has use for the density.
const mostChecked = 3

// describeNormal gives a check the density, by way of gonum, which shares nothing with the sampler. A singular
// normal has none.
func (p *plan) describeNormal(mean, covariance, lo, hi []float64, logArea float64) {
	dim := len(mean)
	if dim > mostChecked {
		return
	}
	var factor mat.Cholesky
	if !factor.Factorize(mat.NewSymDense(dim, covariance)) {
		return
	}
	root, logPeak := factor.RawU(), -(factor.LogDet()+float64(dim)*math.Log(2*math.Pi))/2
	for i := range dim {
		if root.At(i, i) < 1e-5*math.Sqrt(covariance[i*dim+i]) { // Rounding would decide the verdict.
			return
		}
	}
	log := func(x []float64) float64 {
		var z [mostChecked]float64
		h := logPeak
		for i := range x {
			z[i] = x[i] - mean[i]
			for j := range i {
				z[i] -= root.At(j, i) * z[j]
			}
			z[i] /= root.At(i, i)
			h -= z[i] * z[i] / 2
		}
		return h
	}
	if dim == 1 {
		p.Density, p.Min, p.Max = ars.LogFunc(func(x float64) float64 { return log([]float64{x}) }), lo[0], hi[0]
		return
	}
	p.Field = &Field{Min: lo, Max: hi, LogArea: func() float64 { return logArea }, LogProbs: pointByPoint(log)}
}
