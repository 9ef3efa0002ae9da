package main

import (
	"math"

	b "github.com/mmcloughlin/avo/build"
	op "github.com/mmcloughlin/avo/operand"
	"github.com/winnow/winnow/kernels/internal/coef"
)

const oneBits = 0x3ff << 52

func (v isa) elementary() {
	v.exp()
	v.log()
	v.trig("sin", func(x, s, c, quadrant vec) (y, sign vec) {
		return v.pick(v.shiftLeft(quadrant, 63), c, s), v.do(b.VXORPD, x, v.shiftLeft(quadrant, 62))
	})
	v.trig("cos", func(_, s, c, quadrant vec) (y, sign vec) {
		odd := v.shiftLeft(quadrant, 63)
		return v.pick(odd, s, c), v.do(b.VXORPD, odd, v.shiftLeft(quadrant, 62))
	})
	v.trig("tan", func(x, s, c, quadrant vec) (y, sign vec) {
		odd := v.shiftLeft(quadrant, 63)
		return v.do(b.VDIVPD, v.pick(odd, s, c), v.pick(odd, c, s)), v.do(b.VXORPD, x, odd)
	})
}

func (v isa) shiftLeft(x vec, n op.U8) vec { return v.do(b.VPSLLQ, n, x) }

// horner evaluates the polynomial of every step-th coefficient.
func (v isa) horner(cs []op.Op, step int, z vec) vec {
	p := v.load(cs[0])
	for i := step; i < len(cs); i += step {
		b.VFMADD213PD(cs[i], z, p)
	}
	return p
}

// stopIf leaves the loop of each if the relation holds in any lane.
func (v isa) stopIf(x vec, predicate op.U8, y op.Op) {
	lanes := v.compare(x, predicate, y).As32()
	b.TESTL(lanes, lanes)
	b.JNZ(op.LabelRef("eachDone"))
}

// reduce rounds x·inverse to an integer k, and returns x + k·Σparts and k in two forms: as a number
// and in the low bits of t.
func (v isa) reduce(x vec, inverse, round op.Op, parts []op.Op) (r, k, t vec) {
	t = v.fma(x, inverse, round)
	k, r = v.do(b.VSUBPD, round, t), v.load(x)
	for _, part := range parts {
		b.VFMADD231PD(part, k, r)
	}
	return r, k, t
}

func (v isa) exp() {
	v.function("exp", unarySignature)
	lowest, highest, one := v.float(coef.ExpMin), v.float(coef.ExpMax), v.float(1)
	log2e, round := v.float(math.Log2E), v.float(coef.Round)
	ln2, cs := v.floats(-coef.Ln2Hi, -coef.Ln2Lo), v.floats(coef.Exp[:]...)
	v.each(func(x vec) vec {
		typed := x
		x = v.do(b.VMINPD, v.do(b.VMAXPD, x, lowest), highest) // in this order NaN passes through
		r, k, _ := v.reduce(x, log2e, round, ln2)
		z := v.do(b.VMULPD, r, r)
		y := v.horner(cs, 2, z)
		b.VFMADD231PD(r, v.horner(cs[1:], 2, z), y)
		b.VFMADD213PD(r, z, y)
		b.VADDPD(one, y, y)
		// A zero that comes from underflow takes a hundred cycles, and log-densities of -Inf are common.
		inRange := b.K()
		b.VCMPPD(notLess, lowest, typed, inRange)
		b.VMOVAPD_Z(y, inRange, y)
		return v.do(b.VSCALEFPD, k, y)
	})
	finish()
}

func (v isa) log() {
	v.function("log", unarySignature+" int")
	least, most := v.float(0x1p-1022), v.float(math.MaxFloat64)
	offset, cut, mantissa := v.bits(oneBits-coef.SqrtHalfBits), v.bits(coef.SqrtHalfBits), v.bits(1<<52-1)
	big, bias, one, two := v.float(0x1p52), v.float(0x1p52+1023), v.float(1), v.float(2)
	hi, lo, cs := v.float(coef.Ln2Hi), v.float(coef.Ln2Lo), v.floats(coef.Log[:]...)
	done := v.each(func(x vec) vec {
		v.stopIf(x, belowOrNaN, least)
		v.stopIf(x, aboveOrNaN, most)
		x = v.do(b.VPADDQ, offset, x)
		e := v.do(b.VSUBPD, bias, v.do(b.VORPD, big, v.do(b.VPSRLQ, op.U8(52), x)))
		f := v.do(b.VSUBPD, one, v.do(b.VPADDQ, cut, v.do(b.VANDPD, mantissa, x)))
		s := v.do(b.VDIVPD, v.do(b.VADDPD, two, f), f)
		z := v.do(b.VMULPD, s, s)
		y := v.horner(cs, 1, z)
		b.VFMSUB213PD(f, z, y)
		b.VFMADD213PD(f, s, y)
		b.VFMADD231PD(lo, e, y)
		b.VFMADD231PD(hi, e, y)
		return y
	})
	b.Store(done, b.ReturnIndex(0))
	finish()
}

// trig emits a function whose value is y, negated where the top bit of sign is set.
func (v isa) trig(name string, combine func(x, s, c, quadrant vec) (y, sign vec)) {
	v.function(name, unarySignature+" int")
	magnitude, most, one := v.bits(signBit-1), v.float(coef.TrigMax), v.float(1)
	top, inverse, round := v.bits(signBit), v.float(2/math.Pi), v.float(coef.Round)
	halfPi := v.floats(-coef.HalfPi1, -coef.HalfPi2, -coef.HalfPi3)
	sines, cosines := v.floats(coef.Sin[:]...), v.floats(coef.Cos[:]...)
	done := v.each(func(x vec) vec {
		abs := v.do(b.VANDPD, magnitude, x)
		v.stopIf(abs, aboveOrNaN, most)
		r, _, quadrant := v.reduce(abs, inverse, round, halfPi)
		z := v.do(b.VMULPD, r, r)
		s, c := v.horner(sines, 1, z), v.horner(cosines, 1, z)
		b.VFMADD213PD(r, v.do(b.VMULPD, r, z), s)
		b.VFMADD213PD(one, z, c)
		y, sign := combine(x, s, c, quadrant)
		return v.do(b.VXORPD, v.do(b.VANDPD, top, sign), y)
	})
	b.Store(done, b.ReturnIndex(0))
	finish()
}
