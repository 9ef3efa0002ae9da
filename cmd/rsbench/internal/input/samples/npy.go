package samples

import (
	"errors"
	"fmt"
	"io"

	"github.com/winnow/winnow/cmd/rsbench/internal/input/npy"
)

func readNPY(r io.Reader, dim int) ([]float64, error) {
	a, err := npy.Read(r, MaxValues)
	switch {
	case errors.Is(err, npy.ErrNotNPY):
		return nil, fmt.Errorf("%w; give another --format", err)
	case err != nil:
		return nil, err
	case dim == 1 && len(a.Shape) == 1, len(a.Shape) == 2 && a.Shape[1] == dim:
	case dim == 1:
		return nil, errors.New("the npy array is not one column: its shape must be (n,) or (n, 1)")
	default:
		return nil, fmt.Errorf("the npy array has the shape %v, and must have (n, %d): a sample in each row", a.Shape, dim)
	}
	if a.Rounded >= 0 {
		return nil, fmt.Errorf("sample %d is an integer that float64 would round", a.Rounded/dim+1)
	}
	return a.Values, nil
}
