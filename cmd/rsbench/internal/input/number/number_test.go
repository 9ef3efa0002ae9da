package number

import (
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"
)

// read collects cells, which are separated by "|".
func read(cells string, mark Mark, assume Assume) ([]float64, error) {
	c := Column{Mark: mark}
	for i, cell := range strings.Split(cells, "|") {
		if err := c.Add([]byte(cell), i+1); err != nil {
			return nil, err
		}
	}
	err := c.Finish(assume)
	return c.Values, err
}

var spellings = map[string]float64{
	"12": 12, "+1.5": 1.5, "−1,5": -1.5, ".5": 0.5, "5.": 5, "0,125": 0.125, "1,5E+3": 1500,
	"7%": 0.07, "12,5\u00a0%": 0.125, "1,234.5": 1234.5, "1.234,5": 1234.5, "1,234,567": 1234567,
	"1'234": 1234, "1\u202f234,5": 1234.5, "5e-324": 5e-324, "0e999": 0,
	"1.0D+03": 1000, "2d-1": 0.2, "1.2345-100": 1.2345e-100, "0.1": 0.1, "1234567.1234567": 1234567.1234567,
}

func TestSpellings(t *testing.T) {
	for s, want := range spellings {
		if got, err := read(s, Unknown, Assume{}); err != nil || got[0] != want {
			t.Errorf("%q: got %v, %v; want %v", s, got, err, want)
		}
	}
}

func TestNotNumbers(t *testing.T) {
	for _, s := range []string{"", "-", ".", "1e", "2d6", "0.5-100", "NaN", "-Inf", "0x10", "1_000", "1.2.3", "12,34,567", "1 23", "5-", "(5)", "$5", "－５", "#N/A", `""`} {
		if _, err := read(s, Unknown, Assume{}); err == nil || !Resembles([]byte(s)) {
			t.Errorf("%q: error %v, Resembles %v", s, err, Resembles([]byte(s)))
		}
	}
	for _, s := range []string{"weight", "x1", "Nancy", "#"} {
		if Is([]byte(s), Unknown) || Resembles([]byte(s)) {
			t.Errorf("%q is taken for a number", s)
		}
	}
}

func TestColumnSharesOneMark(t *testing.T) {
	for _, c := range []struct {
		cells  string
		mark   Mark
		assume Assume
		want   []float64
		err    string
	}{
		{cells: "1,234|0,5", want: []float64{1.234, 0.5}},
		{cells: "1,234|0.5", want: []float64{1234, 0.5}},
		{cells: "1,234|5678", want: []float64{1.234, 5678}},
		{cells: "1.234|5", mark: Comma, want: []float64{1234, 5}},
		{cells: "1.234|5", assume: Assume{Point: true}, want: []float64{1.234, 5}},
		{cells: "1,234|0|2,500", assume: Assume{Ratios: true}, want: []float64{1.234, 0, 2.5}},
		{cells: "5|1,234", assume: Assume{Point: true, Ratios: true}, err: `line 2: "1,234" may have`},
		{cells: "1,234|1.234", assume: Assume{Point: true, Ratios: true}, err: "--decimal"},
		{cells: "0.5|0,5", err: `than "0.5" on line 1`},
		{cells: "0,5", mark: Point, err: "--decimal"},
		{cells: "1e309", err: "range"},
		{cells: "1e-400", err: "range"},
	} {
		got, err := read(c.cells, c.mark, c.assume)
		if c.err == "" && (err != nil || !slices.Equal(got, c.want)) || c.err != "" && (err == nil || !strings.Contains(err.Error(), c.err)) {
			t.Errorf("%+v: got %v, %v", c, got, err)
		}
	}
}

// FuzzParse checks that the two marks mirror each other and agree with strconv.
func FuzzParse(f *testing.F) {
	for s := range spellings {
		f.Add(s)
	}
	swap := strings.NewReplacer(".", ",", ",", ".")
	f.Fuzz(func(t *testing.T, s string) {
		v, ok, inRange := parse([]byte(s), Point)
		if w, ok2, _ := parse([]byte(swap.Replace(s)), Comma); ok != ok2 || v != w {
			t.Fatalf("%v, %v with a point; %v, %v with a comma", v, ok, w, ok2)
		}
		if math.IsNaN(v) || inRange && math.IsInf(v, 0) {
			t.Fatalf("got %v", v)
		}
		if want, err := strconv.ParseFloat(s, 64); err == nil && strings.Trim(s, "0123456789+-.eE") == "" && (!ok || v != want) {
			t.Fatalf("got %v, %v; want %v", v, ok, want)
		}
	})
}
