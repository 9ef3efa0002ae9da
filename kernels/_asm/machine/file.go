package machine

import (
	"fmt"
	"hash/fnv"
	"maps"
	"slices"
	"strings"
)

// A File is the assembly of one package for one architecture.
type File struct {
	Architecture
	text strings.Builder
	data map[string][]uint64
}

// NewFile returns an empty file.
func NewFile(a Architecture) *File { return &File{Architecture: a, data: map[string][]uint64{}} }

// A Signature is the arguments and results of an assembly function. Each is one word, or a slice.
type Signature struct {
	Name          string
	Args, Results []Field
}

// A Field is an argument or a result.
type Field struct{ Name, Type string }

// String returns the declaration in Go.
func (s Signature) String() string {
	list := func(fields []Field) string {
		var all []string
		for _, f := range fields {
			all = append(all, f.Name+" "+f.Type)
		}
		return strings.Join(all, ", ")
	}
	return fmt.Sprintf("func %s(%s) (%s)", s.Name, list(s.Args), list(s.Results))
}

// words names the words of the arguments and results as the assembler does.
func (s Signature) words() (names []string) {
	for _, f := range slices.Concat(s.Args, s.Results) {
		if strings.HasPrefix(f.Type, "[]") {
			names = append(names, f.Name+"_base", f.Name+"_len", f.Name+"_cap")
		} else {
			names = append(names, f.Name)
		}
	}
	return names
}

// A Routine is a function in assembly. Build writes its body for one target, and its argument called width chooses
// between the bodies.
type Routine struct {
	Signature
	Build func(*Func) error
}

// Add writes a routine.
func (file *File) Add(r Routine) error {
	s := r.Signature
	var choice, bodies []string
	frame := 0
	for i, t := range file.Targets {
		f := newFunc(file, s, t)
		if err := r.Build(f); err != nil {
			return err
		}
		if i > 0 {
			choice = append(choice, t.Move(f.Arg("width"), t.Temp[0]), t.JumpIf(t.Temp[0], "EQ", t.Width, t.Name))
			bodies = append(bodies, t.Name+":")
		}
		bodies = slices.Concat(bodies, t.enter(f), f.lines, t.leave())
		frame = max(frame, t.frame(f.slots))
	}
	fmt.Fprintf(&file.text, "\n// %v\nTEXT ·%s(SB), 0, $%d-%d\n", s, s.Name, frame, 8*len(s.words()))
	for line := range strings.SplitSeq(strings.Join(slices.Concat(choice, bodies), "\n"), "\n") {
		if strings.HasSuffix(line, ":") {
			fmt.Fprintf(&file.text, "\n%s\n", line)
		} else {
			fmt.Fprintf(&file.text, "\t%s\n", line)
		}
	}
	return nil
}

// symbol returns the address of read-only words.
func (file *File) symbol(name string, words []uint64) string {
	file.data[name] = words
	return name + "<>(SB)"
}

// table is symbol for words that have no name.
func (file *File) table(words []uint64) string {
	hash := fnv.New64a()
	fmt.Fprint(hash, words)
	return file.symbol(fmt.Sprintf("table%016x", hash.Sum64()), words)
}

func (file *File) String() string {
	var s strings.Builder
	fmt.Fprintf(&s, "//go:build !purego\n\n#include \"textflag.h\"\n%s", &file.text)
	for _, name := range slices.Sorted(maps.Keys(file.data)) {
		s.WriteString("\n")
		for i, word := range file.data[name] {
			fmt.Fprintf(&s, "DATA %s<>+%d(SB)/8, $0x%016x\n", name, 8*i, word)
		}
		fmt.Fprintf(&s, "GLOBL %s<>(SB), RODATA|NOPTR, $%d\n", name, 8*len(file.data[name]))
	}
	return s.String()
}
