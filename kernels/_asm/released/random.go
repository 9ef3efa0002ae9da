package main

import (
	b "github.com/mmcloughlin/avo/build"
	op "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

const laneCount = 16

// generator is the SFC64 state of the lanes, in registers.
type generator struct {
	isa
	state   [2][3]vec // a, b and c for two vectors of lanes
	counter vec
	one     op.Op
}

// generate emits a function that draws one word for each element of dst from the parameter s.
func (v isa) generate(body func(g *generator)) {
	home, one := op.Mem{Base: b.Load(b.Param("s"), b.GP64())}, v.bits(1)
	counter := home.Offset(3 * 8 * laneCount)
	g := &generator{counter: v.do(b.VPBROADCASTQ, counter), one: one}
	visit := func(f func(word *vec, home op.Mem)) {
		for i := range g.state {
			for j := range 3 {
				f(&g.state[i][j], home.Offset(8*(j*laneCount+i*width)))
			}
		}
	}
	visit(func(word *vec, home op.Mem) { *word = v.load(home) })
	body(g)
	visit(func(word *vec, home op.Mem) { b.VMOVUPD(*word, home) })
	rounds := length("dst")
	b.SHRQ(op.U8(4), rounds)
	b.ADDQ(rounds, counter)
	finish()
}

// round steps the lanes once, and hands each vector of words to use with its offset in bytes.
func (g *generator) round(use func(word vec, offset int)) {
	for i, s := range g.state {
		word := g.do(b.VPADDQ, s[1], g.do(b.VPADDQ, s[0], g.counter))
		b.VXORPD(s[1], g.do(b.VPSRLQ, op.U8(11), s[1]), s[0])
		b.VPADDQ(s[2], g.shiftLeft(s[2], 3), s[1])
		b.VPROLQ(op.U8(24), s[2], s[2])
		b.VPADDQ(word, s[2], s[2])
		use(word, 8*i*width)
	}
	b.VPADDQ(g.one, g.counter, g.counter)
}

// draw emits the rest of a function that sets dst[i] = f(word).
func (v isa) draw(f func(word vec) vec) {
	v.generate(func(g *generator) {
		dst, i := base("dst"), zero()
		loop("draw", i, length("dst"), laneCount, func() {
			g.round(func(word vec, offset int) { b.VMOVUPD(f(word), at(dst, i).Offset(offset)) })
		})
	})
}

// uniform returns the emitter of kernels.Uniform.
func (v isa) uniform() func(word vec) vec {
	one, nearlyOne := v.bits(oneBits), v.float(1-0x1p-53)
	return func(word vec) vec {
		return v.do(b.VSUBPD, nearlyOne, v.do(b.VORPD, one, v.do(b.VPSRLQ, op.U8(12), word)))
	}
}

// spread returns r in every lane.
func (v isa) spread(r reg.Register) vec {
	x := b.XMM()
	b.VMOVQ(r, x)
	return v.do(b.VPBROADCASTQ, x)
}

func (v isa) random() {
	v.function("words", "func(s *uint64, dst []uint64)")
	v.draw(func(word vec) vec { return word })

	v.function("uniforms", "func(s *uint64, dst []float64)")
	v.draw(v.uniform())
}
