package main

import (
	b "github.com/mmcloughlin/avo/build"
	op "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

func (v isa) accept() {
	v.function("accept", "func(dst, ys, us, fs []float64, scale, limit float64) (n int, ok bool)")
	dst, ys, us, fs := base("dst"), base("ys"), base("us"), base("fs")
	scale, limit, nought, pack := v.broadcast("scale"), v.broadcast("limit"), v.float(0), v.packer()
	i, n, bad := zero(), zero(), zero()
	loop("each", i, length("ys"), v.width, func() {
		f := v.load(at(fs, i))
		b.ORL(v.compare(f, belowOrNaN, nought).As32(), bad.As32())
		b.ORL(v.compare(f, aboveOrNaN, limit).As32(), bad.As32())
		packed, kept := pack(v.load(at(ys, i)), v.do(b.VMULPD, at(us, i), scale), f)
		b.VMOVUPD(packed, at(dst, n))
		b.POPCNTL(kept.As32(), kept.As32())
		b.ADDQ(kept, n)
	})
	b.Store(n, b.Return("n"))
	b.TESTL(bad.As32(), bad.As32())
	b.SETEQ(bad.As8())
	b.Store(bad.As8(), b.Return("ok"))
	finish()
}

// packer returns an emitter that moves the lanes of y where u < f to the front, and gives their bits.
func (v isa) packer() func(y, u, f vec) (vec, reg.GPVirtual) {
	if v.wide() {
		return func(y, u, f vec) (vec, reg.GPVirtual) {
			k, kept := b.K(), b.GP64()
			b.VCMPPD(less, f, u, k)
			b.KMOVB(k, kept.As32())
			b.VCOMPRESSPD(y, k, y) // compressing straight to memory is very slow on Zen 4
			return y, kept
		}
	}
	orders, table := b.GLOBL("packOrders", b.RODATA|b.NOPTR), b.GP64()
	for kept := range 16 {
		var order [4]uint64
		n := 0
		for lane := range uint64(4) {
			if kept>>lane&1 != 0 {
				order[n] = 2*lane | (2*lane+1)<<32
				n++
			}
		}
		for j, halves := range order {
			b.DATA(32*kept+8*j, op.U64(halves))
		}
	}
	b.LEAQ(orders, table)
	return func(y, u, f vec) (vec, reg.GPVirtual) {
		kept, row := v.compare(u, less, f), b.GP64()
		b.IMUL3Q(op.U8(4), kept, row)
		return v.do(b.VPERMD, y, v.load(at(table, row))), kept
	}
}
