package matrix

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"image"
	"image/color"
	"image/png"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/winnow/winnow/cmd/rsbench/internal/input/npy"
	"github.com/winnow/winnow/cmd/rsbench/internal/input/table"
)

func array(shape, data string) string {
	header := "{'descr': '|u1', 'fortran_order': False, 'shape': " + shape + "}"
	return npy.Magic + "\x01\x00" + string(binary.LittleEndian.AppendUint16(nil, uint16(len(header)))) + header + data
}

func encode(p image.Image) string {
	var b bytes.Buffer
	if err := png.Encode(&b, p); err != nil {
		panic(err)
	}
	return b.String()
}

var twoPixels = image.Rect(0, 0, 2, 1)

// note is part of the notes; if empty, there are none.
var forms = []struct{ name, text, want, note string }{
	{"whole numbers", "2,1\n1,2\n", "[] [[2 1] [1 2]]", ""},
	{"one column", "1\n2\n", "[] [[1] [2]]", ""},
	{"one row", "1 2 3\n", "[] [[1 2 3]]", ""},
	{"header", "a,b\n1,2\n3,4\n", "[a b] [[1 2] [3 4]]", ""},
	{"pandas", ",a,b\na,1,2\nb,3,4\n", "[a b] [[1 2] [3 4]]", ""},
	{"pandas, unnamed", ",0,1\n0,1.0,2.0\n1,3.0,4.0\n", "[0 1] [[1 2] [3 4]]", ""},
	{"pandas, no index", "0,1\n1.0,2.0\n3.0,4.0\n", "[0 1] [[1 2] [3 4]]", "line 1"},
	{"pandas, margins", "row,1,2,All\na,1,2,3\nb,3,4,7\nAll,4,6,10\n", "[1 2] [[1 2] [3 4]]", `"All" is skipped`},
	{"write.csv", "\"\",\"V1\",\"V2\"\n\"1\",1,2\n\"2\",3,4\n", "[V1 V2] [[1 2] [3 4]]", ""},
	{"write.table", "\"a\" \"b\"\n\"a\" 1 2\n\"b\" 3 4\n", "[a b] [[1 2] [3 4]]", ""},
	{"R's print", "     [,1] [,2]\n[1,]    1    2\n[2,]    3    4\n", "[[,1] [,2]] [[1 2] [3 4]]", ""},
	{"coordinates", ",400,410,420,430\n0.5,1,2,3,4\n1.5,5,6,7,8\n", "[400 410 420 430] [[1 2 3 4] [5 6 7 8]]", "names of the rows"},
	{"coordinates and a corner", "y\\x 400 410\n4 1 2\n3 3 4\n2 5 6\n1 7 8\n", "[400 410] [[1 2] [3 4] [5 6] [7 8]]", "names of the rows"},
	{"values that count up", "0 1 2\n3 4 5\n", "[] [[0 1 2] [3 4 5]]", "--header 1"},
	{"empty edges", ",1,2,\n,3,4,\n", "[] [[1 2] [3 4]]", "empty columns"},

	{"npy", array("(2, 2)", "\x01\x02\x03\x04"), "[] [[1 2] [3 4]]", ""},
	{"npy, one axis", array("(2,)", "\x01\x02"), "[] [[1] [2]]", ""},
	{"npy, one plane", array("(1, 2, 2)", "\x01\x02\x03\x04"), "[] [[1 2] [3 4]]", ""},
	{"grey", encode(&image.Gray{Pix: []byte{1, 2, 3, 255}, Stride: 2, Rect: image.Rect(0, 0, 2, 2)}), "[] [[1 2] [3 255]]", ""},
	{"16 bits", encode(&image.Gray16{Pix: []byte{0, 1, 255, 254}, Stride: 4, Rect: twoPixels}), "[] [[1 65534]]", ""},
	{"grey as colour", encode(&image.RGBA{Pix: []byte{7, 7, 7, 255, 9, 9, 9, 255}, Stride: 8, Rect: twoPixels}), "[] [[7 9]]", ""},
	{"colour", encode(&image.RGBA{Pix: []byte{100, 0, 0, 255, 0, 100, 100, 255}, Stride: 8, Rect: twoPixels}), "[] [[21.26 78.74]]", "0.2126 red"},
	{"opacity", encode(&image.NRGBA{Pix: []byte{10, 10, 10, 51, 9, 9, 9, 0}, Stride: 8, Rect: twoPixels}), "[] [[2 0]]", "opacity"},
	{"16 bits of colour", encode(&image.NRGBA64{Pix: []byte("\x00\x01\x00\x01\x00\x01\xff\xff\x27\x10\x00\x00\x00\x00\xff\xff"), Stride: 16, Rect: twoPixels}), "[] [[1 2126]]", "red"},
	{"palette", encode(&image.Paletted{Pix: []byte{1, 0}, Stride: 2, Rect: twoPixels, Palette: color.Palette{color.Gray{200}, color.Gray{3}}}), "[] [[3 200]]", ""},
}

func TestForms(t *testing.T) {
	for _, c := range forms {
		m, err := Read(strings.NewReader(c.text), table.Options{}, 100)
		if err != nil {
			t.Errorf("%s: %v", c.name, err)
			continue
		}
		got, notes := fmt.Sprint(m.Names, slices.Collect(slices.Chunk(m.Values, m.Cols))), strings.Join(m.Notes, "\n")
		if got != c.want || !strings.Contains(notes, c.note) || c.note == "" && notes != "" {
			t.Errorf("%s: got %s with notes %q, want %s", c.name, got, notes, c.want)
		}
	}
}

var faults = []struct{ text, want string }{
	{"1 2\n3 inf\n", "line 2, column 2: the value is +Inf"},
	{"1 2\nnan 4\n", "line 2: column 1"},
	{"NaN,2\nNaN,4\n", "line 1: column 1"},
	{",9,1,5\n3,4,5,6\n1,2,3,4\n", "line 1: column 1 is missing"},
	{",1.5,2,3000\n4,0,1,7\n1200,1,9,5\n", "line 1: column 1 is missing"},
	{"about 1,2,3\n4,5,6\n7,8,9\n", "--header 1"},
	{"a,b,Total\n1,5%,3\n3,4,5\n", "mixes percentages"},
	{"1 2 3\n4 5\n", "line 2"},
	{"0,1,2\n0.5,1.5,2.5\n", "--header no"},
	{strings.Repeat("1 2 3 4\n", 26), "limit of 100 values"},
	{array("(0, 2)", ""), "empty"},
	{array("(2, 2, 2)", "abcdefgh"), "not a matrix"},
	{encode(image.NewGray(image.Rect(0, 0, 11, 10)))[:24], "11 by 10 pixels exceeds"},
	{encode(image.NewGray(twoPixels))[:45], "damaged"},
	{"\xff\xd8\xff\xe0", "JPEG"},
	{"P2\n2 1\n255\n1 2\n", "Netpbm"},
}

func TestFaults(t *testing.T) {
	for _, c := range faults {
		if m, err := Read(strings.NewReader(c.text), table.Options{}, 100); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%.40q: got %+v, %v; want %q", c.text, m, err, c.want)
		}
	}
}

// FuzzRead checks what Matrix promises.
func FuzzRead(f *testing.F) {
	for _, c := range forms {
		f.Add(c.text)
	}
	for _, c := range faults {
		f.Add(c.text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		m, err := Read(strings.NewReader(text), table.Options{}, 1000)
		if err != nil {
			return
		}
		n := len(m.Values)
		if n == 0 || n > 1000 || n != m.Rows*m.Cols || m.Names != nil && len(m.Names) != m.Cols || math.IsNaN(0*slices.Max(m.Values)*slices.Min(m.Values)) {
			t.Fatalf("%+v, the last at %s", m, m.Where(n-1))
		}
	})
}
