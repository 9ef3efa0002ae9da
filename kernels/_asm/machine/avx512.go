package machine

import (
	"slices"

	"github.com/winnow/winnow/kernels/_asm/graph"
)

// AVX512 needs F, DQ and VL. Its masks are vectors, as on the other targets, and only pass through K1.
var AVX512 = newAMD64("avx512", 8, avx512{amd64{64}}, "Z", 32)

type avx512 struct{ amd64 }

func (avx512) Has(op graph.Op) bool {
	return !slices.Contains([]graph.Op{graph.FMin, graph.FMax, graph.FromUint, graph.RotlBytes, graph.ShrInto, graph.SelectSign}, op)
}

func (avx512) op(b *Block, op graph.Op, imm uint64, args ...*Value) *Value {
	compare := func(mnemonic string, relation int) *Value {
		return b.def1(plain("%s $0x%02x, {1}, {0}, K1\nVPMOVM2Q K1, {d}", mnemonic, relation), args...)
	}
	switch op {
	case graph.FRound, graph.FFloor, graph.FCeil, graph.FTrunc:
		return b.def1(plain("VRNDSCALEPD $%d, {0}, {d}", roundings[op]), args...)
	case graph.FEqual, graph.FLess, graph.FLessEqual:
		return compare("VCMPPD", relations[op][0])
	case graph.Equal:
		return compare("VPCMPQ", 0)
	case graph.Less:
		return compare("VPCMPQ", 1)
	case graph.Below:
		return compare("VPCMPUQ", 1)
	case graph.FromInt:
		return b.def1(plain("VCVTQQ2PD {0}, {d}"), args...)
	case graph.Mul:
		return b.def1(plain("VPMULLQ {1}, {0}, {d}"), args...)
	case graph.Select:
		return b.def([]form{
			plain("VPTERNLOGQ $0xca, {2}, {1}, {d}").tie(0),
			plain("VPTERNLOGQ $0xe2, {2}, {0}, {d}").tie(1),
			plain("VPTERNLOGQ $0xb8, {1}, {0}, {d}").tie(2),
		}, args...)
	}
	// Constants are narrower than a vector, so they cannot be read as operands.
	forms := sharedForms(op, imm)
	for i := range forms {
		forms[i].memory = none
	}
	return b.def(forms, args...)
}

func (a avx512) constant(f *Func, bits uint64) *Value { return a.pair(f, bits, bits, true) }

func (a avx512) gather(b *Block, index *Value, reads []read) (entries []*Value) {
	for _, r := range reads {
		if entries = append(entries, a.gatherAt(b, Address{b.table(r.table), 8 * r.offset}, index)); r.pair {
			entries = append(entries, a.gatherAt(b, Address{b.table(r.table), 8*r.offset + 8}, index))
		}
	}
	return entries
}

// gatherAt starts from a fresh zero, since its result must not share a register with the index.
func (avx512) gatherAt(b *Block, table Address, index *Value) *Value {
	zero := b.def1(plain("VXORPD {d}, {d}, {d}"))
	return b.def1(plain("KXNORB K0, K0, K1\nVGATHERQPD %v({1}*8), K1, {d}", table).tie(0), zero, index)
}

func (a avx512) pick(b *Block, t Picker, words Address, pair bool) []*Value {
	if !pair {
		index := b.Op(graph.AndNot, b.Load(words), b.def1(plain("VPBROADCASTQ %s, {d}", t.mask)))
		return []*Value{a.gatherAt(b, Address{Base: t.table}, index)}
	}
	pairs := func(lane int) *Value {
		v := b.def1(plain("VBROADCASTF64X2 %s, {d}", a.picked(b, t, words, lane)))
		for j := 1; j < 4; j++ {
			v = b.def1(plain("VINSERTF64X2 $%d, %s, {0}, {d}", j, a.picked(b, t, words, lane+2*j)), v)
		}
		return v
	}
	return a.zip(b, pairs(0), pairs(1))
}

func (a avx512) storeBits(b *Block, masks []*Value, negate bool, at Address) {
	a.joinBits(b, masks, negate, at, "VPMOVQ2M {0}, K1\nKMOVB K1, %s")
}

func (a avx512) exit(b *Block, mask *Value, negate bool, label string) {
	b.use(plain("VPMOVQ2M {0}, K1\nKMOVB K1, AX"), mask)
	a.jumpOnLanes(b, negate, label)
}

func (a avx512) storeFlags(b *Block, mask *Value, at Address) {
	b.use(plain("VPMOVQB {0}, %v", at), a.op(b, graph.Shr, 63, mask))
}

// pack compresses in a register: straight to memory is very slow on Zen 4.
func (a avx512) pack(b *Block, keep *Value, values []*Value, columns []*Pointer, count string) {
	b.use(plain("VPMOVQ2M {0}, K1\nKMOVB K1, AX"), keep)
	a.appendPacked(b, values, columns, count, func(v *Value) *Value { return b.def1(plain("VCOMPRESSPD {d}, K1, {d}").tie(0), v) })
}
