package main

import (
	"fmt"

	b "github.com/mmcloughlin/avo/build"
	op "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

const laneCount = 16

// generator is the SFC64 state of a group of lanes, in registers.
type generator struct {
	isa
	first   int       // lane
	state   [2][3]vec // a, b and c for two vectors of lanes
	counter vec
	one     op.Op
}

// generate emits a function that draws one word for each element of dst from the parameter s. AVX2 has registers
// for only half the lanes, so there it emits pass twice. The name tells the labels of the passes apart.
func (v isa) generate(pass func(g *generator, name string)) {
	home, one := op.Mem{Base: b.Load(b.Param("s"), b.GP64())}, v.inRegister(v.bits(1))
	counter := home.Offset(3 * 8 * laneCount)
	for first := 0; first < laneCount; first += 2 * v.width {
		g := &generator{isa: v, first: first, counter: v.do(b.VPBROADCASTQ, counter), one: one}
		visit := func(f func(word *vec, home op.Mem)) {
			for i := range g.state {
				for j := range 3 {
					f(&g.state[i][j], home.Offset(8*(j*laneCount+first+i*v.width)))
				}
			}
		}
		visit(func(word *vec, home op.Mem) { *word = v.load(home) })
		pass(g, fmt.Sprint("From", first))
		visit(func(word *vec, home op.Mem) { b.VMOVUPD(*word, home) })
	}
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
		if g.wide() {
			b.VPROLQ(op.U8(24), s[2], s[2])
		} else {
			b.VORPD(g.shiftLeft(s[2], 24), g.do(b.VPSRLQ, op.U8(40), s[2]), s[2])
		}
		b.VPADDQ(word, s[2], s[2])
		use(word, 8*(g.first+i*g.width))
	}
	b.VPADDQ(g.one, g.counter, g.counter)
}

// draw emits the rest of a function that sets dst[i] = f(word).
func (v isa) draw(f func(word vec) vec) {
	v.generate(func(g *generator, name string) {
		dst, i := base("dst"), zero()
		loop("draw"+name, i, length("dst"), laneCount, func() {
			g.round(func(word vec, offset int) { b.VMOVUPD(f(word), at(dst, i).Offset(offset)) })
		})
	})
}

// uniform returns the emitter of kernels.Uniform.
func (v isa) uniform() func(word vec) vec {
	one, nearlyOne := v.inRegister(v.bits(oneBits)), v.inRegister(v.float(1-0x1p-53))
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
