package samples

import (
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"

	"github.com/winnow/winnow/cmd/rsbench/internal/input/textfile"
)

func readF64(r io.Reader, head []byte, dim int) ([]float64, error) {
	// Any bytes are some float64, so look for the signs of another format.
	if textfile.CheckSignature(head) != nil || len(head) >= 16 && isText(head) {
		return nil, errors.New("the file does not look like raw float64 but like text, npy or an archive; give another --format")
	}
	var xs []float64
	for buf := make([]byte, 64<<10); ; {
		n, err := io.ReadFull(r, buf)
		if err != nil && err != io.EOF && err != io.ErrUnexpectedEOF {
			return nil, err
		}
		if len(xs)+n/8 > MaxValues {
			return nil, errTooMany
		}
		for i := 0; i+8 <= n; i += 8 {
			xs = append(xs, math.Float64frombits(binary.LittleEndian.Uint64(buf[i:])))
		}
		if err == nil {
			continue
		}
		if rest := 8*(len(xs)%dim) + n%8; rest > 0 {
			return nil, fmt.Errorf("the file ends inside sample %d, after %d of its %d bytes: it is truncated or has another --format", len(xs)/dim+1, rest, 8*dim)
		}
		return xs, nil
	}
}
