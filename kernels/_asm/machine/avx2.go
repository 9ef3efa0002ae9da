package machine

import (
	"fmt"
	"slices"

	"github.com/winnow/winnow/kernels/_asm/graph"
)

// AVX2 also needs FMA and POPCNT.
var AVX2 = newAMD64("avx2", 4, avx2{amd64{32}}, "Y", 16)

type avx2 struct{ amd64 }

func (avx2) Has(op graph.Op) bool {
	return !slices.Contains([]graph.Op{
		graph.FMin, graph.FMax, graph.FromInt, graph.FromUint, graph.Mul, graph.Sar, graph.Rotl, graph.ShrInto, graph.Below,
	}, op)
}

func (a avx2) op(b *Block, op graph.Op, imm uint64, args ...*Value) *Value {
	switch op {
	case graph.FRound, graph.FFloor, graph.FCeil, graph.FTrunc:
		return b.def1(plain("VROUNDPD $%d, {0}, {d}", roundings[op]), args...)
	case graph.FEqual, graph.FLess, graph.FLessEqual:
		compare := func(i int) string { return fmt.Sprintf("VCMPPD $0x%02x,", relations[op][i]) }
		return b.def([]form{forward(compare(0)), backward(compare(1))}, args...)
	case graph.Equal:
		return b.def([]form{forward("VPCMPEQQ"), backward("VPCMPEQQ")}, args...)
	case graph.RotlBytes:
		first, second := byteOrder(imm)
		return b.def1(forward("VPSHUFB"), args[0], a.pair(b.Func, first, second, false))
	case graph.Less:
		return b.def1(backward("VPCMPGTQ"), args...)
	case graph.Select, graph.SelectSign:
		return b.def1(plain("VBLENDVPD {0}, {1}, {2}, {d}").inMemory(1), args...)
	}
	return b.def(sharedForms(op, imm), args...)
}

func (a avx2) constant(f *Func, bits uint64) *Value { return a.pair(f, bits, bits, false) }

// blend loads lane by lane: the gather instruction is slower on Zen, and on Intel since Downfall.
func (avx2) blend(b *Block, address func(lane int) string) *Value {
	entries := b.Broadcast(address(0))
	for lane := 1; lane < 4; lane++ {
		entries = b.def1(forward(fmt.Sprintf("VBLENDPD $%d,", 1<<lane)), entries, b.Broadcast(address(lane)))
	}
	return entries
}

func (a avx2) gather(b *Block, index *Value) *Value {
	indexes := b.onStack(index)
	return a.blend(b, func(lane int) string {
		b.Line(a.Move(indexes.Plus(8*lane).String(), "AX"))
		return a.element("DX", "AX")
	})
}

func (a avx2) pick(b *Block, t Picker, words Address, pair bool) (entry, next *Value) {
	address := func(lane int) string { return a.picked(b, t, words, lane) }
	if !pair {
		return a.blend(b, address), nil
	}
	pairs := func(lane int) *Value {
		low := b.def1(plain("VMOVUPD %s, {x}", address(lane)))
		return b.def1(plain("VINSERTF128 $1, %s, {0}, {d}", address(lane+2)), low)
	}
	return a.unzip(b, pairs(0), pairs(1))
}

func (a avx2) storeBits(b *Block, masks []*Value, negate bool, at Address) {
	a.joinBits(b, masks, negate, at, "VMOVMSKPD {0}, %s")
}

func (a avx2) exit(b *Block, mask *Value, negate bool, label string) {
	b.use(plain("VMOVMSKPD {0}, AX"), mask)
	a.jumpOnLanes(b, negate, label)
}

// storeFlags spreads four bits to four bytes by a product.
func (avx2) storeFlags(b *Block, mask *Value, at Address) {
	b.use(plain("VMOVMSKPD {0}, AX\nIMUL3L $0x00204081, AX, AX\nANDL $0x01010101, AX\nMOVL AX, %v", at), mask)
}

func (a avx2) pack(b *Block, keep *Value, values []*Value, columns []*Pointer, count string) {
	b.use(plain("VMOVMSKPD {0}, AX\nSHLL $5, AX"), keep)
	b.Line(a.addressOf(b.file.symbol("packOrders", packOrders()), "DX"))
	order := b.def1(a.load("(DX)(AX*1)", false))
	a.appendPacked(b, values, columns, count, func(v *Value) *Value { return b.def1(forward("VPERMD"), order, v) })
}

// packOrders returns, for each set of lanes, the operand of VPERMD that moves them to the front.
func packOrders() []uint64 {
	orders := make([]uint64, 16*4)
	for kept := range 16 {
		n := 0
		for lane := range uint64(4) {
			if kept>>lane&1 != 0 {
				orders[4*kept+n] = 2*lane | (2*lane+1)<<32
				n++
			}
		}
	}
	return orders
}
