package samples

import (
	"errors"
	"io"
)

func readColumns(io.Reader, Options) ([]float64, error) {
	return nil, errors.New("samples in several dimensions are read from f64 or npy")
}
