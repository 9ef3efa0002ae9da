package main

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

func someResults() []result {
	timed := func(j job, by, method string, ns ...float64) result {
		return result{contender: contender{job: j, by: by, method: method}, ns: ns}
	}
	return []result{
		timed(uniform, byFloor, "Uniforms", 0.25, 0.25, 0.25),
		timed(normal.job, byWinnow, onFormula, 0.4, 0.5, 0.6),
		timed(normal.job, byWinnow, onGo, 3, 3, 3),
		timed(cauchy.job, byWinnow, onFormula, 1, 1, 1),
		timed(normal.job, byUnuran, "ARS", 100, 100, 100),
		timed(normal.job, byUnuran, "AROU", 9, 9, 9),
		timed(normal.job, byGSL, "ziggurat", 2, 2, 2),
	}
}

func TestRowsAreJudgedAgainstTheFastestMethod(t *testing.T) {
	var out strings.Builder
	writeRows(&out, "all", rowsOf(pick(kindNames(), regexp.MustCompile(""), "avx512")), someResults())
	for _, want := range []string{
		"| normal/formula | 0.500 ± 20% | 2.00 | UNU.RAN AROU | 9.00 ± 0% | 18.0x | 15.0 to 22.5 | ≥ 15x | yes |",
		"| normal/go | 3.00 ± 0% | 12.0 | UNU.RAN AROU | 9.00 ± 0% | 3.00x | 3.00 to 3.00 | ≥ 4x | **no** |",
		"| 2.00x | 1.67 to 2.50 | cost ≤ 1.3x | **no** |",
		"| cauchy/formula | 1.00 ± 0% | 4.00 | UNU.RAN |  |  |  | ≥ 15x | not measured |",
	} {
		if !strings.Contains(out.String(), want) {
			t.Errorf("no line with %s in\n%s", want, &out)
		}
	}
}

func TestPeerWinsAreListed(t *testing.T) {
	want := []string{"normal: GSL ziggurat takes 2.00 ns, and winnow formula, plain Go takes 3.00 ns."}
	if got := peerWins(someResults()); !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestChartShowsEachPeersBest(t *testing.T) {
	file := filepath.Join(t.TempDir(), "chart.svg")
	if err := writeDensityChart(file, someResults()); err != nil {
		t.Fatal(err)
	}
	svg, err := os.ReadFile(file)
	if err != nil {
		t.Fatal(err)
	}
	for text, want := range map[string]bool{"0.500": true, "9.00": true, "GSL": true, "cauchy": true, "100": false, "NumPy": false} {
		if strings.Contains(string(svg), ">"+text+"<") != want {
			t.Errorf("%s shown: %t", text, !want)
		}
	}
}
