package batch

import (
	"fmt"
	"slices"
	"strings"

	"github.com/winnow/winnow/kernels/_asm/source"
)

// each formats the name of every param, and joins the results.
func each(params []source.Param, format, separator string) string {
	var all []string
	for _, p := range params {
		all = append(all, fmt.Sprintf(format, p.Name))
	}
	return strings.Join(all, separator)
}

// passed returns the params of the batch form.
func passed(b *source.Batch) []source.Param {
	all := slices.Concat(source.With(source.Column, b.Results), b.Args)
	return slices.DeleteFunc(all, func(p source.Param) bool { return p.Role == source.Row })
}

// Wrapper returns the batch form in Go. The type of its first argument is called kernel.
func Wrapper(b *source.Batch, kernel string) string {
	var s strings.Builder
	line := func(format string, args ...any) { fmt.Fprintf(&s, format+"\n", args...) }
	columns := source.With(source.Column, passed(b))
	first := columns[0]
	if b.Has(source.Keep) {
		first = source.With(source.Column, b.Args)[0]
	}
	others := slices.DeleteFunc(columns, func(p source.Param) bool { return p == first })

	line("\n%s", header(b, kernel, first))
	line("n, width := len(%s), lane.Width(k.String())", first.Name)
	if len(others) > 0 {
		line("if %s {\npanic(lane.TooShort)\n}", each(others, "len(%s) < n", " || "))
	}
	if tables := source.With(source.Table, b.Args); len(tables) > 0 {
		line("if %s {\nwidth = 0\n}", each(tables, "len(%s) == 0", " || "))
	}
	line("for i := 0; i < n; {\nstop := n\nif size := min(n-i, lane.MaxCall); size >= lane.Fewest(width) {")
	line("%s\ni += size - left\nstop = min(i+width, n)\n}", vectorCall(b))
	line("for ; i < stop; i++ {\n%s\n}\n}", laneCall(b))
	if b.Has(source.Keep) || b.Has(source.Any) {
		line("return")
	}
	line("}")
	return s.String()
}

func header(b *source.Batch, kernel string, first source.Param) string {
	doc := fmt.Sprintf("// %s applies %s to each of len(%s) rows.", b.Name, b.Lane, first.Name)
	var results []string
	for _, p := range source.With(source.Keep, b.Results) {
		doc += fmt.Sprintf("\n// It packs the results of the rows where %s is true, and returns their number.", p.Name)
		results = append(results, "kept int")
	}
	for _, p := range source.With(source.Any, b.Results) {
		doc += fmt.Sprintf("\n// It reports whether %s is true in any row.", p.Name)
		results = append(results, "found bool")
	}
	params := []string{"k " + kernel}
	for _, p := range passed(b) {
		if p.Role != source.Same {
			p.Type = "[]" + p.Type
		}
		params = append(params, p.Name+" "+p.Type)
	}
	return fmt.Sprintf("%s\nfunc %s(%s) (%s) {", doc, b.Name, strings.Join(params, ", "), strings.Join(results, ", "))
}

// resultIndex returns where the next result goes.
func resultIndex(b *source.Batch) string {
	if b.Has(source.Keep) {
		return "[kept]"
	}
	return "[i]"
}

func vectorCall(b *source.Batch) string {
	args := []string{"width", "size"}
	for _, p := range source.With(source.Column, b.Results) {
		args = append(args, "&"+p.Name+resultIndex(b))
	}
	for _, p := range b.Args {
		arg := laneArg(p)
		if p.Role == source.Column {
			arg = "&" + arg
		} else if p.Type == "bool" {
			arg = "-lane.Count(" + arg + ")"
		}
		args = append(args, arg)
	}
	more, some, after := "_", "_", ""
	if b.Has(source.Keep) {
		more, after = "more", "\nkept += more"
	}
	if b.Has(source.Any) {
		some, after = "some", after+"\nfound = found || some != 0"
	}
	return fmt.Sprintf("left, %s, %s := %s(%s)%s", more, some, signature(b).Name, strings.Join(args, ", "), after)
}

func laneArg(p source.Param) string {
	switch p.Role {
	case source.Column:
		return p.Name + "[i]"
	case source.Row:
		return "int64(i)"
	}
	return p.Name
}

func laneCall(b *source.Batch) string {
	var targets, args []string
	before, after := "", ""
	for _, p := range b.Results {
		switch p.Role {
		case source.Column:
			p.Name += resultIndex(b)
		case source.Keep:
			before, after = before+"var "+p.Name+" bool\n", after+"\nkept += lane.Count("+p.Name+")"
		case source.Any:
			before, after = before+"var "+p.Name+" bool\n", after+"\nfound = found || "+p.Name
		}
		targets = append(targets, p.Name)
	}
	for _, p := range b.Args {
		args = append(args, laneArg(p))
	}
	return fmt.Sprintf("%s%s = %s(%s)%s", before, strings.Join(targets, ", "), b.Lane, strings.Join(args, ", "), after)
}

// Test returns the entry for a batch form in a list of twins.Form.
func Test(b *source.Batch, kernel string) string {
	args := []string{"k"}
	for i, p := range passed(b) {
		maker := map[source.Role]string{source.Column: "Column", source.Same: "Same", source.Table: "Table"}[p.Role]
		if i < len(source.With(source.Column, b.Results)) {
			maker = "Result"
		}
		args = append(args, fmt.Sprintf("twins.%s[%s](c)", maker, p.Type))
	}
	call := fmt.Sprintf("%s(%s)", b.Name, strings.Join(args, ", "))
	switch {
	case b.Has(source.Keep) && b.Has(source.Any):
		call = "c.Kept, c.Found = " + call
	case b.Has(source.Keep):
		call = "c.Kept = " + call
	case b.Has(source.Any):
		call = "c.Found = " + call
	}
	return fmt.Sprintf("{Name: %q, Call: func(k %s, c *twins.Case) {\n%s\n}},\n", b.Name, kernel, call)
}
