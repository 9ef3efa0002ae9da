package source

import (
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strconv"
	"strings"
)

// The comment lines that ask for a batch form, and for a loop that draws its own words, start with these.
const (
	Directive     = "//lane:batch "
	DrawDirective = "//lane:draw "
)

// A Role is how the batch form passes an argument or a result of the lane function.
type Role int

// The roles.
const (
	Column Role = iota // a value for each row
	Same               // one value for all rows
	Table              // a slice, passed as it is
	Row                // the row's number
	Keep               // the result that picks the rows to pack
	Any                // a result that is joined over all rows by "or"
)

// A Param is an argument or a result of a lane function.
type Param struct {
	Name string
	Type string // float64, int64, uint64 or bool; for a table, the type of its entries
	Role Role
}

// A Batch is one batch form of a lane function.
type Batch struct {
	Name, Lane    string
	Args, Results []Param
	Vectors       int // in flight, or 0 for the generator's choice
}

// With returns the params that have the role.
func With(role Role, params []Param) []Param {
	return slices.DeleteFunc(slices.Clone(params), func(p Param) bool { return p.Role != role })
}

// Has reports whether an argument or a result has the role.
func (b *Batch) Has(role Role) bool { return len(With(role, b.Args))+len(With(role, b.Results)) > 0 }

// Batches returns what the package asks for by the directive.
func (pkg *Package) Batches(directive string) (all []*Batch, err error) {
	for _, decl := range pkg.funcs {
		if decl.Doc == nil {
			continue
		}
		for _, line := range decl.Doc.List {
			if text, ok := strings.CutPrefix(line.Text, directive); ok {
				b, err := pkg.batch(decl, strings.Fields(text))
				if err != nil {
					return nil, pkg.program.errorAt(line, "%v", err)
				}
				all = append(all, b)
			}
		}
	}
	return all, nil
}

func (pkg *Package) batch(decl *ast.FuncDecl, words []string) (b *Batch, err error) {
	if len(words) == 0 || !token.IsIdentifier(words[0]) || decl.Recv != nil {
		return nil, fmt.Errorf("write %sName above a plain function", Directive)
	}
	b = &Batch{Name: words[0], Lane: decl.Name.Name}
	signature := pkg.program.info.Defs[decl.Name].Type().(*types.Signature)
	if b.Args, err = params(signature.Params(), "arg"); err != nil {
		return nil, err
	}
	if b.Results, err = params(signature.Results(), "dst"); err != nil {
		return nil, err
	}
	if len(b.Results) == 0 || len(With(Table, b.Results)) > 0 {
		return nil, fmt.Errorf("%s must return numbers or bools", b.Lane)
	}
	for _, word := range words[1:] {
		if err := b.option(word); err != nil {
			return nil, fmt.Errorf("%s: %w", word, err)
		}
	}
	b.rename()
	stored := With(Column, b.Results)
	switch {
	case b.Has(Keep) && slices.ContainsFunc(stored, func(p Param) bool { return p.Type == "bool" }):
		return nil, fmt.Errorf("a bool column cannot be packed: return an int64")
	case (b.Has(Keep) || len(stored) == 0) && len(With(Column, b.Args)) == 0:
		return nil, fmt.Errorf("no argument is a column, so the number of rows is unknown")
	case len(With(Any, b.Results)) > 1 || len(With(Row, b.Args)) > 1:
		return nil, fmt.Errorf("any and row take one name each")
	}
	return b, nil
}

func params(tuple *types.Tuple, unnamed string) (all []Param, err error) {
	for v := range tuple.Variables() {
		p := Param{Name: v.Name()}
		if p.Name == "" || p.Name == "_" {
			p.Name = fmt.Sprint(unnamed, len(all))
		}
		var isSlice bool
		if p.Type, isSlice = strings.CutPrefix(v.Type().String(), "[]"); isSlice {
			p.Role = Table
		}
		if !slices.Contains([]string{"float64", "int64", "uint64"}, p.Type) && (p.Type != "bool" || isSlice) {
			return nil, fmt.Errorf("%s is a %v: use float64, int64, uint64, bool, or a slice of numbers", p.Name, v.Type())
		}
		all = append(all, p)
	}
	return all, nil
}

func (b *Batch) option(word string) (err error) {
	switch option, value, _ := strings.Cut(word, "="); option {
	case "same":
		return assign(b.Args, value, "", Same)
	case "row":
		return assign(b.Args, value, "int64", Row)
	case "any":
		return assign(b.Results, value, "bool", Any)
	case "pack":
		return assign(b.Results, b.Results[len(b.Results)-1].Name, "bool", Keep)
	case "vectors":
		if b.Vectors, err = strconv.Atoi(value); err != nil || b.Vectors < 1 || b.Vectors > 8 {
			return fmt.Errorf("use 1 to 8")
		}
		return nil
	}
	return fmt.Errorf("unknown option: use same, row, pack, any or vectors")
}

// assign gives a role to the named columns, which must have the given type, if there is one.
func assign(params []Param, names, typ string, role Role) error {
	for name := range strings.SplitSeq(names, ",") {
		i := slices.IndexFunc(params, func(p Param) bool { return p.Name == name && p.Role == Column && (typ == "" || p.Type == typ) })
		if i < 0 {
			return fmt.Errorf("there is no %s called %q", strings.TrimSpace(typ+" column"), name)
		}
		params[i].Role = role
	}
	return nil
}

// rename keeps the params apart from each other, and from the names that the generated Go uses.
func (b *Batch) rename() {
	taken := append(strings.Fields("i k n width size stop left kept found more some lane len min panic int64"), b.Lane)
	for _, params := range [][]Param{b.Results, b.Args} {
		for i := range params {
			for slices.Contains(taken, params[i].Name) {
				params[i].Name += "s"
			}
			taken = append(taken, params[i].Name)
		}
	}
}
