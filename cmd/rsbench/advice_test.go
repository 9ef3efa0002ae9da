package main

import (
	"strings"
	"testing"
)

// Each refusal advises something, and the command that follows the advice works.
func TestAdviceWorks(t *testing.T) {
	for _, c := range []struct{ refused, advice, followed string }{
		{"--pdf 1/(1+x^2) --method ars", "use --method auto", "--pdf 1/(1+x^2) --method auto"},
		{"cauchy --method ars", "use --method auto", "cauchy --method auto"},
		{"--pdf 1/(1+x^2) --proposal normal", "--method auto without --proposal", "--pdf 1/(1+x^2) --method auto"},
		{"--pmf x^-1.1 --min 1", "--max inside that range", "--pmf x^-1.1 --min 1 --max 2^53"},
		{"--pmf x^-0.5 --min 1 --max 1e18", "--max inside that range", "--pmf x^-0.5 --min 1 --max 2^53"},
		{"--pmf 1/x --min 1", "bound the support with --min and --max", "--pmf 1/x --min 1 --max 2^53"},
		{"zipf(1+1e-13)", "--max", "zipf(1+1e-13) --max 2^53"},
		{"pareto(0.01)", "--max", "pareto(0.01) --max 1e300"},
		{"--logpmf x*log(1e12)-lgamma(x+1) --min 0", "named distribution", "poisson(1e12)"},
		{"--pdf atan(x+1)-atan(x-1)", "--max", "--pdf atan(x+1)-atan(x-1) --min -1e3 --max 1e3"},
	} {
		if o := rsbench(t, "", "sample --seed 1 "+c.refused); o.status == 0 || !strings.Contains(o.stderr, c.advice) || strings.Contains(o.stderr, "ars.") {
			t.Errorf("%s: got %+v, want the advice %q", c.refused, o, c.advice)
		}
		succeed(t, "", "sample --seed 1 "+c.followed)
	}
}

func TestCutMassIsNoted(t *testing.T) {
	for line, want := range map[string]string{"zipf(1.1)": "note: a share 0.024 of the mass lies beyond", "zipf(1.1) --max 2^53": "", "gamma(0.001)": ""} {
		if o := rsbench(t, "", "sample --seed 1 "+line); o.status != 0 || !strings.HasPrefix(o.stderr, want) || want == "" && o.stderr != "" {
			t.Errorf("%s: got %+v, want %q", line, o, want)
		}
	}
}
