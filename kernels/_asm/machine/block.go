package machine

import (
	"fmt"
	"slices"
	"strings"
)

// A Value is one vector. Registers are given out only when its block is complete.
type Value struct {
	// home is where a value that no instruction of the block computes can be read: a constant, or a slot.
	home string
	// splat is set if home holds fewer lanes than a vector.
	splat bool
	// from is the address that the value was loaded from, if it was.
	from Address
	// carried values keep the register reg from block to block.
	carried bool
	reg     int
	// mask is set if the value is a bit for each lane, in a register of its own kind. Only AVX-512 has those.
	mask bool
}

// A form is one way to write an instruction. In its text, {d} stands for the result and {0}, {1}, {2} for the sources.
// On amd64, {xd} and {x0} are the lowest 16 bytes of {d} and {0}, and {kd} and {k0} are masks in their place.
type form struct {
	text string
	// tied is the source that must be in the result's register, and memory the one that need not be in a register.
	tied, memory int
	// code is the encoding, if Go's assembler lacks the instruction. The register of source i goes in at bit fields[i].
	code   uint32
	fields []int
}

const none = -1

// plain returns the form of an instruction that takes only registers, and overwrites none of them.
func plain(format string, args ...any) form {
	return form{text: fmt.Sprintf(format, args...), tied: none, memory: none}
}

func (f form) tie(source int) form      { f.tied = source; return f }
func (f form) inMemory(source int) form { f.memory = source; return f }

type instruction struct {
	forms   []form
	sources []*Value
	result  *Value
}

// A Block is a run of instructions with no label in it.
type Block struct {
	*Func
	instructions []instruction
	// converted holds the mask for a vector of bools, and the vector for a mask.
	converted map[*Value]*Value
	// active is the mask of the lanes that hold rows, or nil if all do. See Limit.
	active *Value
}

// append adds an instruction, after it has turned each source into a mask or a vector as the forms ask.
func (b *Block) append(forms []form, sources []*Value, result *Value) {
	sources = slices.Clone(sources)
	for i, v := range sources {
		if v.mask != strings.Contains(forms[0].text, fmt.Sprintf("{k%d}", i)) {
			if b.converted[v] == nil {
				b.converted[v] = b.def1(conversion(v), v)
			}
			sources[i] = b.converted[v]
		}
	}
	b.instructions = append(b.instructions, instruction{forms, sources, result})
}

// def adds an instruction with a result, in whichever of its forms turns out cheapest.
func (b *Block) def(forms []form, sources ...*Value) *Value {
	result := &Value{mask: strings.Contains(forms[0].text, "{kd}")}
	b.append(forms, sources, result)
	return result
}

// def1 is def for one form.
func (b *Block) def1(f form, sources ...*Value) *Value { return b.def([]form{f}, sources...) }

// use adds an instruction that has no vector for a result.
func (b *Block) use(f form, sources ...*Value) { b.append([]form{f}, sources, nil) }

// Line adds scalar instructions.
func (b *Block) Line(lines ...string) {
	for _, line := range lines {
		b.use(form{text: line, tied: none, memory: none})
	}
}

// Load returns the vector at an address.
func (b *Block) Load(at Address) *Value {
	if b.active != nil {
		return b.loadSome(at)
	}
	v := b.def1(b.load(at.String(), false))
	v.from = at
	return v
}

// Store writes a vector to an address.
func (b *Block) Store(v *Value, at Address) { b.storeColumn(v, at.String()) }

// Set gives a carried value its next contents. Nothing may read its old contents afterwards.
func (b *Block) Set(carried, v *Value) { b.append([]form{b.move()}, []*Value{v}, carried) }

// Code is a block with its registers given out.
type Code struct {
	before, body []string
	slots        int
	// Cost is the number of instructions in the body, with a part of one for each operand in memory.
	Cost float64
}

// Compile builds the body of a loop. Registers that it leaves free hold the constants that it uses most.
func (f *Func) Compile(build func(*Block)) Code {
	b := f.newBlock(build)
	uses := map[*Value]int{}
	var constants []*Value
	for _, in := range b.instructions {
		for i, v := range in.sources {
			// To load what is to be overwritten costs no more than to copy it.
			if overwritten := len(in.forms) == 1 && in.forms[0].tied == i; v.home != "" && !overwritten {
				if uses[v]++; uses[v] == 1 {
					constants = append(constants, v)
				}
			}
		}
	}
	slices.SortStableFunc(constants, func(a, b *Value) int { return uses[b] - uses[a] })
	_, spare := allocate(b, nil)
	code, _ := allocate(b, constants[:min(spare, len(constants))])
	return code
}

// Once adds a block that is not a loop.
func (f *Func) Once(build func(*Block)) {
	code, _ := allocate(f.newBlock(build), nil)
	f.add(code.slots, code.body...)
}

func (f *Func) newBlock(build func(*Block)) *Block {
	b := &Block{Func: f, converted: map[*Value]*Value{}}
	build(b)
	return b
}
