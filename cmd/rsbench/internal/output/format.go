// Package output encodes samples and writes them to files that appear whole or
// not at all.
package output

import (
	"compress/gzip"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"
)

// A Format is a way to write samples.
type Format string

// The formats. In all of them, the coordinates of a sample are adjacent.
const (
	Text Format = "text" // a sample a line, coordinates separated by a space
	CSV  Format = "csv"  // a header, then a sample a line
	F64  Format = "f64"  // raw little-endian float64, for integers too
	NPY  Format = "npy"  // a NumPy array of <f8 or <i8
)

// ParseFormat reads the value of --format.
func ParseFormat(name string) (Format, error) {
	switch f := Format(strings.ToLower(name)); f {
	case Text, CSV, F64, NPY:
		return f, nil
	}
	return "", fmt.Errorf("unknown format %q: use text, csv, f64 or npy", name)
}

// FormatOf returns the format that the extension of path stands for, or Text
// and false.
func FormatOf(path string) (Format, bool) {
	switch strings.ToLower(filepath.Ext(path)) {
	case ".txt", ".text":
		return Text, true
	case ".csv":
		return CSV, true
	case ".f64", ".bin":
		return F64, true
	case ".npy":
		return NPY, true
	}
	return Text, false
}

// foreign are extensions that promise a format which is not written here.
var foreign = strings.Fields(`.npz .zip .bz2 .xz .zst .lz4 .7z .tar .tgz .xlsx .xls .ods .parquet .feather .arrow .h5 .hdf5 .nc
	.fits .root .mat .rds .rdata .pkl .pickle .json .xml .sqlite .png .svg .pdf`)

// FormatToWrite is FormatOf for a name that may end in .gz. It refuses one that would belie the file's content.
func FormatToWrite(path string) (format Format, gzipped bool, err error) {
	name, gzipped := strings.CutSuffix(strings.ToLower(path), ".gz")
	if extension := filepath.Ext(name); slices.Contains(foreign, extension) {
		return "", false, fmt.Errorf("samples are not written as %s: end the name in .txt, .csv, .f64 or .npy, with .gz after it to compress", extension)
	}
	format, _ = FormatOf(name)
	return format, gzipped, nil
}

// Gzipped returns a function that compresses what write writes.
func Gzipped(write func(io.Writer) error) func(io.Writer) error {
	return func(w io.Writer) error {
		zipper, _ := gzip.NewWriterLevel(w, gzip.BestSpeed) // random digits gain little from more effort
		if err := write(zipper); err != nil {
			return err
		}
		return zipper.Close()
	}
}
