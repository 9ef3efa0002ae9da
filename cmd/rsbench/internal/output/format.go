// Package output encodes samples and writes them to files that appear whole or
// not at all.
package output

import (
	"fmt"
	"path/filepath"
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
