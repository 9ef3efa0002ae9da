package main

import b "github.com/mmcloughlin/avo/build"

func (v isa) accept() {
	v.function("accept", "func(dst, ys, us, fs []float64, scale, limit float64) (n int, ok bool)")
	dst, ys, us, fs := base("dst"), base("ys"), base("us"), base("fs")
	scale, limit, nought := v.broadcast("scale"), v.broadcast("limit"), v.float(0)
	i, n, bad := zero(), zero(), zero()
	loop("each", i, length("ys"), width, func() {
		f := v.load(at(fs, i))
		b.ORL(v.compare(f, belowOrNaN, nought).As32(), bad.As32())
		b.ORL(v.compare(f, aboveOrNaN, limit).As32(), bad.As32())
		y, u, k, kept := v.load(at(ys, i)), v.do(b.VMULPD, at(us, i), scale), b.K(), b.GP64()
		b.VCMPPD(less, f, u, k)
		b.KMOVB(k, kept.As32())
		b.VCOMPRESSPD(y, k, y) // compressing straight to memory is very slow on Zen 4
		b.VMOVUPD(y, at(dst, n))
		b.POPCNTL(kept.As32(), kept.As32())
		b.ADDQ(kept, n)
	})
	b.Store(n, b.Return("n"))
	b.TESTL(bad.As32(), bad.As32())
	b.SETEQ(bad.As8())
	b.Store(bad.As8(), b.Return("ok"))
	finish()
}
