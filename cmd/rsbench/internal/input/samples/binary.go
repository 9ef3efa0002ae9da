package samples

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"

	"github.com/winnow/winnow/cmd/rsbench/internal/input/textfile"
)

// An element is how one sample is stored.
type element struct {
	size  int
	order binary.ByteOrder
	kind  byte // NumPy's f, i or u
}

// value decodes b. exact is false for an integer that is no float64.
func (e element) value(b []byte) (x float64, exact bool) {
	var word uint64
	switch e.size {
	case 1:
		word = uint64(b[0])
	case 2:
		word = uint64(e.order.Uint16(b))
	case 4:
		word = uint64(e.order.Uint32(b))
	default:
		word = e.order.Uint64(b)
	}
	switch {
	case e.kind == 'u':
		x = float64(word)
		return x, x < 1<<64 && uint64(x) == word
	case e.kind == 'i':
		shift := 64 - 8*e.size
		n := int64(word) << shift >> shift
		x = float64(n)
		return x, x < 1<<63 && int64(x) == n
	case e.size == 4:
		return float64(math.Float32frombits(uint32(word))), true
	}
	return math.Float64frombits(word), true
}

func readF64(r io.Reader, head []byte) ([]float64, error) {
	// Any bytes are some float64, so look for the signs of another format.
	if textfile.CheckSignature(head) != nil || len(head) >= 16 && isText(head) {
		return nil, errors.New("the file does not look like raw float64 but like text, npy or an archive; give another --format")
	}
	return readElements(r, element{8, binary.LittleEndian, 'f'})
}

// readElements reads to the end of r.
func readElements(r io.Reader, e element) ([]float64, error) {
	var xs []float64
	var buf bytes.Buffer
	for {
		buf.Reset()
		_, err := io.CopyN(&buf, r, 64<<10)
		if err != nil && err != io.EOF {
			return nil, err
		}
		for buf.Len() >= e.size {
			x, exact := e.value(buf.Next(e.size))
			switch {
			case len(xs) == MaxSamples:
				return nil, errTooMany
			case !exact:
				return nil, fmt.Errorf("sample %d is an integer that float64 would round", len(xs)+1)
			case math.IsNaN(x) || math.IsInf(x, 0):
				return nil, fmt.Errorf("sample %d is %v", len(xs)+1, x)
			}
			xs = append(xs, x)
		}
		if buf.Len() > 0 {
			return nil, fmt.Errorf("the file ends inside sample %d, after %d of its %d bytes: it is truncated or has another --format", len(xs)+1, buf.Len(), e.size)
		}
		if err == io.EOF {
			return xs, nil
		}
	}
}
