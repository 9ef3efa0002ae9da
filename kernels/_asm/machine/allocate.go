package machine

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
)

// An allocator gives out registers in one pass over a block. When none is free it evicts the value that is needed
// last, which is Belady's rule.
type allocator struct {
	*Block
	code    Code
	holders []*Value  // of the vector registers that are given out
	masks   [7]*Value // the holders of K1 to K7
	regs    map[*Value]int
	uses    map[*Value][]int  // the instructions that have yet to read a value
	becomes map[*Value]*Value // the carried value that a result is destined for
	spilled map[*Value]int
	vacant  []int // slots
	now     int
	peak    int
}

// allocate keeps the resident values in registers throughout. It also returns how many registers it never needed.
func allocate(b *Block, resident []*Value) (code Code, spare int) {
	a := &allocator{
		Block: b, code: Code{slots: b.kept}, holders: make([]*Value, b.registers-len(resident)),
		regs: map[*Value]int{}, uses: map[*Value][]int{}, becomes: map[*Value]*Value{}, spilled: map[*Value]int{},
	}
	for i, v := range resident {
		a.fill(len(a.holders)+i, v)
		a.regs[v] = len(a.holders) + i
	}
	a.code.before, a.code.body, a.code.Cost = a.code.body, nil, 0
	for i, in := range b.instructions {
		for _, v := range in.sources {
			if a.uses[v] = append(a.uses[v], i); v.carried {
				a.regs[v] = v.reg
			}
		}
		if in.result != nil && in.result.carried {
			a.becomes[in.sources[0]] = in.result
		}
	}
	for i, in := range b.instructions {
		a.now = i
		a.place(in)
	}
	return a.code, len(a.holders) - a.peak
}

func (a *allocator) place(in instruction) {
	if in.result != nil && in.result.carried {
		a.fill(in.result.reg, in.sources[0])
		a.retire(in.sources)
		return
	}
	f := slices.MinFunc(in.forms, func(f, g form) int { return cmp.Compare(a.extra(f, in), a.extra(g, in)) })
	for i, v := range in.sources {
		if !a.inRegister(v) && i != f.tied && (i != f.memory || a.worthLoading(v)) {
			reg := a.take(v, in.sources)
			a.fill(reg, v)
			a.hold(reg, v)
		}
	}
	operands := make([]operand, len(in.sources))
	for i, v := range in.sources {
		operands[i] = a.locate(v)
	}
	result := none
	if in.result != nil {
		result = a.resultRegister(f, in)
	}
	if f.tied != none {
		a.fill(result, in.sources[f.tied])
	}
	a.emit(f, result, operands...)
	a.retire(in.sources)
	if in.result != nil && len(a.uses[in.result]) > 0 {
		a.hold(result, in.result)
	}
}

// worthLoading reports whether an operand that could stay in memory is about to be read again, as a constant is by
// each vector in turn, and a register is free for it.
func (a *allocator) worthLoading(v *Value) bool {
	const soon = 4
	return slices.Contains(a.holders, nil) && len(a.uses[v]) > 1 && a.uses[v][1]-a.now <= soon
}

// extra counts the loads and copies that a form needs.
func (a *allocator) extra(f form, in instruction) (n int) {
	for i, v := range in.sources {
		if i == f.tied && !a.dying(v) && a.becomes[in.result] != v || i != f.tied && i != f.memory && !a.inRegister(v) {
			n++
		}
	}
	return n
}

func (a *allocator) resultRegister(f form, in instruction) int {
	if carried := a.becomes[in.result]; carried != nil && !a.neededLater(carried) {
		if f.tied == none || in.sources[f.tied] == carried {
			return carried.reg
		}
	}
	for i, v := range in.sources {
		if a.dying(v) && v.mask == in.result.mask && (f.tied == none || f.tied == i) {
			return a.regs[v]
		}
	}
	return a.take(in.result, in.sources)
}

func (a *allocator) inRegister(v *Value) bool {
	_, ok := a.regs[v]
	return ok
}

func (a *allocator) neededLater(v *Value) bool {
	return len(a.uses[v]) > 0 && a.uses[v][len(a.uses[v])-1] > a.now
}

// bank returns the holders of the registers of v's kind.
func (a *allocator) bank(v *Value) []*Value {
	if v.mask {
		return a.masks[:]
	}
	return a.holders
}

// dying reports whether the current instruction may overwrite the register of v.
func (a *allocator) dying(v *Value) bool { return slices.Contains(a.bank(v), v) && !a.neededLater(v) }

// take returns a free register for a value. It evicts none of those to keep.
func (a *allocator) take(value *Value, keep []*Value) int {
	bank := a.bank(value)
	if free := slices.Index(bank, nil); free >= 0 {
		if !value.mask {
			a.peak = max(a.peak, free+1)
		}
		return free
	}
	victim := slices.MaxFunc(bank, func(v, w *Value) int { return cmp.Compare(a.idleness(v, keep), a.idleness(w, keep)) })
	reg := a.regs[victim]
	if a.address(victim) == "" {
		if len(a.vacant) == 0 {
			a.vacant = append(a.vacant, a.code.slots)
			a.code.slots++
		}
		a.spilled[victim], a.vacant = a.vacant[0], a.vacant[1:]
		store := a.store
		if victim.mask {
			store = storeMask
		}
		a.emit(store(a.address(victim)), none, operand{reg: reg})
	}
	bank[reg] = nil
	delete(a.regs, victim)
	return reg
}

// idleness is the distance to the next use of v. It counts double if v need not be stored first.
func (a *allocator) idleness(v *Value, keep []*Value) int {
	switch {
	case slices.Contains(keep, v):
		return -1
	case a.address(v) != "":
		return 2 * (a.uses[v][0] - a.now)
	}
	return a.uses[v][0] - a.now
}

func (a *allocator) hold(reg int, v *Value) {
	if a.regs[v] = reg; reg < len(a.bank(v)) {
		a.bank(v)[reg] = v
	}
}

// retire frees the registers and slots of the sources that are not read again.
func (a *allocator) retire(sources []*Value) {
	for _, v := range sources {
		if a.uses[v] = a.uses[v][1:]; len(a.uses[v]) > 0 {
			continue
		}
		if reg := slices.Index(a.bank(v), v); reg >= 0 {
			a.bank(v)[reg] = nil
			delete(a.regs, v)
		}
		if slot, ok := a.spilled[v]; ok {
			a.vacant = append(a.vacant, slot)
		}
	}
}

// address returns where v is in memory, or "".
func (a *allocator) address(v *Value) string {
	if slot, ok := a.spilled[v]; ok {
		return a.slot(slot).String()
	}
	return v.home
}

// fill copies v to a register.
func (a *allocator) fill(reg int, v *Value) {
	switch from, ok := a.regs[v]; {
	case !ok && v.mask:
		a.emit(loadMask(a.address(v)), reg)
	case !ok:
		a.emit(a.load(a.address(v), v.splat), reg)
	case from != reg:
		a.emit(a.move(), reg, operand{reg: from})
	}
}

// An operand is an address, or else a register.
type operand struct {
	address string
	reg     int
}

func (a *allocator) locate(v *Value) operand {
	if a.inRegister(v) {
		return operand{reg: a.regs[v]}
	}
	return operand{address: a.address(v)}
}

func (a *allocator) emit(f form, result int, sources ...operand) {
	text, code := strings.ReplaceAll(f.text, "{d}", fmt.Sprint(a.prefix, result)), f.code|uint32(result)
	text = strings.ReplaceAll(text, "{xd}", fmt.Sprint("X", result))
	text = strings.ReplaceAll(text, "{kd}", fmt.Sprint("K", result+1))
	for i, o := range sources {
		name := fmt.Sprint(a.prefix, o.reg)
		text = strings.ReplaceAll(text, fmt.Sprintf("{x%d}", i), fmt.Sprint("X", o.reg))
		text = strings.ReplaceAll(text, fmt.Sprintf("{k%d}", i), fmt.Sprint("K", o.reg+1))
		if o.address != "" && i != f.tied {
			name = o.address
			a.code.Cost += 0.25
		}
		if text = strings.ReplaceAll(text, fmt.Sprintf("{%d}", i), name); f.code != 0 && i != f.tied {
			code |= uint32(o.reg) << f.fields[i]
		}
	}
	if f.code != 0 {
		text = fmt.Sprintf("WORD $0x%08x // %s", code, text)
	}
	lines := strings.Split(text, "\n")
	a.code.body = append(a.code.body, lines...)
	a.code.Cost += float64(len(lines))
}
