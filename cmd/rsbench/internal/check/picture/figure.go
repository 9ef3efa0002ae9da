package picture

import (
	"errors"
	"fmt"
	"io"
	"math"
)

const figureWidth = 640

// A Figure shows samples of a one-dimensional target: a histogram under the density and, if there
// is an envelope, a second panel with proposals accepted and rejected.
type Figure struct {
	Title   string // any text; it is shortened to one line
	Samples []float64

	// LogProb is the log-density, and LogMass the log of its integral or sum. NaN means zero.
	LogProb func(x float64) float64
	LogMass float64

	// Min and Max bound the support; no function is called outside it. They may be infinite.
	Min, Max float64

	// Knots, if not nil, ascend, and the density is monotone between them.
	Knots []float64

	// Discrete says that the outcomes are integers.
	Discrete bool

	// Outcomes, if not nil, lists the outcomes of a table, which are any distinct numbers. They are
	// drawn evenly spaced in this order, and Min, Max and Discrete are ignored.
	// Labels, if not nil, has a name for each.
	Outcomes []float64
	Labels   []string

	// LogEnvelope and LogSqueeze are on the scale of LogProb. Either may be nil.
	LogEnvelope, LogSqueeze func(x float64) float64

	// EnvelopeName is for the legend, such as "hull" or "c·g". The default is "envelope".
	EnvelopeName string

	// Seed fixes the points under the envelope, which illustrate the method and are not the samples.
	Seed uint64
}

// Write draws the figure.
func (f Figure) Write(w io.Writer, format Format) error {
	if err := f.validate(); err != nil {
		return err
	}
	layOut := f.continuous
	if f.Outcomes != nil {
		layOut = f.table
	} else if f.Discrete {
		layOut = f.integers
	}
	l, err := layOut()
	if err != nil {
		return err
	}
	if f.LogEnvelope == nil {
		return render(w, format, f.Title, figureWidth, 320, []*panel{f.histogramPanel(l)})
	}
	return render(w, format, f.Title, figureWidth, 240, []*panel{f.histogramPanel(l)}, []*panel{f.envelopePanel(l)})
}

var errNoSamples = errors.New("cannot draw a picture: no sample is a finite number")

func (f *Figure) validate() error {
	switch {
	case f.LogProb == nil:
		return errors.New("cannot draw a picture without a density")
	case !finite(f.LogMass):
		return fmt.Errorf("cannot draw a density whose log mass is %g", f.LogMass)
	case f.Labels != nil && len(f.Labels) != len(f.Outcomes):
		return fmt.Errorf("cannot draw %d labels for %d outcomes", len(f.Labels), len(f.Outcomes))
	case f.Outcomes != nil && len(f.Outcomes) == 0:
		return errors.New("cannot draw a table without outcomes")
	case f.Outcomes == nil && !(f.Min < f.Max || f.Discrete && f.Min == f.Max):
		return fmt.Errorf("cannot draw the empty support from %g to %g", f.Min, f.Max)
	}
	return nil
}

// height returns a function's value at x on the scale of the normalised density. It is finite.
func (f *Figure) height(log func(float64) float64, x float64) float64 {
	if f.Outcomes == nil && !(f.Min <= x && x <= f.Max) {
		return 0
	}
	if y := math.Exp(log(x) - f.LogMass); !math.IsNaN(y) {
		return min(y, largest)
	}
	return 0
}
