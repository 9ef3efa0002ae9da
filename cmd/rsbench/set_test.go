package main

import (
	"strings"
	"testing"
)

func TestSetValuesActLikeTypedNumbers(t *testing.T) {
	for set, typed := range map[string]string{
		"--pdf x^(a-1)*exp(-x/b) --set a=2.5 --set b=1/4 --min 0": "--pdf x^(2.5-1)*exp(-x/0.25) --min 0",
		"--logpdf -t^2/s --vars t --set w=2,s=max(1,w)^2 --max w": "--logpdf -x^2/4 --max 2",
		"--pmf 1/(1+e*x^gamma) --set e=0.5,gamma=4":               "--pmf 1/(1+0.5*x^4)",
		"gamma(a+1,2) --set a=1.5":                                "gamma(2.5,2)",
		"binomial(2*n,p) --set n=5,p=0.3":                         "binomial(10,0.3)",
	} {
		const run = "sample -n 100 --seed 1 --format f64 "
		if got, want := succeed(t, "", run+set), succeed(t, "", run+typed); got != want {
			t.Errorf("%s differs from %s", set, typed)
		}
	}
}

func TestFaultsOfSet(t *testing.T) {
	for line, want := range map[string]string{
		"--logpdf -x^2/sigma":                 "--set sigma=VALUE",
		"--logpdf -x^2/2 --set sigma=3":       `"sigma", but nothing uses it`,
		"--logpdf -x^2/sigma --set Sigma=3":   `did you mean "sigma"`,
		"normal(0,1) --set mean=3":            "nothing uses it",
		"--logpdf -x^2/s --set s=1 --set s=2": "twice",
		"--logpdf -x^2/s --set s=1,5":         "NAME=VALUE",
		"--logpdf -x^2/s --set s=":            "not a number",
		"--logpdf -x^2/s --set s=inf":         "finite",
		"--logpdf -x^2/s --set s=t,t=1":       "not a number",
		"--logpdf -x^2 --set x=1":             "is a variable",
	} {
		if o := rsbench(t, "", "sample -n 1 "+line); o.status != 2 || !strings.Contains(o.stderr, want) {
			t.Errorf("%s: status %d, %s; want %q", line, o.status, o.stderr, want)
		}
	}
}

func TestCheckHandlesJumps(t *testing.T) {
	const steps = "(x>1)*(x<4)*x+(x>=6)*exp(6-x)+1e5*(abs(x-5)<1e-6)"
	succeed(t, "", "check -n 100000 --seed 1 --pdf "+steps)
	// Samples from a jump that is a little out of place must fail.
	other := succeed(t, "", "sample -n 100000 --seed 1 --pdf "+strings.Replace(steps, "x<4", "x<3.95", 1))
	if o := rsbench(t, other, "check --input - --pdf "+steps); o.status != 1 || !strings.Contains(o.stdout, "FAIL") {
		t.Errorf("status %d: %s%s", o.status, o.stdout, o.stderr)
	}
}
