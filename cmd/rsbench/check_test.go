package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func fileOf(t *testing.T, name, content string) string {
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

// Each target passes, by itself and through each file that sample writes. The samples of its twin fail.
func TestCheckCatchesAPlantedFault(t *testing.T) {
	line := "--curve " + fileOf(t, "line.txt", "0 1\n661 1\n661.0001 1e6\n661.0002 1\n3000 1\n")
	labels := "--weights " + fileOf(t, "labels.csv", "name,weight\n\"a, b\",1\n=1+1,2\n\"say \"\"x\"\"\",3\n#ff0000,4\n")
	prices := "--weights " + fileOf(t, "prices.csv", "value;weight\n1,500;1,5\n-2,250;2,5\n")
	for _, c := range []struct{ right, wrong, formats string }{
		{"--vars x,y --logpdf -x^2/2-(y-x^2)^2/0.5", "--vars x,y --logpdf -x^2/2-(y-x^2)^2/0.58", "csv"},
		{"multinormal --min 1 --cov " + fileOf(t, "a.txt", "1 .5 0\n.5 1 .5\n0 .5 1\n"), "multinormal --min 1 --cov " + fileOf(t, "b.txt", "1 .5 .2\n.5 1 .5\n.2 .5 1\n"), "npy"},
		{"--image " + fileOf(t, "a.txt", "1 0 3\n4 5 6\n"), "--image " + fileOf(t, "b.txt", "1.3 0 3\n4 5 6\n"), "txt"},
		{"--pdf if(x<1,1,0.5)*exp(-abs(x))", "--pdf if(x<1.1,1,0.5)*exp(-abs(x))", "f64"},
		{line, "uniform(0,3000)", "txt"},
		{labels, "--weights " + fileOf(t, "b.csv", "name,weight\n\"a, b\",1\n=1+1,2\n#ff0000,4\n"), "csv txt"},
		{prices, prices + " --min 0", "csv txt"},
	} {
		succeed(t, "", "check --seed 1 -n 2e4 --plot "+filepath.Join(t.TempDir(), "plot.svg")+" "+c.right)
		for format := range strings.FieldsSeq(c.formats) {
			path := filepath.Join(t.TempDir(), "samples."+format)
			for source, verdict := range map[string]string{c.right: "PASS", c.wrong: "FAIL:"} {
				succeed(t, "", "sample --seed 2 -n 2e4 -o "+path+" "+source)
				o := rsbench(t, "", "check --input "+path+" "+c.right)
				if !strings.Contains(o.stdout, verdict) || !strings.Contains(o.stdout, " 20000\n") || (o.status == 0) != (verdict == "PASS") {
					t.Errorf("%s as %s: want %s, got %+v", source, format, verdict, o)
				}
			}
		}
	}
}

func TestCheckEndsWhereTheSamplerDoes(t *testing.T) {
	succeed(t, "", "check --seed 1 -n 2e4 zipf(1.1)")
}

func TestCheckDrawsPairsBeyondThreeDimensions(t *testing.T) {
	path := filepath.Join(t.TempDir(), "pairs.svg")
	o := rsbench(t, "a,b,c,<d>\n1,0,0,0\n0,1,0,0\n0,0,1,0\n0,0,0,1\n", "check multinormal --cov - --plot "+path)
	if svg, _ := os.ReadFile(path); o.status != 0 || !strings.Contains(o.stderr, "not tested") || !strings.Contains(string(svg), "&lt;d&gt;") {
		t.Errorf("got %+v, and a picture of %d bytes", o, len(svg))
	}
}

func TestMultiNormal(t *testing.T) {
	const named = ",u,v\nu,4,0\nv,0,1\n"
	// The tail of a standard normal beyond 40 is 3.656e-350.
	o := rsbench(t, named, "sample multinormal --cov - --mean 0,-10 --min -inf,30 --format csv -n 1")
	if !strings.HasPrefix(o.stdout, "u,v\n") || !strings.Contains(o.stdout, ",30.") || !strings.Contains(o.stderr, "probability 3.656e-350\n") {
		t.Errorf("got %+v", o)
	}
	for _, c := range []struct {
		file, flags string
		status      int
		says        string
	}{
		{"", "", exitUsage, "--cov FILE"},
		{"1 0 0\n0 1 0\n", "--cov -", 1, "square"},
		{"1,2\n2,1\n", "--cov -", exitUsage, "not a covariance"},
		{"1 0\n0.5 1\n", "--cov -", exitUsage, "not symmetric"},
		{named, "--cov - --mean 1,2,3", exitUsage, "--mean"},
		{named, "--cov - --mean inf", exitUsage, "finite"},
		{named, "--cov - --vars a", exitUsage, "2 different names"},
		{named, "--cov - --vars v,u", exitUsage, "order"},
		{named, "--cov - --method ars", exitUsage, "one method"},
	} {
		if o := rsbench(t, c.file, "sample multinormal "+c.flags); o.status != c.status || !strings.Contains(o.stderr, c.says) {
			t.Errorf("%s on %q: got %+v", c.flags, c.file, o)
		}
	}
}
