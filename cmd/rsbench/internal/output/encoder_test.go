package output

import (
	"encoding/binary"
	"encoding/csv"
	"math"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"

	"github.com/winnow/winnow/engine"
)

type labels []string

func (l labels) Len() int           { return len(l) }
func (l labels) Label(i int) string { return l[i] }
func (l labels) Values() (values []float64, err error) {
	for _, s := range l {
		v, err := strconv.ParseFloat(s, 64)
		if err != nil {
			return nil, err
		}
		values = append(values, v)
	}
	return values, nil
}

func must[T engine.Value](e *Encoder[T], err error) *Encoder[T] {
	if err != nil {
		panic(err)
	}
	return e
}

// encode also checks that a buffer sized by MaxRowBytes is enough.
func encode[T engine.Value](t *testing.T, e *Encoder[T], xs ...T) string {
	t.Helper()
	n := len(xs) / e.dim
	buf := make([]byte, 0, n*e.MaxRowBytes())
	if testing.AllocsPerRun(3, func() { buf = e.Append(buf[:0], xs) }) != 0 || len(buf) > n*e.MaxRowBytes() {
		t.Errorf("%s: Append allocates or exceeds MaxRowBytes", e.format)
	}
	return string(e.Header(uint64(n))) + string(buf)
}

func words(ws ...uint64) string {
	var b []byte
	for _, w := range ws {
		b = binary.LittleEndian.AppendUint64(b, w)
	}
	return string(b)
}

func npy(dtype, shape string) string {
	dict := "{'descr': '" + dtype + "', 'fortran_order': False, 'shape': " + shape + ", }"
	return "\x93NUMPY\x01\x00\x76\x00" + dict + strings.Repeat(" ", 117-len(dict)) + "\n"
}

func TestFormats(t *testing.T) {
	const one, half = 0x3ff0 << 48, 0x3fe0 << 48
	for i, c := range [][2]string{
		{encode(t, must(NewEncoder[float64](Text, 2)), 1, -0.5, 1234567.5, 1e-7), "1 -0.5\n1234567.5 1e-07\n"},
		{encode(t, must(NewEncoder[float64](Text, 1)), -2.2250738585072014e-308), "-2.2250738585072014e-308\n"},
		{encode(t, must(NewEncoder[float64](CSV, 2)), 1, 2), "x1,x2\n1,2\n"},
		{encode(t, must(NewEncoder[int64](CSV, 1)), math.MinInt64), "x\n-9223372036854775808\n"},
		{encode(t, must(NewEncoder[float64](F64, 1)), 1, 0.5), words(one, half)},
		{encode(t, must(NewEncoder[int64](F64, 1)), 1), words(one)},
		{encode(t, must(NewEncoder[float64](NPY, 2)), 1, 0.5), npy("<f8", "(1, 2)") + words(one, half)},
		{encode(t, must(NewEncoder[int64](NPY, 1)), 1<<53+1), npy("<i8", "(1,)") + words(1<<53+1)},
		{encode(t, must(NewEncoder[int64](NPY, 1))), npy("<i8", "(0,)")},
		{encode(t, must(NewOutcomeEncoder(Text, labels{"=a", "007"})), 1, 0), "007\n=a\n"},
		{encode(t, must(NewOutcomeEncoder(CSV, labels{`=""`, "-3"})), 1, 0), "outcome\n-3\n\"'=\"\"\"\"\"\n"},
		{encode(t, must(NewOutcomeEncoder(F64, labels{"7", "1"})), 1), words(one)},
		{encode(t, must(NewOutcomeEncoder(NPY, labels{"7", "1"})), 0), npy("<i8", "(1,)") + words(7)},
		{encode(t, must(NewOutcomeEncoder(NPY, labels{"0.5", "1"})), 1), npy("<f8", "(1,)") + words(one)},
	} {
		if c[0] != c[1] {
			t.Errorf("case %d: %q, want %q", i, c[0], c[1])
		}
	}
}

func TestTextRoundTrips(t *testing.T) {
	r, e := rand.New(rand.NewPCG(1, 2)), must(NewEncoder[float64](Text, 1))
	for range 100_000 {
		for _, x := range []float64{math.Float64frombits(r.Uint64()), r.NormFloat64() * math.Pow10(r.IntN(24)-6)} {
			s := string(e.Append(nil, []float64{x}))
			back, err := strconv.ParseFloat(strings.TrimSpace(s), 64)
			if err != nil || back != x && !math.IsNaN(x) || len(s) > e.MaxRowBytes() {
				t.Fatalf("%v is written as %q", x, s)
			}
		}
	}
}

func TestRefusals(t *testing.T) {
	e := must(NewEncoder[int64](F64, 1))
	for x, exact := range map[int64]bool{1 << 53: true, 1<<53 + 1: false, 1 << 60: true, -1<<53 - 1: false, math.MaxInt64: false, math.MinInt64: true} {
		if err := e.Check([]int64{0, x}); (err == nil) != exact {
			t.Errorf("Check(%d) = %v", x, err)
		}
	}
	if _, err := NewOutcomeEncoder(NPY, labels{"1", "pear"}); err == nil || !strings.Contains(err.Error(), "pear") {
		t.Errorf("text labels in npy: %v", err)
	}
	if _, err := NewEncoder[float64]("xml", 1); err == nil {
		t.Error("unknown format accepted")
	}
	if _, err := NewEncoder[float64](Text, 0); err == nil {
		t.Error("dimension 0 accepted")
	}
}

func TestFormatOf(t *testing.T) {
	for path, want := range map[string]Format{"a.CSV": CSV, "a.npy": NPY, "a.f64": F64, "a.csv/b": Text} {
		if got, _ := FormatOf(path); got != want {
			t.Errorf("%s: %s", path, got)
		}
	}
}

func TestCells(t *testing.T) {
	for label, want := range map[string]string{
		"pear": "pear", "-3": "-3", "+1.5e-3": "+1.5e-3", "-.5": "-.5", "-5%": "-5%", "-1,5": `"-1,5"`, "a;=b": `"a;=b"`,
		"=1+1": `"'=1+1"`, "-1+1": `"'-1+1"`, "@A1": `"'@A1"`, " =A1": `"' =A1"`, "-e1": `"'-e1"`, "-inf": `"'-inf"`,
	} {
		if got := string(appendCell(nil, label)); got != want {
			t.Errorf("%q: %s, want %s", label, got, want)
		}
	}
}

func FuzzCell(f *testing.F) {
	f.Add(`=a,"b"`)
	f.Fuzz(func(t *testing.T, label string) {
		row, err := csv.NewReader(strings.NewReader(string(appendCell(nil, label)))).Read()
		label = strings.ReplaceAll(label, "\r\n", "\n") // as the reader does
		if err != nil || len(row) != 1 || row[0] != label && row[0] != "'"+label || strings.HasPrefix(row[0], "=") {
			t.Fatalf("%q reads back as %q, %v", label, row, err)
		}
	})
}

func BenchmarkAppend(b *testing.B) {
	r, xs := rand.New(rand.NewPCG(1, 2)), make([]float64, 4096)
	for i := range xs {
		xs[i] = r.NormFloat64()
	}
	for _, format := range []Format{Text, F64} {
		b.Run(string(format), func(b *testing.B) {
			e := must(NewEncoder[float64](format, 1))
			var buf []byte
			for b.Loop() {
				buf = e.Append(buf[:0], xs)
			}
			b.ReportMetric(float64(b.Elapsed())/float64(b.N)/float64(len(xs)), "ns/sample")
		})
	}
}
