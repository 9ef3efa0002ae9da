package main

import (
	b "github.com/mmcloughlin/avo/build"
	op "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

const laneCount = 16

// generator is the SFC64 state while a function runs. AVX-512 holds it in registers; AVX2 has too few,
// and leaves it in memory.
type generator struct {
	isa
	home    op.Mem
	state   [][3]op.Op // a, b and c for each vector of lanes
	counter vec
	one     op.Op
}

// newGenerator loads the parameter s, and advances its counter for one word to each element of dst.
func (v isa) newGenerator() *generator {
	g := &generator{isa: v, home: op.Mem{Base: b.Load(b.Param("s"), b.GP64())}, one: v.bits(1)}
	counter, rounds := g.home.Offset(3*8*laneCount), length("dst")
	g.counter = v.do(b.VPBROADCASTQ, counter)
	b.SHRQ(op.U8(4), rounds)
	b.ADDQ(rounds, counter)
	g.state = make([][3]op.Op, laneCount/v.width)
	g.visit(func(word *op.Op, home op.Mem) {
		if *word = home; v.wide() {
			*word = v.load(home)
		}
	})
	return g
}

func (g *generator) visit(f func(word *op.Op, home op.Mem)) {
	for i := range g.state {
		for j := range 3 {
			f(&g.state[i][j], g.home.Offset(8*(j*laneCount+i*g.width)))
		}
	}
}

// round steps every lane once, and hands each vector of words to use with its offset in bytes.
func (g *generator) round(use func(word vec, offset int)) {
	for i, s := range g.state {
		sb, sc := g.inRegister(s[1]), g.inRegister(s[2])
		word := g.do(b.VPADDQ, sb, g.do(b.VPADDQ, s[0], g.counter))
		g.into(s[0], b.VXORPD, sb, g.do(b.VPSRLQ, op.U8(11), sb))
		g.into(s[1], b.VPADDQ, sc, g.shiftLeft(sc, 3))
		if g.wide() {
			sc = g.do(b.VPROLQ, op.U8(24), sc)
		} else {
			sc = g.do(b.VORPD, g.shiftLeft(sc, 24), g.do(b.VPSRLQ, op.U8(40), sc))
		}
		g.into(s[2], b.VPADDQ, word, sc)
		use(word, 8*i*g.width)
	}
	b.VPADDQ(g.one, g.counter, g.counter)
}

// finish saves the state and returns.
func (g *generator) finish() {
	if g.wide() {
		g.visit(func(word *op.Op, home op.Mem) { b.VMOVUPD(*word, home) })
	}
	finish()
}

// draw emits the rest of a function that sets dst[i] = f(word).
func (v isa) draw(f func(word vec) vec) {
	g, dst, i := v.newGenerator(), base("dst"), zero()
	loop("draw", i, length("dst"), laneCount, func() {
		g.round(func(word vec, offset int) { b.VMOVUPD(f(word), at(dst, i).Offset(offset)) })
	})
	g.finish()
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

	v.function("alias", "func(s *uint64, dst []int64, table []uint64)")
	table, size := base("table"), length("table")
	b.DECQ(size)
	mask := v.spread(size)
	v.draw(func(word vec) vec {
		k := v.do(b.VANDPD, mask, word)
		column := v.gather(at(table, k))
		keep := v.do(b.VPSUBQ, column, v.do(b.VORPD, mask, v.do(b.VPSRLQ, op.U8(1), word)))
		return v.pick(keep, k, v.do(b.VANDPD, mask, column))
	})
}
