package samples

import (
	"encoding/binary"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/winnow/winnow/cmd/rsbench/internal/input/npy"
)

func f64(xs ...float64) string {
	var b []byte
	for _, x := range xs {
		b = binary.LittleEndian.AppendUint64(b, math.Float64bits(x))
	}
	return string(b)
}

const npyMagic = npy.Magic

func array(dtype, shape, data string) string {
	header := fmt.Sprintf("{'descr': '%s', 'fortran_order': False, 'shape': %s, }\n", dtype, shape)
	return npyMagic + "\x01\x00" + string(binary.LittleEndian.AppendUint16(nil, uint16(len(header)))) + header + data
}

// files all hold -2 and 3.
var files = []struct {
	name, data string
	opts       Options
}{
	{"text", "-2\n3\n", Options{}},
	{"title and remarks", "Run 7\n\n# seed 1\n-2.0e0\r\n\r\n 3 ", Options{}},
	{"empty cell above the header", "Results\n\"\"\nx\n-2\n3\n", Options{}},
	{"csv", "\ufeffx,\n\"-2\",\n3,\n", Options{Name: "a.CSV"}},
	{"decimal commas", "x;\n-2,0;\n3,0;\n", Options{}},
	{"named mark", "-2,000\n3\n", Options{Decimal: "comma"}},
	{"three decimals", "-2.000\n3\n", Options{}},
	{"UTF-16", "\xff\xfe-\x002\x00\n\x003\x00", Options{}},
	{"Windows-1252", "Gr\xf6\xdfe\n-2\n3\n", Options{}},
	{"f64 by content", f64(-2, 3), Options{}},
	{"f64 by name", f64(-2, 3), Options{Name: "a.f64"}},
	{"flag beats name", f64(-2, 3), Options{Name: "a.txt", Format: "f64"}},
	{"npy", array("<f8", "(2,)", f64(-2, 3)), Options{Name: "a.bin"}},
	{"npy column", array("<f8", "(2, 1)", f64(-2, 3)), Options{}},
	{"npy big-endian float32", array(">f4", "(2,)", "\xc0\x00\x00\x00\x40\x40\x00\x00"), Options{}},
	{"npy int16", array("<i2", "(2,)", "\xfe\xff\x03\x00"), Options{}},
	{"npy int8", array("|i1", "(2,)", "\xfe\x03"), Options{}},
	{"npy version 2", npyMagic + "\x02\x00\x32\x00\x00\x00{'descr':'|i1','fortran_order':False,'shape':(2,)}\xfe\x03", Options{}},
}

func TestFormats(t *testing.T) {
	for _, c := range files {
		if got, err := Read(strings.NewReader(c.data), c.opts); err != nil || !slices.Equal(got, []float64{-2, 3}) {
			t.Errorf("%s: got %v, %v", c.name, got, err)
		}
	}
}

// Whole numbers are rich in zero bytes, like UTF-16 and UTF-32.
func TestRawFloatsAreNotTakenForText(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, draw := range []func() float64{random.NormFloat64, random.Float64, func() float64 { return float64(random.IntN(6)) }} {
		for _, n := range append(slices.Repeat([]int{10, 100}, 200), 20_000) {
			want := make([]float64, n)
			for i := range want {
				want[i] = draw()
			}
			if got, err := Read(strings.NewReader(f64(want...)), Options{}); err != nil || !slices.Equal(got, want) {
				t.Fatalf("%d samples from %v: got %d, %v", n, want[0], len(got), err)
			}
		}
	}
}

var faults = []struct{ data, format, want string }{
	{"", "", "no samples"},
	{"x\n", "", "no samples"},
	{"1\n", "xml", "unknown format"},
	{"1\nNaN\n", "", `line 2: "NaN" is not a number`},
	{"x\n-inf\n1\n", "", `line 2: "-inf" is not a number`},
	{"x\n\"\"\n1\n", "", "line 2"},
	{"x\nabout 5\n1\n", "", "line 2"},
	{"x\n－０．５\n1\n", "", "line 2"},
	{"0.5 0.25\n", "", "one column"},
	{"a,b\n1,5\n", "", "several columns"},
	{"1,234\n5\n", "", "--decimal"},
	{"\x1f\x8b\x08\x00\x00\x00\x00\x00", "", "gzip"},
	{f64(1, 2), "text", "not a text file"},
	{f64(1, 2)[:13], "f64", "ends inside sample 2"},
	{f64(1, math.NaN()), "f64", "sample 2 is NaN"},
	{f64(math.Inf(-1)), "f64", "sample 1 is -Inf"},
	{"0.12345\n0.54321\n", "f64", "--format"},
	{array("<f8", "(1,)", f64(1)), "f64", "--format"},
	{f64(1, 2), "npy", "not an npy file"},
	{npyMagic + "\x09\x00", "", "version 9"},
	{npyMagic + "\x02\x00\xff\xff\xff\xff", "", "damaged"},
	{array("<f8", "(1,)", "")[:20], "", "truncated"},
	{array("<f8", "(2,)", f64(1)), "", "announces 2 values but 1"},
	{array("<f8", "(1,)", f64(1, 2)), "", "announces 1 values but more"},
	{array("<f8", "(0,)", ""), "", "no samples"},
	{array("<f8", "(1,)", f64(math.NaN())), "", "sample 1 is NaN"},
	{array("<c16", "(1,)", f64(1, 2)), "", "does not hold real numbers"},
	{array("|O", "(1,)", f64(1)), "", "does not hold real numbers"},
	{array("<f8", "(1, 2)", f64(1, 2)), "", "not one column"},
	{array("<f8", "()", f64(1)), "", "not one column"},
	{array("<f8", fmt.Sprintf("(%d,)", MaxValues+1), ""), "", "limit"},
	{array("<i8", "(1,)", "\x01\x00\x00\x00\x00\x00\x20\x00"), "", "would round"},
	{array("<u8", "(1,)", "\xff\xff\xff\xff\xff\xff\xff\xff"), "", "would round"},
}

func TestFaults(t *testing.T) {
	for _, c := range faults {
		if got, err := Read(strings.NewReader(c.data), Options{Format: c.format}); got != nil || err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%q: got %v, %v; want %q", c.data, got, err, c.want)
		}
	}
}

func TestRows(t *testing.T) {
	xy := Options{Names: []string{"x", "y"}}
	for _, data := range []string{
		"0.5 1\n2 -3\n", "x,y\n0.5,1\n2,-3\n", "y\tx\n1\t0.5\n-3\t2\n", "a;b\n0,5;1\n2;-3\n", ",x,y\n0,0.5,1\n1,2,-3\n",
		"y,weight,x\n1,9,0.5\n-3,9,2\n", f64(0.5, 1, 2, -3), array("<f8", "(2, 2)", f64(0.5, 1, 2, -3)),
	} {
		if got, err := Read(strings.NewReader(data), xy); err != nil || !slices.Equal(got, []float64{0.5, 1, 2, -3}) {
			t.Errorf("%q: got %v, %v", data, got, err)
		}
	}
	for data, want := range map[string]string{
		"0.5 1 2\n0.5 1 2\n": "3 columns", "y,z\n0.5,1\n": "names x, y", "0.5 1\n2 nan\n": "line 2", f64(0.1, 0.2, 0.3): "inside sample 2",
		f64(0.1, 0.2, 0.3, math.NaN()): "sample 2 is NaN", array("<f8", "(2,)", f64(1, 2)): "(n, 2)",
	} {
		if got, err := Read(strings.NewReader(data), xy); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, %v; want %q", data, got, err, want)
		}
	}
}

var labelled = Options{Labelled: true, Outcomes: map[string]float64{"outcome": 0, "=a": 1, "'=a": 2, `"b"`: 3, "b": 4, "# c": 5}}

func TestLabels(t *testing.T) {
	for name, data := range map[string]string{
		"a.txt": "outcome\n=a\n'=a\n\"b\"\nb\n\n# remark\n# c\n",
		"a.csv": "outcome\noutcome\n\"'=a\"\n'=a\n\"\"\"b\"\"\"\n\"b\"\r\n# c",
	} {
		opts := labelled
		opts.Name = name
		if got, err := Read(strings.NewReader(data), opts); err != nil || !slices.Equal(got, []float64{0, 1, 2, 3, 4, 5}) {
			t.Errorf("%s: got %v, %v", name, got, err)
		}
	}
	if _, err := Read(strings.NewReader("b\nB\n"), labelled); err == nil || !strings.Contains(err.Error(), `line 2: "B"`) {
		t.Errorf("an unknown label gives %v", err)
	}
}

func FuzzRead(f *testing.F) {
	for _, c := range files {
		f.Add(c.data)
	}
	for _, c := range faults {
		f.Add(c.data)
	}
	f.Fuzz(func(t *testing.T, data string) {
		if xs, err := Read(strings.NewReader(data), Options{Names: []string{"x", "y"}}); (err == nil) == (len(xs) == 0) || len(xs)%2 != 0 {
			t.Fatalf("as pairs: got %v, %v", xs, err)
		}
		if xs, err := Read(strings.NewReader(data), labelled); (err == nil) == (len(xs) == 0) {
			t.Fatalf("as labels: got %v, %v", xs, err)
		}
		for _, format := range []string{"", "text", "f64", "npy"} {
			xs, err := Read(strings.NewReader(data), Options{Format: format})
			if (err == nil) == (len(xs) == 0) || slices.ContainsFunc(xs, func(x float64) bool { return math.IsNaN(x) || math.IsInf(x, 0) }) {
				t.Fatalf("format %q: got %v, %v", format, xs, err)
			}
			if err == nil && format == "f64" && f64(xs...) != data {
				t.Fatalf("%v does not encode to the input", xs)
			}
		}
	})
}
