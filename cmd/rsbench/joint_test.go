package main

import (
	"fmt"
	"math"
	"strings"
	"testing"
)

func TestSeveralVariables(t *testing.T) {
	const target = "sample --vars b,a --pdf (a<b)*exp(-b/s) --set s=2 --min 0,1 --seed 1 --format csv"
	o := rsbench(t, "", target+" -n 3000")
	lines := strings.Fields(o.stdout)
	if o.status != 0 || len(lines) != 3001 || lines[0] != "b,a" {
		t.Fatalf("status %d, %d lines: %s", o.status, len(lines), o.stderr)
	}
	for _, line := range lines[1:] {
		var a, b float64
		if _, err := fmt.Sscanf(line, "%g,%g", &b, &a); err != nil || !(1 <= a && a < b) {
			t.Fatalf("the row %q is outside the region", line)
		}
	}
	var lo, hi float64
	_, bounds, _ := strings.Cut(o.stderr, "integral of the density is ")
	if _, err := fmt.Sscanf(bounds, "between %g and %g", &lo, &hi); err != nil || !(lo <= 4*math.Exp(-0.5) && 4*math.Exp(-0.5) <= hi && hi < 1.1*lo) {
		t.Errorf("the note is %q", o.stderr)
	}
	if again := rsbench(t, "", target+" -n 3000 --workers 3 --kernel go"); again.stdout != o.stdout {
		t.Error("the samples depend on the workers or the kernel")
	}
}

func TestSeveralVariablesRefused(t *testing.T) {
	for flags, says := range map[string]string{
		"--logpdf -x^2-y^2 --min 0,0,0":  "--min",
		"--logpdf -x^2-y^2 --method ars": "one method",
		"--logpmf -x^2-y^2":              "floor(x)",
		"--logpdf -x^2-y^2-z":            "--set z=",
		"--logpdf -(x-y)^2":              "diverges",
	} {
		if o := rsbench(t, "", "sample -n 1 --vars x,y "+flags); o.status == 0 || o.stdout != "" || !strings.Contains(o.stderr, says) {
			t.Errorf("%s: status %d, %q", flags, o.status, o.stderr)
		}
	}
}
