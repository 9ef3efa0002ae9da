package job

import (
	"fmt"
	"slices"
	"strings"

	"github.com/winnow/winnow/dist"
	"github.com/winnow/winnow/internal/spell"
)

// An Entry is a line of 'rsbench list'.
type Entry struct {
	Name       string
	Parameters string // with commas between; name=value may be left out
	About      string
}

// String returns the name with its parameters.
func (e Entry) String() string {
	if e.Parameters == "" {
		return e.Name
	}
	return e.Name + "(" + e.Parameters + ")"
}

// arguments are a call's values in the order of an entry's parameters. Reading them notes the first fault.
type arguments struct {
	entry  Entry
	names  []string
	texts  []string
	within dist.Option
	err    error
}

func (e Entry) bind(c call) (*arguments, error) {
	a := &arguments{entry: e, texts: slices.Clone(c.args)}
	for parameter := range strings.FieldsSeq(strings.ReplaceAll(e.Parameters, ",", " ")) {
		name, otherwise, optional := strings.Cut(parameter, "=")
		if a.names = append(a.names, name); len(a.texts) < len(a.names) && optional {
			a.texts = append(a.texts, otherwise)
		} else if len(a.texts) < len(a.names) {
			return nil, UsageError(fmt.Sprintf("%s lacks its parameter %s: write %s", e.Name, name, e))
		}
	}
	if len(a.texts) > len(a.names) {
		return nil, UsageError(fmt.Sprintf("%s has too many parameters: write %s", e.Name, e))
	}
	return a, nil
}

func read[T float64 | int64](a *arguments, i int, parse func(what, text string) (T, error)) T {
	v, err := parse(a.entry.Name+": "+a.names[i], a.texts[i])
	if a.err == nil {
		a.err = err
	}
	return v
}

func (a *arguments) real(i int) float64 { return read(a, i, number) }
func (a *arguments) whole(i int) int64  { return read(a, i, whole) }

// A family is a named distribution. One of its two functions is set.
type family struct {
	Entry
	continuous func(*arguments) (*dist.Continuous, error)
	discrete   func(*arguments) (*dist.Discrete, error)
}

func of1[D dist.Continuous | dist.Discrete](f func(float64, ...dist.Option) (*D, error)) func(*arguments) (*D, error) {
	return func(a *arguments) (*D, error) { return f(a.real(0), a.within) }
}

func of2[D dist.Continuous | dist.Discrete](f func(float64, float64, ...dist.Option) (*D, error)) func(*arguments) (*D, error) {
	return func(a *arguments) (*D, error) { return f(a.real(0), a.real(1), a.within) }
}

func of3(f func(float64, float64, float64, ...dist.Option) (*dist.Continuous, error)) func(*arguments) (*dist.Continuous, error) {
	return func(a *arguments) (*dist.Continuous, error) { return f(a.real(0), a.real(1), a.real(2), a.within) }
}

var families = []family{
	{Entry{"uniform", "lo=0, hi=1", "flat"}, of2(dist.Uniform), nil},
	{Entry{"normal", "mean=0, sd=1", "exp(-z^2/2)"}, of2(dist.Normal), nil},
	{Entry{"exponential", "rate=1", "exp(-rate*x), x >= 0"}, of1(dist.Exponential), nil},
	{Entry{"gamma", "shape, scale=1", "z^(shape-1) * exp(-z), x >= 0"}, of2(dist.Gamma), nil},
	{Entry{"beta", "a, b", "x^(a-1) * (1-x)^(b-1), 0 <= x <= 1"}, of2(dist.Beta), nil},
	{Entry{"chisquared", "df", "gamma(df/2, 2)"}, of1(dist.ChiSquared), nil},
	{Entry{"student", "df, location=0, scale=1", "(1+z^2/df)^(-(df+1)/2)"}, of3(dist.Student), nil},
	{Entry{"cauchy", "location=0, scale=1", "1/(1+z^2)"}, of2(dist.Cauchy), nil},
	{Entry{"laplace", "location=0, scale=1", "exp(-abs(z))"}, of2(dist.Laplace), nil},
	{Entry{"logistic", "location=0, scale=1", "exp(-z)/(1+exp(-z))^2"}, of2(dist.Logistic), nil},
	{Entry{"lognormal", "mu=0, sigma=1", "exp of normal(mu, sigma)"}, of2(dist.LogNormal), nil},
	{Entry{"weibull", "shape, scale=1", "z^(shape-1) * exp(-z^shape), x >= 0"}, of2(dist.Weibull), nil},
	{Entry{"gumbel", "location=0, scale=1", "exp(-z-exp(-z))"}, of2(dist.Gumbel), nil},
	{Entry{"pareto", "shape, scale=1", "z^(-shape-1), x >= scale"}, of2(dist.Pareto), nil},
	{Entry{"semicircle", "radius=1", "sqrt(radius^2-x^2)"}, of1(dist.Semicircle), nil},
	{Entry{"vonmises", "mean, kappa", "exp(kappa*cos(x-mean)), within pi of the mean"}, of2(dist.VonMises), nil},
	{Entry{"invgauss", "mean, shape=1", "inverse Gaussian: x^-1.5 * exp(-shape*(x-mean)^2/(2*mean^2*x))"}, of2(dist.InverseGaussian), nil},
	{Entry{"gig", "p, a, b", "generalised inverse Gaussian: x^(p-1) * exp(-(a*x+b/x)/2)"}, of3(dist.GeneralizedInverseGaussian), nil},

	{Entry{"integers", "lo, hi", "each integer from lo to hi alike"}, nil, func(a *arguments) (*dist.Discrete, error) {
		return dist.Integers(a.whole(0), a.whole(1), a.within)
	}},
	{Entry{"poisson", "mean", "mean^k / k!"}, nil, of1(dist.Poisson)},
	{Entry{"binomial", "n, p", "successes in n trials"}, nil, func(a *arguments) (*dist.Discrete, error) {
		return dist.Binomial(a.whole(0), a.real(1), a.within)
	}},
	{Entry{"negbinomial", "r, p", "failures before success number r"}, nil, of2(dist.NegativeBinomial)},
	{Entry{"geometric", "p", "failures before the first success: 0, 1, 2, ..."}, nil, of1(dist.Geometric)},
	{Entry{"hypergeometric", "population, marked, draws", "marked items among draws without replacement"}, nil, func(a *arguments) (*dist.Discrete, error) {
		return dist.Hypergeometric(a.whole(0), a.whole(1), a.whole(2), a.within)
	}},
	{Entry{"zipf", "exponent", "k^-exponent, k >= 1"}, nil, of1(dist.Zipf)},
}

// tableEntry takes any number of arguments, so it is no family.
var tableEntry = Entry{"table", "w0, w1, ...", "k with weight wk"}

// synonyms are the other names under which people know a family.
var synonyms = map[string]string{
	"gaussian": "normal", "norm": "normal", "chi2": "chisquared", "chisquare": "chisquared", "chisq": "chisquared",
	"t": "student", "studentt": "student", "inversegaussian": "invgauss", "invgaussian": "invgauss", "wald": "invgauss",
	"geninvgauss": "gig", "generalizedinversegaussian": "gig", "generalisedinversegaussian": "gig",
	"negativebinomial": "negbinomial", "nbinom": "negbinomial", "negbinom": "negbinomial",
}

func findFamily(name string) (family, error) {
	plain := strings.NewReplacer("-", "", "_", "").Replace(name)
	if known, ok := synonyms[plain]; ok {
		plain = known
	}
	if i := slices.IndexFunc(families, func(f family) bool { return f.Name == plain }); i >= 0 {
		return families[i], nil
	}
	var names []string
	for _, group := range List() {
		for _, e := range group.Entries {
			names = append(names, e.Name)
		}
	}
	message := fmt.Sprintf("unknown distribution %.40q", name)
	if guess, ok := spell.Nearest(name[:min(len(name), 40)], names); ok && guess != name {
		return family{}, UsageError(fmt.Sprintf("%s: did you mean %q?", message, guess))
	}
	return family{}, UsageError(message + ": see 'rsbench list', or give a formula after --pdf")
}

// build makes a family's distribution on [lo, hi].
func build[D dist.Continuous | dist.Discrete](e Entry, construct func(*arguments) (*D, error), c call, lo, hi float64) (*D, error) {
	a, err := e.bind(c)
	if err != nil {
		return nil, err
	}
	a.within = dist.Within(lo, hi)
	d, err := construct(a)
	if a.err != nil {
		return nil, a.err
	}
	return d, err
}

// A Group is a heading of 'rsbench list'.
type Group struct {
	Title   string
	Entries []Entry
}

// List returns all names.
func List() []Group {
	continuous := Group{Title: "Continuous distributions, with z = (x-location)/scale"}
	discrete, gallery := Group{Title: "Discrete distributions"}, Group{Title: "Examples of plain rejection"}
	for _, f := range families {
		if f.continuous != nil {
			continuous.Entries = append(continuous.Entries, f.Entry)
		} else {
			discrete.Entries = append(discrete.Entries, f.Entry)
		}
	}
	discrete.Entries = append(discrete.Entries, tableEntry)
	for _, e := range examples {
		gallery.Entries = append(gallery.Entries, e.Entry)
	}
	return []Group{continuous, discrete, gallery}
}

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
