package main

import (
	"fmt"
	"io"
	"math"
	"strings"

	"github.com/spf13/cobra"

	"github.com/winnow/winnow/cmd/rsbench/internal/check/audit"
	"github.com/winnow/winnow/cmd/rsbench/internal/check/fit"
	"github.com/winnow/winnow/cmd/rsbench/internal/check/picture"
	"github.com/winnow/winnow/cmd/rsbench/internal/input/samples"
	"github.com/winnow/winnow/cmd/rsbench/internal/input/textfile"
	"github.com/winnow/winnow/cmd/rsbench/internal/job"
)

type checkCommand struct {
	common
	plot, input, format string
}

func newCheck() *cobra.Command {
	var c checkCommand
	cmd := &cobra.Command{
		Use:   "check TARGET",
		Short: "Test whether samples follow their target",
		Long: `Test samples against a CDF that is integrated from the density, independently of the sampler.
The exit status is 1 if they fail; right samples do so about once in 10000 checks.`,
		Example: `  rsbench check --pdf 'x^2*exp(-x^2/2)' --plot check.png
  rsbench check 'normal(0,1)' --input theirs.txt
  rsbench check 'ball(2)' --plot disk.svg`,
		RunE: c.run,
	}
	c.register(cmd, "(default 1e6, at most 1e8)")
	f := cmd.Flags()
	f.StringVar(&c.plot, "plot", "", "draw the samples and the envelope in this .png or .svg `file`")
	f.StringVar(&c.input, "input", "", "check the samples in this `file`, not fresh ones; - is standard input")
	f.StringVar(&c.format, "format", "", "`name` of the format of --input: text, csv, f64 or npy (default: found)")
	c.registerTable(cmd)
	return cmd
}

func (c *checkCommand) run(cmd *cobra.Command, args []string) error {
	if err := c.resolve(cmd, args); err != nil {
		return err
	}
	reading := samples.Options{Format: c.format, Name: c.input}
	if t := &c.spec.Table; c.input != "" && c.spec.Weights == "" {
		reading.Encoding, reading.Decimal, t.Encoding, t.Decimal = t.Encoding, t.Decimal, "", ""
	}
	format, err := c.validate()
	if err != nil {
		return err
	}
	j, err := c.load(cmd)
	if err != nil {
		return err
	}
	if j.Dim() > 2 || j.Dim() == 2 && (c.plot == "" || c.input != "") {
		return job.UsageError("check tests one-dimensional targets; for two dimensions, --plot draws a scatter")
	}
	a, err := c.gather(cmd, j, reading)
	if err != nil {
		return err
	}
	if j.Dim() == 2 {
		fmt.Fprintln(cmd.ErrOrStderr(), "note: two-dimensional samples are drawn, but not tested")
		return writeFile(cmd.Context(), c.plot, func(w io.Writer) error { return a.Scatter().Write(w, format) })
	}
	report, err := a.Test()
	if err != nil {
		return fmt.Errorf("cannot check this target: %w", err)
	}
	if c.plot != "" {
		if err := writeFile(cmd.Context(), c.plot, func(w io.Writer) error { return a.Figure(report, c.seed.value).Write(w, format) }); err != nil {
			return err
		}
	}
	source := fmt.Sprintf("method %s, envelope %s", j.Method, j.Guarantee)
	if c.input != "" {
		source = "samples from " + c.input
	}
	_, err = fmt.Fprintf(cmd.OutOrStdout(), "%s (%s)\n\n%s", j.Target, source, report)
	switch report.Verdict() {
	case fit.Fail:
		return fmt.Errorf("the samples fail: %s", strings.Join(report.Failures(), ", "))
	case fit.TooFew:
		return fmt.Errorf("%d samples are too few to test", report.N)
	}
	return err
}

// validate returns the format of the plot, if there is one.
func (c *checkCommand) validate() (picture.Format, error) {
	switch n := c.n.or(fit.MinSamples); {
	case n < fit.MinSamples || n > samples.MaxSamples:
		return "", job.UsageError(fmt.Sprintf("a check takes from %d to %d samples", fit.MinSamples, samples.MaxSamples))
	case c.input == "" && c.format != "":
		return "", job.UsageError("--format describes --input")
	case c.input == "-" && c.spec.Weights == "-":
		return "", job.UsageError("--input and --weights cannot both be standard input")
	case c.plot == "":
		return "", nil
	}
	format, err := picture.FormatOf(c.plot)
	if err != nil {
		return "", job.UsageError(err.Error())
	}
	return format, nil
}

// gather draws the samples or reads them.
func (c *checkCommand) gather(cmd *cobra.Command, j *job.Job, reading samples.Options) (*audit.Audit, error) {
	if c.input == "" {
		n := c.n.or(1e6)
		bar := startProgress(cmd.ErrOrStderr(), n)
		defer bar.stop()
		return audit.Draw(cmd.Context(), j, int(n), bar.add, c.engineOptions(cmd)...)
	}
	source, err := textfile.Open(c.input, cmd.InOrStdin())
	if err != nil {
		return nil, err
	}
	defer source.Close()
	xs, err := samples.Read(source, reading)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", c.input, err)
	}
	return audit.Given(j, xs[:min(uint64(len(xs)), c.n.or(math.MaxUint64))])
}
