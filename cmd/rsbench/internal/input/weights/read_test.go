package weights

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/winnow/winnow/cmd/rsbench/internal/input/table"
)

const headRows = table.HeadRows

// show writes a table as "a=1 b=2", or "1 2" if it has no outcomes.
func show(t *Table) string {
	rows := make([]string, len(t.Weights))
	for i, w := range t.Weights {
		if rows[i] = fmt.Sprint(w); t.Outcomes != nil {
			rows[i] = t.Outcomes.Label(i) + "=" + rows[i]
		}
	}
	return strings.Join(rows, " ")
}

func mustRead(t *testing.T, text string, opts Options) *Table {
	t.Helper()
	table, err := Read(strings.NewReader(text), opts)
	if err != nil {
		t.Fatalf("%q: %v", text, err)
	}
	return table
}

// forms are read with no flag. note is part of the notes; if empty, there are none.
var forms = []struct{ name, text, want, note string }{
	{"weights alone", "1\n2.5\n0\n", "1 2.5 0", ""},
	{"one weight", "7", "7", ""},
	{"one row", "a,7", "a=7", ""},
	{"extreme weights", "5e-324\n1.7e308\n1.7E+308\n", "5e-324 1.7e+308 1.7e+308", ""},
	{"minus zero", "-0\n1\n", "0 1", ""},
	{"fractions", "a,1/4\nb,3/4\n", "a=0.25 b=0.75", ""},
	{"outcomes as given", "007,1.5\n1e3,2\n-2.50,3\n", "007=1.5 1e3=2 -2.50=3", ""},
	{"labels like missing values", "NA,1\nnull,2\n", "NA=1 null=2", ""},
	{"labels like remarks", "#1,1\n##ing,2\n#,3\n", "#1=1 ##ing=2 #=3", ""},
	{"repeated outcome", "a,1\nb,2\na,3\n", "a=1 b=2 a=3", `"a" is listed more than once`},

	{"header over one column", "Weight\n1\n2\n", "1 2", ""},
	{"header over integers", "k,p\n1,5\n2,7\n", "1=5 2=7", ""},
	{"header with a unit", "Share (%);Party\n60;a\n40;b\n", "a=60 b=40", ""},
	{"unfamiliar header", "city,population\nOslo,7\nRome,28\n", "Oslo=7 Rome=28", "line 1"},
	{"header of several words", "Name of town Number of people\nOslo 7\nRome 28\n", "Oslo=7 Rome=28", "line 1"},
	{"weights first by name", "weight,outcome\n5,1\n7,2\n", "1=5 2=7", ""},
	{"weights first by kind", "5,a\n7,b\n", "a=5 b=7", ""},
	{"row numbers", ",name,weight\n0,a,5\n1,b,7\n", "a=5 b=7", ""},
	{"extra column", "outcome,weight,remarks\na,5,\nb,7,seen\n", "a=5 b=7", "only the columns"},
	{"joined files", "name,weight\na,5\n\ufeffname,weight\nb,7\n", "a=5 b=7", ""},
	{"title with a year", "Survey 2024\noutcome weight\na 5\nb 7\n", "a=5 b=7", "above the header"},
	{"title with a year, no header", "Survey 2024\n\na\t5\nb\t7\n", "a=5 b=7", "line 1"},
	{"title over padded commas", "Survey 2024\n\na, 5\nb, 7\n", "a=5 b=7", "line 1"},
	{"title over one column", "My loaded die\n1\n2\n", "1 2", "line 1"},
	{"remarks", "# a die\na,5\n## more\nb,7\n", "a=5 b=7", ""},
	{"remark like a row", "a,5\n# of heads,3\nb,7\n", "a=5 b=7", "line 2"},
	{"row made a remark", "10 5\n20 3\n#25 100\n%27 9\n30 2\n", "10=5 20=3 30=2", "line 3"},
	{"weight made a remark", "5\n#100\n2\n", "5 2", "line 3"},
	{"title after a hash", "#Tube at 80\n10 5\n20 3\n", "10=5 20=3", "line 1"},
	{"title after a hash, above labels", "#Tube at 80\na 5\nb 3\n", "a=5 b=3", "line 1"},
	{"hash among labels", "#golang 5\nrust 3\n#ff0000 2\n", "#golang=5 rust=3 #ff0000=2", ""},
	{"hash on every label", "tag,count\n#go,5\n#c,3\n", "#go=5 #c=3", ""},
	{"hash after the weight", "count,tag\n5,#go\n3,#c\n", "#go=5 #c=3", ""},
	{"hash among numbers and a label", "1 5\n2 1\n#3 9\n4 1\nmore 2\n", "1=5 2=1 #3=9 4=1 more=2", "line 3"},
	{"hashes above percentages", "#go 25 %\n#c 5 %\nx 70 %\n", "#go=0.25 #c=0.05 x=0.7", ""},
	{"percent sign as a name", "% value\n60 1\n40 2\n", "1=60 2=40", ""},
	{"punctuation", "! 5\n% 3\n; 1\ne 9\n", "!=5 %=3 ;=1 e=9", ""},
	{"remarks after weights", "a 5 # most\nb 3 ! run 2\n", "a=5 b=3", ""},
	{"hash inside a label", "Track 5 # remix,7\nb,1\n", "Track 5 # remix=7 b=1", ""},
	{"header in a remark", "# weight value\n9 1\n1 2\n", "1=9 2=1", ""},
	{"header in a remark, with commas", "#weight,value\n9,1\n1,2\n", "1=9 2=1", ""},
	{"header in a remark, with other delimiters", "# weight value\n9,1\n1,2\n", "1=9 2=1", ""},
	{"title in a remark", "# probability table\n1 9\n2 1\n", "1=9 2=1", ""},
	{"frequency in a remark", "# frequency power\n50 9\n60 1\n", "50=9 60=1", "--weight-column 1"},
	{"remark above weights side by side", "# my loaded die\n1 2 3\n", "1 2 3", ""},
	{"series of pandas", ",count\n4,3\n7,1\n", "4=3 7=1", ""},
	{"unnamed series of pandas", ",0\n4,3\n7,1\n", "4=3 7=1", ""},
	{"vector of R", "\"\",\"x\"\n\"a\",3\n\"b\",1\n", "a=3 b=1", "line 1"},
	{"colons", "a: 1\nRoom 5: 2,5\n\"c\": 3\n", "a=1 Room 5=2.5 c=3", ""},
	{"equals signs", "a = 1\nb c = 2\n", "a=1 b c=2", ""},
	{"a colon in one label", "D: 1\nxD 2\n", "D:=1 xD=2", ""},
	{"uneven grid", "400 0.5\n402 1\n450 1\n", "400=0.5 402=1 450=1", "--curve"},
	{"even grid", "0.1 0.5\n0.2 1\n0.3 1\n", "0.1=0.5 0.2=1 0.3=1", ""},
	{"margin of pandas", "size,count\n1,1\n2,3\nAll,4\n", "1=1 2=3", "line 4"},
	{"words for sums", "the 90\nall 40\ntotal 9\nSUM 5\nsomme 2\nzoo 1\n", "the=90 all=40 total=9 SUM=5 somme=2 zoo=1", ""},
	{"word list that ends in total", "the 90\ntotal 9\n", "the=90 total=9", "line 2"},
	{"all by chance the sum", "a 1\nabout 1\nall 2\nan 3\n", "a=1 about=1 all=2 an=3", "line 3"},
	{"subtotals", "a,1\nb,2\nSubtotal,3\nc,4\nSubtotal,4\nTotal,7\n", "a=1 b=2 c=4", "line 3"},
	{"total with thousands", "a;600\nb;634\nTotal;1.234\n", "a=600 b=634", "line 3"},
	{"total", "a,5\nb,7\nTotal,12\n", "a=5 b=7", "--total keep"},

	{"empty row among weights", "1\n\n2\n", "1 2", "empty row above line 3"},
	{"empty cells", ";;\n;a;5;\n;;\n;b;7;\n", "a=5 b=7", ""},
	{"trailing commas", "1,\n2,\n", "1 2", "weight alone"},
	{"declared delimiter", "sep=:\na:5\nb:7\n", "a=5 b=7", ""},
	{"words of a label", "New York 5\nOslo 7\n", "New York=5 Oslo=7", ""},
	{"tabs and spaces", "a\t5\nb  7\nc\t9\n", "a=5 b=7 c=9", ""},
	{"quoted delimiter", "\"a, b\",5\n\"say \"\"c\"\"\",7\n", `a, b=5 say "c"=7`, ""},
	{"pasted spaces", "\u200ba\u00a0,5\u00a0\nb,7\n", "a=5 b=7", ""},
	{"side by side", "1,2,3\n", "1 2 3", ""},
	{"side by side, named", "a;b;c\n1;2;3\n", "a=1 b=2 c=3", "line 1"},

	{"decimal commas alone", "0,25\n0,75\n", "0.25 0.75", ""},
	{"decimal commas under a header", "weight\n1,5\n2,5\n", "1.5 2.5", ""},
	{"decimal commas and integers", "3,5\n2\n1,5\n", "3.5 2 1.5", ""},
	{"thousands", "a;1.234\nb;2.345,5\n", "a=1234 b=2345.5", ""},
	{"quoted thousands", "a,\"1,234\"\nb,0.5\n", "a=1234 b=0.5", ""},
	{"three decimals beside a comma", "a,1.125\nb,2\n", "a=1.125 b=2", ""},
	{"doubt that keeps the ratios", "1.250\n2.500\n", "1.25 2.5", ""},
	{"percentages and zero", "7%\n0\n93 %\n", "0.07 0 0.93", ""},
}

func TestForms(t *testing.T) {
	for _, c := range forms {
		t.Run(c.name, func(t *testing.T) {
			table := mustRead(t, c.text, Options{})
			if got := show(table); got != c.want {
				t.Errorf("got %s, want %s", got, c.want)
			}
			if notes := strings.Join(table.Notes, "\n"); !strings.Contains(notes, c.note) || c.note == "" && notes != "" {
				t.Errorf("notes %q, want %q", notes, c.note)
			}
		})
	}
}

// layouts writes one table with every mix of delimiter, number form, quotes,
// header, title and empty rows. Without labels it writes the weights alone.
func layouts(labels []string) (texts []string) {
	for _, d := range []string{",", ", ", ";", "\t", "|", " ", "   "} {
		for _, weights := range [][]string{
			{"0.125", "0.5", "0.375"}, {"0,125", "0,5", "0,375"}, {"1.25E-01", "5e-1", "+.375"},
			{"12.5%", "50%", "37.5%"}, {"12,5 %", "50 %", "37,5 %"},
		} {
			for mix := range 16 {
				quoted, header, title, gaps := mix&1 != 0, mix&2 != 0, mix&4 != 0, mix&8 != 0
				var text strings.Builder
				write := func(label, weight string) {
					if quoted || d[0] == ',' && labels != nil && strings.Contains(weight, ",") {
						label, weight = `"`+label+`"`, `"`+weight+`"`
					}
					if labels != nil {
						text.WriteString(label + d)
					}
					text.WriteString(weight + "\n")
					if gaps {
						text.WriteString(" \n")
					}
				}
				if title {
					text.WriteString("Results of the survey\n\n")
				}
				if header {
					write("outcome", "weight")
				}
				for i, w := range weights {
					if labels == nil {
						write("", w)
					} else {
						write(labels[i], w)
					}
				}
				texts = append(texts, text.String())
			}
		}
	}
	return texts
}

func TestLayoutsGiveTheCleanTable(t *testing.T) {
	for want, labels := range map[string][]string{
		"0.125 0.5 0.375":                     nil,
		"1=0.125 2=0.5 30=0.375":              {"1", "2", "30"},
		"red=0.125 dark green=0.5 café=0.375": {"red", "dark green", "café"},
	} {
		for _, text := range layouts(labels) {
			if table, err := Read(strings.NewReader(text), Options{}); err != nil {
				t.Errorf("%q: %v", text, err)
			} else if got := show(table); got != want {
				t.Errorf("%q: got %s, want %s", text, got, want)
			}
		}
	}
}

func TestEncodingsAndLineEnds(t *testing.T) {
	for _, e := range []encoding.Encoding{
		unicode.UTF8, unicode.UTF8BOM, charmap.Windows1252,
		unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM),
		unicode.UTF16(unicode.BigEndian, unicode.UseBOM), unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM),
		utf32.UTF32(utf32.LittleEndian, utf32.UseBOM), utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM),
	} {
		for _, end := range []string{"\n", "\r\n", "\r", "\r\r\n"} {
			text, err := e.NewEncoder().String("café;1,5" + end + "€;2" + end)
			if err != nil {
				t.Fatal(err)
			}
			table, err := Read(iotest.OneByteReader(strings.NewReader(text)), Options{})
			if err != nil {
				t.Fatalf("%v, %q: %v", e, end, err)
			}
			if got := show(table); got != "café=1.5 €=2" || (len(table.Notes) > 0) != (e == charmap.Windows1252) {
				t.Errorf("%v, %q: got %s with notes %q", e, end, got, table.Notes)
			}
		}
	}
}

func TestRowsThatCountUpAreOutcomes(t *testing.T) {
	var text strings.Builder
	for i := range 2 * headRows {
		fmt.Fprintf(&text, "%d,%d\n", i+1, i%7)
	}
	table := mustRead(t, text.String(), Options{})
	if len(table.Weights) != 2*headRows || table.Outcomes.Len() != 2*headRows {
		t.Fatalf("got %d weights", len(table.Weights))
	}
	for i, w := range table.Weights {
		if label := table.Outcomes.Label(i); label != fmt.Sprint(i+1) || w != float64(i%7) {
			t.Fatalf("row %d is %s=%v", i, label, w)
		}
	}
}

func TestOutcomeValues(t *testing.T) {
	for _, c := range []struct {
		text string
		want []float64
		err  string
	}{
		{"-1;1\n2,5;1\n", []float64{-1, 2.5}, ""},
		{"1.250;0,5\n2;0,5\n", []float64{1250, 2}, ""},
		{"1.250;0.5\n2;0.5\n", []float64{1.25, 2}, ""},
		{"9007199254740992;1\n1e300;1\n", []float64{math.Exp2(53), 1e300}, ""},
		{"9007199254740993;1\n2;1\n", nil, "would round"},
		{"1,250;1\n2;1\n", nil, "--decimal"},
		{"1;1\nb;1\n", nil, `"b" is a text label`},
	} {
		got, err := mustRead(t, c.text, Options{}).Outcomes.Values()
		if !slices.Equal(got, c.want) || (err == nil) != (c.err == "") || err != nil && !strings.Contains(err.Error(), c.err) {
			t.Errorf("%q: got %v, %v; want %v, %q", c.text, got, err, c.want, c.err)
		}
	}
}
