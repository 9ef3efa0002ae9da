package samples

import (
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strconv"
)

const npyMagic = "\x93NUMPY"

var (
	npyType  = regexp.MustCompile(`['"]descr['"]\s*:\s*['"]([<>|])(f[48]|[iu][1248])['"]`)
	npyShape = regexp.MustCompile(`['"]shape['"]\s*:\s*\(\s*(\d+)L?\s*,\s*(?:1L?\s*,?\s*)?\)`)
)

func readNPY(r io.Reader) ([]float64, error) {
	header, err := npyHeader(r)
	if err != nil {
		return nil, err
	}
	dtype, shape := npyType.FindStringSubmatch(header), npyShape.FindStringSubmatch(header)
	if dtype == nil {
		return nil, errors.New("the npy array does not hold float64, float32 or integers")
	}
	if shape == nil {
		return nil, errors.New("the npy array is not one column: its shape must be (n,) or (n, 1)")
	}
	n, err := strconv.Atoi(shape[1])
	if err != nil || n > MaxSamples {
		return nil, errTooMany
	}
	e := element{size: int(dtype[2][1] - '0'), order: binary.LittleEndian, kind: dtype[2][0]}
	if dtype[1] == ">" {
		e.order = binary.BigEndian
	}
	xs, err := readElements(r, e)
	if err == nil && len(xs) != n {
		return nil, fmt.Errorf("the npy header announces %d samples but %d follow: the file is truncated or joined to another", n, len(xs))
	}
	return xs, err
}

// npyHeader returns the Python dictionary that describes the array.
func npyHeader(r io.Reader) (string, error) {
	var start [len(npyMagic) + 2]byte
	if _, err := io.ReadFull(r, start[:]); err != nil || string(start[:len(npyMagic)]) != npyMagic {
		return "", errors.New("not an npy file; give another --format")
	}
	var size [4]byte
	width := 4
	switch version := start[len(npyMagic)]; version {
	case 1:
		width = 2
	case 2, 3:
	default:
		return "", fmt.Errorf("npy version %d is not supported", version)
	}
	_, err := io.ReadFull(r, size[:width])
	n := binary.LittleEndian.Uint32(size[:])
	if err != nil || n > 1<<16 {
		return "", errors.New("the npy header is damaged")
	}
	header := make([]byte, n)
	if _, err := io.ReadFull(r, header); err != nil {
		return "", fmt.Errorf("the npy header is truncated: %w", err)
	}
	return string(header), nil
}
