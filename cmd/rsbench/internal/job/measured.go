package job

import (
	"cmp"
	"fmt"
	"io"
	"runtime/debug"
	"slices"
	"strings"

	"github.com/winnow/winnow/cmd/rsbench/internal/input/matrix"
	numbers "github.com/winnow/winnow/cmd/rsbench/internal/input/number"
	"github.com/winnow/winnow/cmd/rsbench/internal/input/spectrum"
	"github.com/winnow/winnow/cmd/rsbench/internal/input/table"
	"github.com/winnow/winnow/cmd/rsbench/internal/input/textfile"
	"github.com/winnow/winnow/dist"
	"github.com/winnow/winnow/engine"
)

// Measured is what a job knows of a curve, a histogram or an image.
type Measured struct{}

// maxPixels is the largest image.
const maxPixels = 1 << 27

// readFile opens the named file for a reader, and puts the name before its errors.
func readFile[T any](p *plan, name string, opts table.Options, read func(io.Reader, table.Options) (*T, error)) (*T, error) {
	switch strings.ToLower(p.spec.Negative) {
	case "zero":
		opts.ZeroNegative = true
	case "", "refuse":
	default:
		return nil, UsageError(fmt.Sprintf("unknown --negative %q: use refuse or zero", p.spec.Negative))
	}
	source, err := textfile.Open(name, p.spec.Stdin)
	if err != nil {
		return nil, err
	}
	defer source.Close()
	result, err := read(source, opts)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	return result, nil
}

// release gives back what reading so many values has left behind, which would otherwise add to the peak of setup.
func release(values int) {
	if values > 1<<20 {
		debug.FreeOSMemory()
	}
}

func (p *plan) curve() error {
	return p.sampleCurve(p.spec.Curve, func(name string, within dist.Option) (*dist.Curve, error) {
		return p.readCurve(name, p.spec.Between, p.spec.Table, within)
	})
}

func (p *plan) histogram() error {
	return p.sampleCurve(p.spec.Histogram, func(name string, within dist.Option) (*dist.Curve, error) {
		return p.readHistogram(name, p.spec.Table, within)
	})
}

func (p *plan) sampleCurve(name string, read func(string, dist.Option) (*dist.Curve, error)) error {
	if !slices.Contains([]string{"auto", "alias", "reject"}, p.Method) {
		return UsageError("a curve or a histogram is sampled by --method alias or reject")
	}
	c, err := read(name, dist.Within(p.Min, p.Max))
	if err != nil {
		return err
	}
	p.Target, p.Density = name, c
	if p.Min, p.Max = c.Support(); p.Method == "reject" {
		return p.rejection()
	}
	p.Real, p.Method, p.Guarantee = c, "alias", c.Guarantee()
	return nil
}

var ways = map[string]dist.Between{"linear": dist.Linear, "log": dist.Log, "loglog": dist.LogLog}

func (p *plan) readCurve(name, way string, opts table.Options, options ...dist.Option) (*dist.Curve, error) {
	between, ok := ways[strings.ReplaceAll(strings.ToLower(cmp.Or(strings.TrimSpace(way), "linear")), "-", "")]
	if !ok {
		return nil, UsageError(fmt.Sprintf("unknown --between %q: use linear, log or loglog", way))
	}
	return readFile(p, name, opts, func(r io.Reader, opts table.Options) (*dist.Curve, error) {
		c, err := spectrum.ReadCurve(r, opts)
		if err != nil {
			return nil, err
		}
		if i := slices.IndexFunc(c.X, func(x float64) bool { return x <= 0 }); i >= 0 && between == dist.LogLog {
			return nil, fmt.Errorf("%s: x = %v has no logarithm; remove the row, or use --between log", c.Where(i), c.X[i])
		}
		p.Notes = append(p.Notes, c.Notes...)
		if i := zeroBesideMass(c); i >= 0 && between != dist.Linear {
			p.Notes = append(p.Notes, c.Where(i)+": on a logarithmic scale, the curve is zero all the way from this zero, like any other, to the next knot")
		}
		release(len(c.X))
		return dist.NewCurve(c.X, c.F, between, options...)
	})
}

// zeroBesideMass returns a knot of value zero from which a straight line would enclose some area, or -1.
func zeroBesideMass(c *spectrum.Curve) int {
	for i := 1; i < len(c.X); i++ {
		if c.X[i] != c.X[i-1] && (c.F[i] == 0) != (c.F[i-1] == 0) {
			return i - 1 + slices.Index(c.F[i-1:], 0)
		}
	}
	return -1
}

func (p *plan) readHistogram(name string, opts table.Options, options ...dist.Option) (*dist.Curve, error) {
	return readFile(p, name, opts, func(r io.Reader, opts table.Options) (*dist.Curve, error) {
		b, err := spectrum.ReadHistogram(r, opts)
		if err != nil {
			return nil, err
		}
		p.Notes = append(p.Notes, b.Notes...)
		release(len(b.Counts))
		return dist.NewBins(b.Lo, b.Hi, b.Counts, options...)
	})
}

// measuredProposal reads the proposal curve(FILE), curve(FILE,loglog) or histogram(FILE). ok is false for any other.
func (p *plan) measuredProposal(c call) (proposal *dist.Curve, ok bool, err error) {
	switch n := len(c.args); {
	case c.name == "curve" && (n == 1 || n == 2):
		proposal, err = p.readCurve(strings.TrimSpace(c.args[0]), strings.Join(c.args[1:], ""), table.Options{})
	case c.name == "histogram" && n == 1:
		proposal, err = p.readHistogram(strings.TrimSpace(c.args[0]), table.Options{})
	case c.name == "curve" || c.name == "histogram":
		err = UsageError("write the proposal as 'curve(FILE)', 'curve(FILE,loglog)' or 'histogram(FILE)'")
	default:
		return nil, false, nil
	}
	return proposal, true, err
}

func (p *plan) image() error {
	if p.Method != "auto" && p.Method != "alias" {
		return UsageError("an image is sampled by --method alias, with no proposal")
	}
	options, err := p.frame()
	if err != nil {
		return err
	}
	image, err := readFile(p, p.spec.Image, p.spec.Table, func(r io.Reader, opts table.Options) (*dist.Image, error) {
		m, err := matrix.Read(r, opts, maxPixels)
		if err != nil {
			return nil, err
		}
		notes, err := numbers.ClearNegatives(m.Values, opts.ZeroNegative, m.Where)
		if err != nil {
			return nil, err
		}
		p.Notes = append(m.Notes, notes...)
		release(len(m.Values))
		return dist.NewImage(m.Values, m.Cols, options...)
	})
	if err != nil {
		return err
	}
	p.Target, p.Method, p.Guarantee, p.Real, p.Names = p.spec.Image, "alias", engine.Proven, image, []string{"x", "y"}
	x, y := image.Edges()
	p.Field = &Field{
		Min: []float64{x[0], y[0]}, Max: []float64{x[len(x)-1], y[len(y)-1]}, Edges: [][]float64{x, y},
		LogProbs: func(dst []float64, coords [][]float64) {
			for i := range dst {
				dst[i] = image.LogProb(coords[0][i], coords[1][i])
			}
		},
	}
	return nil
}

// frame turns --min, --max and --extent into options.
func (p *plan) frame() ([]dist.ImageOption, error) {
	lo, hi, err := p.bounds(2)
	if err != nil {
		return nil, err
	}
	options := []dist.ImageOption{dist.Crop(lo[0], hi[0], lo[1], hi[1])}
	if p.spec.Extent == "" {
		return options, nil
	}
	if len(splitList(p.spec.Extent)) != 4 {
		return nil, UsageError("--extent takes four numbers: X0,X1,Y0,Y1")
	}
	e, err := perCoordinate("--extent", p.spec.Extent, 4, 0)
	if err != nil {
		return nil, err
	}
	return append(options, dist.Extent(e[0], e[1], e[2], e[3])), nil
}
