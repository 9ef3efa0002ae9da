package weights

import (
	"errors"
	"fmt"
	"io"
	"strings"
	"testing"
	"testing/iotest"
)

func wantError(t *testing.T, text string, opts Options, parts ...string) {
	t.Helper()
	table, err := Read(strings.NewReader(text), opts)
	if err == nil {
		t.Errorf("%.80q: got %.80s, want an error", text, show(table))
		return
	}
	for _, part := range parts {
		if !strings.Contains(err.Error(), part) {
			t.Errorf("%.80q: error %q lacks %q", text, err, part)
		}
	}
}

// doubts are refused with line and flag, and give want once opts has that flag.
var doubts = []struct {
	text, line, flag string
	opts             Options
	want             string
}{
	{"1,5\n2,7\n", "line 1", "--delimiter comma", Options{Delimiter: "comma"}, "1=5 2=7"},
	{"1,5\n2,7\n", "line 1", "--delimiter none", Options{Delimiter: "none"}, "1.5 2.7"},
	{"a 1,5\nb 2,7\n", "line 1", "--delimiter space", Options{Delimiter: "space"}, "a=1.5 b=2.7"},
	{"1 234\n2 345\n", "line 1", "--delimiter none", Options{Delimiter: "none"}, "1234 2345"},
	{"a:1\nb:2\n", "line 2", "--delimiter", Options{Delimiter: ":"}, "a=1 b=2"},
	{"a 1\nb\t2\nc\t3\n", "line 1", "--delimiter", Options{Delimiter: "space"}, "a=1 b=2 c=3"},
	{"a;5\nb;1,234\n", "line 2", "--decimal point", Options{Decimal: "point"}, "a=5 b=1234"},
	{"a;5\nb;1,234\n", "line 2", "--decimal comma", Options{Decimal: "comma"}, "a=5 b=1.234"},
	{"name,2024\na,5\n", "line 1", "--header 1", Options{Header: "1"}, "a=5"},
	{"name,2024\na,5\n", "line 1", "--header no", Options{Header: "no"}, "name=2024 a=5"},
	{",7\n0,0.5\n1,1.5\n", "line 1", "--header 1", Options{Header: "yes"}, "0=0.5 1=1.5"},
	{"# weight energy\n9 1\n1 2\n", "line 1", "--weight-column 1", Options{WeightColumn: "weight"}, "1=9 2=1"},
	{"Total,12\na,5\nb,7\n", "line 1", "--total skip", Options{Total: "skip"}, "a=5 b=7"},
	{"1,5\n#2,7\n3,4\n", "line 1", "--delimiter comma", Options{Delimiter: "comma"}, "1=5 3=4"},
	{"1 5 0.1\n2 7 0.2\n", "line 1", "--weight-column", Options{WeightColumn: "2"}, "1=5 2=7"},
	{",town,size,area\n0,a,5,1\n1,b,7,2\n", "line 1", "--weight-column", Options{WeightColumn: "size"}, "a=5 b=7"},
	{"Table 1\n\na 5\nb 7\n", "line 1", "--header 1", Options{Header: "1"}, "a=5 b=7"},
	{"Survey 2024\n5\n7\n", "line 1", "--header 1", Options{Header: "1"}, "5 7"},
	{"Place,Size\ncity,people\na,5\n", "line 2", "--header 2", Options{Header: "2"}, "a=5"},
	{"year,2024\nrun,3\nname,weight\na,5\n", "line 3", "--header 3", Options{Header: "3"}, "a=5"},
	{"id,town,size\n1,a,5\n2,b,7\n", "line 1", "--weight-column", Options{WeightColumn: "Size", OutcomeColumn: "2"}, "a=5 b=7"},
	{"id,town,count\n1,a,5\n2,b,7\n", "line 1", "--outcome-column", Options{OutcomeColumn: "none"}, "5 7"},
	{"frequency,power\n50,1\n60,2\n", "line 1", "--weight-column 2", Options{WeightColumn: "2"}, "50=1 60=2"},
	{"3;4\n", "line 1", "--weight-column 2", Options{WeightColumn: "2"}, "3=4"},
	{"a,5\ntotal,9\n", "line 2", "--total keep", Options{Total: "keep"}, "a=5 total=9"},
	{"a,5\nSubtotal,5\nb,7\n", "line 2", "--total skip", Options{Total: "skip"}, "a=5 b=7"},
	{"a,1\n\x81ber,2\n", "line 2", "--encoding", Options{Encoding: "cp850"}, "a=1 über=2"},
}

func TestFlagsSettleDoubts(t *testing.T) {
	for _, c := range doubts {
		wantError(t, c.text, Options{}, c.line, c.flag)
		if got := show(mustRead(t, c.text, c.opts)); got != c.want {
			t.Errorf("%q with %+v: got %s, want %s", c.text, c.opts, got, c.want)
		}
	}
}

// A bad weight must not pass for a title, a header or part of a label.
func TestBadWeightNamesItsLine(t *testing.T) {
	for _, bad := range []string{"-1", "−0.5", "NaN", "inf", "n/a", `""`, "#DIV/0!", "1e999", "1e-999", "1/0", "0.5x", "about 5", "０．５"} {
		for _, d := range []string{"", ",", ";", "\t", ", "} {
			for _, header := range []string{"", "outcome" + d + "weight\n", "town" + d + "people\n"} {
				for _, at := range []int{0, 2, 3} {
					text := header
					for i, label := range []string{"a", "b", "c", "d"} {
						if d != "" {
							text += label + d
						}
						if i == at {
							text += bad + "\n"
						} else {
							text += "0.5\n"
						}
					}
					wantError(t, text, Options{}, fmt.Sprintf("line %d:", at+1+strings.Count(header, "\n")))
				}
			}
		}
	}
}

var faults = []struct{ text, want string }{
	{"", "no weights"},
	{"\ufeff\n,,\n", "no weights"},
	{"outcome,weight\n", "no weights"},
	{"0\n0.0\n", "all weights are zero"},
	{"a,1\nb,-2\n", `line 2: the weight "-2" is negative`},
	{"a,1\nb,\n", "line 2: the weight is missing"},
	{"a 1\nb\nc 2\n", "line 2: the weight is missing"},
	{"a,1\nb,NaN\n", `line 2: the weight "NaN" is not a number`},
	{"a,1\n,2\n", "line 2: the outcome is missing"},
	{"a,1\nb,2\nc,3,5\n", `line 3: "c,3,5" has an extra value`},
	{"a;0.5\nb;0,5\n", `line 2: the weight "0,5" has another decimal mark`},
	{"a,50%\nb,0.5\n", "line 2: the weight \"0.5\" mixes percentages"},
	{"a,1\n\"b\nc\",2\n", "line 2: a quote is not closed"},
	{"\"dark red\nwine\",1\nb,2\n", "line 1: a quote is not closed"},
	{"a,1\n\"b\"c,2\n", "line 2: text follows a closing quote"},
	{"1,2,,4\n", "line 1, column 3: the weight is missing"},
	{"a,b\n1,2,3\n", "line 1"},
	{"PK\x03\x04", "save it as CSV"},
	{"a,1\nb\x00,2\n", "line 2: not a text file"},
}

func TestFaults(t *testing.T) {
	for _, c := range faults {
		wantError(t, c.text, Options{}, c.want)
	}
	wantError(t, strings.Repeat("1\n", 2*headRows)+"-1\n", Options{}, fmt.Sprintf("line %d:", 2*headRows+1))
}

func TestBadFlagsAreNamed(t *testing.T) {
	for opts, flag := range map[Options]string{
		{Encoding: "x"}:                         "--encoding",
		{Delimiter: "ab"}:                       "--delimiter",
		{Decimal: "x"}:                          "--decimal",
		{Header: "-1"}:                          "--header",
		{Total: "x"}:                            "--total",
		{WeightColumn: "3"}:                     "--weight-column",
		{OutcomeColumn: "x"}:                    "--outcome-column",
		{WeightColumn: "1", OutcomeColumn: "1"}: "both name column 1",
	} {
		wantError(t, "name,weight\na,1\nb,2\n", opts, flag)
	}
}

func TestReadErrorIsNotTheEndOfTheFile(t *testing.T) {
	r := io.MultiReader(strings.NewReader(strings.Repeat("1\n", 5*headRows)), iotest.ErrReader(io.ErrClosedPipe))
	if _, err := Read(r, Options{}); !errors.Is(err, io.ErrClosedPipe) {
		t.Errorf("got %v", err)
	}
}

func TestLabelLimit(t *testing.T) {
	label := strings.Repeat("x", MaxLabelBytes)
	if got := mustRead(t, "a,1\n"+label+",2\n", Options{}).Outcomes.Label(1); got != label {
		t.Errorf("got a label of %d bytes", len(got))
	}
	wantError(t, "a,1\nx"+label+",2\n", Options{}, "line 2", "limit of 4096 bytes")
}

func TestRowLimit(t *testing.T) {
	var p parser
	p.count = MaxRows - 1
	if err := p.addWeight([]byte("1"), MaxRows); err != nil {
		t.Fatal(err)
	}
	if err := p.addWeight([]byte("1"), MaxRows+1); err == nil || !strings.Contains(err.Error(), "limit of 50000000") {
		t.Errorf("got %v", err)
	}
}
