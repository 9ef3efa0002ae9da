package weights

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"
)

// FuzzRead checks what Table promises, and that a clean copy reads the same.
func FuzzRead(f *testing.F) {
	add := func(text string, o Options) {
		f.Add(text, o.Delimiter, o.Decimal, o.Header, o.WeightColumn, o.OutcomeColumn)
	}
	for _, c := range forms {
		add(c.text, Options{})
	}
	for _, c := range doubts {
		add(c.text, c.opts)
	}
	for _, c := range faults {
		add(c.text, Options{})
	}
	f.Fuzz(func(t *testing.T, text, delimiter, decimal, header, weight, outcome string) {
		for _, opts := range []Options{{}, {Delimiter: delimiter, Decimal: decimal, Header: header, WeightColumn: weight, OutcomeColumn: outcome}} {
			if table, err := Read(strings.NewReader(text), opts); err == nil {
				checkTable(t, table)
			}
		}
	})
}

func checkTable(t *testing.T, table *Table) {
	if low, high := slices.Min(table.Weights), slices.Max(table.Weights); !(low >= 0 && high > 0 && high <= math.MaxFloat64) {
		t.Fatalf("weights %v", table.Weights)
	}
	o := table.Outcomes
	if o == nil {
		return
	}
	if values, err := o.Values(); o.Len() != len(table.Weights) || err == nil && len(values) != o.Len() {
		t.Fatalf("%d weights, %d outcomes, %d values", len(table.Weights), o.Len(), len(values))
	}
	var clean strings.Builder
	for i, w := range table.Weights {
		if !utf8.ValidString(o.Label(i)) {
			t.Fatalf("label %q", o.Label(i))
		}
		fmt.Fprintf(&clean, "\"%s\",%v\n", strings.ReplaceAll(o.Label(i), `"`, `""`), w)
	}
	again := mustRead(t, clean.String(), Options{Delimiter: "comma", Decimal: "point", Header: "no", WeightColumn: "2", Total: "keep"})
	if show(again) != show(table) {
		t.Fatalf("%q became %q", show(table), show(again))
	}
}
