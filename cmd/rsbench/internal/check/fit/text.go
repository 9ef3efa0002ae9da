package fit

import (
	"fmt"
	"math"
	"strings"
	"unicode"
	"unicode/utf8"
)

const (
	barWidth   = 36
	labelWidth = 48
)

// String renders the report for a terminal: the histogram, the tests, and the verdict last.
func (r *Report) String() string {
	var b strings.Builder
	if r.N > r.Invalid.Total() && r.Dim < 2 {
		writeHistogram(&b, r.Histogram)
	}
	line := func(name, text string) { fmt.Fprintf(&b, "%-19s %s\n", name, text) }
	line("samples", fmt.Sprint(r.N))
	line("invalid samples", r.Invalid.text(max(r.Dim, 1)))
	switch {
	case r.Dim < 2:
		line("mean", r.Mean.text(math.Sqrt(r.Variance.Expected)))
		line("variance", r.Variance.text(r.Variance.Expected))
	case finite(r.LogMass):
		line("log of the integral", fmt.Sprintf("%.5f ± %.1g", r.LogMass, r.IntegralError))
	}
	for _, t := range r.results() {
		text := fmt.Sprintf("%-32s p = %.3g", t.detail, t.p)
		if t.failed {
			text += "  FAIL"
		}
		line(t.name, text)
	}
	switch v := r.Verdict(); v {
	case Pass:
		line("verdict", fmt.Sprintf("PASS (right samples fail about once in %.0f checks)", 1/FalseAlarm))
	case Fail:
		line("verdict", "FAIL: "+strings.Join(r.Failures(), ", "))
	case TooFew:
		line("verdict", fmt.Sprintf("%v: at least %d are needed", v, MinSamples))
	}
	return b.String()
}

func (v Invalid) text(dim int) string {
	if v.Total() == 0 {
		return "none"
	}
	text := fmt.Sprintf("%d NaN, %d infinite, %d outside the support, %d where the density is zero",
		v.NaN, v.Infinite, v.Outside, v.ZeroMass)
	if v.Outside+v.ZeroMass > 0 {
		text += fmt.Sprintf(" (such as %s)", strings.Trim(fmt.Sprint(v.Example[:dim]), "[]"))
	}
	return text
}

// text prints enough digits to show differences that are small beside scale.
func (m Moment) text(scale float64) string {
	sample := func(digits int) string {
		if math.IsNaN(m.Sample) {
			return "unknown"
		}
		return fmt.Sprintf("%.*g", digits, m.Sample)
	}
	if math.IsNaN(m.Expected) {
		return sample(6) + " (the target's does not exist, or converges too slowly)"
	}
	digits, expected := 6, m.Expected
	if ratio := math.Abs(expected) / scale; ratio > 1 {
		digits += int(min(math.Log10(ratio), 11))
	} else if ratio < 1e-9 && finite(scale) { // The rounding error of a mean of zero.
		expected = 0
	}
	return fmt.Sprintf("%s, expected %.*g", sample(digits), digits, expected)
}

func writeHistogram(b *strings.Builder, bins []Bin) {
	width, tallest := 0, 1.0
	for _, bin := range bins {
		width = max(width, utf8.RuneCountInString(printable(bin.Label)))
		tallest = max(tallest, float64(bin.Observed), bin.Expected)
	}
	fmt.Fprintf(b, "%*s  %-*s %9s %11s\n", width, "", barWidth+1, "# observed, | expected", "observed", "expected")
	for _, bin := range bins {
		length := func(count float64) int { return int(math.Round(barWidth * count / tallest)) }
		filled := length(float64(bin.Observed))
		bar := []byte(strings.Repeat("#", filled) + strings.Repeat(" ", barWidth+1-filled))
		bar[length(bin.Expected)] = '|'
		fmt.Fprintf(b, "%*s  %s %9d %11.1f\n", width, printable(bin.Label), bar, bin.Observed, bin.Expected)
	}
	b.WriteByte('\n')
}

// printable shortens a label, and blanks the characters that could command a terminal.
func printable(label string) string {
	var runes []rune
	for _, r := range label {
		if len(runes) == labelWidth {
			return string(runes[:labelWidth-3]) + "..."
		}
		if !unicode.IsPrint(r) {
			r = ' '
		}
		runes = append(runes, r)
	}
	return string(runes)
}
