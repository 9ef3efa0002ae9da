package main

import (
	b "github.com/mmcloughlin/avo/build"
	op "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

const signBit = 1 << 63

func (v isa) arithmetic() {
	v.binary("add", func(x, y vec) vec { return v.do(b.VADDPD, y, x) })
	v.binary("sub", func(x, y vec) vec { return v.do(b.VSUBPD, y, x) })
	v.binary("mul", func(x, y vec) vec { return v.do(b.VMULPD, y, x) })
	v.binary("div", func(x, y vec) vec { return v.do(b.VDIVPD, y, x) })
	v.binary("min", v.min)
	v.binary("max", func(x, y vec) vec {
		sign := v.bits(signBit)
		return v.do(b.VXORPD, sign, v.min(v.do(b.VXORPD, sign, x), v.do(b.VXORPD, sign, y)))
	})

	v.function("abs", unarySignature)
	magnitude := v.bits(signBit - 1)
	v.each(func(x vec) vec { return v.do(b.VANDPD, magnitude, x) })
	finish()

	v.function("sqrt", unarySignature)
	v.each(func(x vec) vec { return v.do(b.VSQRTPD, x) })
	finish()

	v.function("floor", unarySignature)
	const down = op.U8(9)
	v.each(func(x vec) vec { return v.do(b.VRNDSCALEPD, down, x) })
	finish()

	v.function("affine", "func(dst, x []float64, scale, shift float64)")
	scale, shift := v.broadcast("scale"), v.broadcast("shift")
	v.each(func(x vec) vec {
		b.VFMADD213PD(shift, scale, x)
		return x
	})
	finish()
}

// min is Go's min. VMINPD returns its second operand for NaN and for two zeros, so both orders are joined.
func (v isa) min(x, y vec) vec {
	return v.do(b.VORPD, v.do(b.VMINPD, x, y), v.do(b.VMINPD, y, x))
}

func (v isa) binary(name string, f func(x, y vec) vec) {
	v.function(name, "func(dst, x, y []float64)")
	dst, x, y, i := base("dst"), base("x"), base("y"), zero()
	loop("each", i, length("dst"), width, func() {
		b.VMOVUPD(f(v.load(at(x, i)), v.load(at(y, i))), at(dst, i))
	})
	finish()
}

const unarySignature = "func(dst, x []float64)"

// each emits dst[i] = f(x[i]) and returns the index at which the loop ended.
func (v isa) each(f func(x vec) vec) reg.Register {
	dst, x, i := base("dst"), base("x"), zero()
	loop("each", i, length("dst"), width, func() {
		b.VMOVUPD(f(v.load(at(x, i))), at(dst, i))
	})
	return i
}
