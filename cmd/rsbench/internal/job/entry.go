package job

import (
	"fmt"
	"slices"
	"strings"

	"github.com/winnow/winnow/dist"
)

// An Entry is a line of 'rsbench list'.
type Entry struct {
	Name       string
	Parameters string // with commas between; name=value may be left out
	About      string
}

// String returns the name with its parameters.
func (e Entry) String() string {
	if e.Parameters == "" {
		return e.Name
	}
	return e.Name + "(" + e.Parameters + ")"
}

// arguments are a call's values in the order of an entry's parameters. Reading them notes the first fault.
type arguments struct {
	entry  Entry
	names  []string
	texts  []string
	within dist.Option
	err    error
}

func (e Entry) bind(c call) (*arguments, error) {
	a := &arguments{entry: e, texts: slices.Clone(c.args)}
	for parameter := range strings.FieldsSeq(strings.ReplaceAll(e.Parameters, ",", " ")) {
		name, otherwise, optional := strings.Cut(parameter, "=")
		if a.names = append(a.names, name); len(a.texts) < len(a.names) && optional {
			a.texts = append(a.texts, otherwise)
		} else if len(a.texts) < len(a.names) {
			return nil, UsageError(fmt.Sprintf("%s lacks its parameter %s: write %s", e.Name, name, e))
		}
	}
	if len(a.texts) > len(a.names) {
		return nil, UsageError(fmt.Sprintf("%s has too many parameters: write %s", e.Name, e))
	}
	return a, nil
}

func read[T float64 | int64](a *arguments, i int, parse func(what, text string) (T, error)) T {
	v, err := parse(a.entry.Name+": "+a.names[i], a.texts[i])
	if a.err == nil {
		a.err = err
	}
	return v
}

func (a *arguments) real(i int) float64 { return read(a, i, number) }
func (a *arguments) whole(i int) int64  { return read(a, i, whole) }
