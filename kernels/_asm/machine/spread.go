package machine

import (
	"fmt"
	"math/bits"
)

// Spread is the reverse of Pack. The byte at flags has a bit for each of 8 rows, and old is vector number part of those.
// It returns old with the next words at src in the lanes whose bit is set, and moves src past them. It reads a whole
// vector there.
func (b *Block) Spread(old *Value, flags Address, part int, src string) *Value {
	return b.spread(b, old, b.Load(Address{Base: src}), flags, part, src)
}

func (avx512) spread(b *Block, old, packed *Value, flags Address, _ int, src string) *Value {
	b.Line(fmt.Sprintf("MOVBLZX %v, AX", flags))
	marked := b.def1(plain("KMOVB AX, {kd}"))
	b.Line("POPCNTL AX, AX", fmt.Sprintf("LEAQ (%s)(AX*8), %[1]s", src))
	return b.def1(plain("VEXPANDPD {1}, {k2}, {d}").tie(0), old, packed, marked)
}

// spread uses that VPERMD reads only the low bits of an order, which leaves the sign to mark the lane.
func (a avx2) spread(b *Block, old, packed *Value, flags Address, part int, src string) *Value {
	var orders []uint64
	for marked := range uint64(16) {
		for lane := range 4 {
			from := uint64(bits.OnesCount64(marked & (1<<lane - 1)))
			orders = append(orders, 2*from|(2*from+1)<<32|marked>>lane<<63)
		}
	}
	b.Line(fmt.Sprintf("MOVBLZX %v, AX\nSHLL $%d, AX\nANDL $0x1e0, AX", flags, 5-4*part), a.addressOf(b.file.symbol("spreadOrders", orders), "DX"))
	order := b.def1(a.load("(DX)(AX*1)", false))
	b.Line("POPCNTL AX, AX", fmt.Sprintf("LEAQ (%s)(AX*8), %[1]s", src))
	return b.def1(plain("VBLENDVPD {0}, {1}, {2}, {d}"), order, b.def1(forward("VPERMD"), order, packed), old)
}

// spread uses that TBX keeps a byte whose index is out of range. Each order is followed by the bytes that it takes.
func (n neon) spread(b *Block, old, packed *Value, flags Address, part int, src string) *Value {
	const kept, first, second = 1<<64 - 1, 0x0706050403020100, 0x0f0e0d0c0b0a0908
	orders := []uint64{kept, kept, 0, 0, first, kept, 8, 0, kept, first, 8, 0, first, second, 16, 0}
	b.Line(fmt.Sprintf("MOVBU %v, R0\nUBFX $%d, R0, $2, R0", flags, 2*part), n.addressOf(b.file.symbol("spreadOrders", orders), "R1"))
	b.Line("ADD R0<<5, R1", "MOVD 16(R1), R0", n.Sum("R0", src))
	return b.def1(plain("VTBX V{2}.B16, [V{1}.B16], V{d}.B16").tie(0), old, packed, b.Load(Address{Base: "R1"}))
}
