package main

import (
	b "github.com/mmcloughlin/avo/build"
	op "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// lead is how many words the generator runs ahead of the lookup. The words wait in dst, from where scalar
// loads fetch their indexes without stalling on the vector store that wrote them.
const lead = 64

func (v isa) strips() {
	v.function("strips", "func(s *uint64, dst, edges []float64, misses []uint64)")
	g, uniform := v.newGenerator(), v.uniform()
	dst, n, edges, mask, misses := base("dst"), length("dst"), base("edges"), length("edges"), base("misses")
	b.SUBQ(op.U8(2), mask)

	ahead, i := b.GP64(), zero()
	generate := func(to op.Mem) {
		g.round(func(word vec, offset int) { b.VMOVUPD(word, to.Offset(offset)) })
	}
	lookUp := func() {
		for lane := 0; lane < laneCount; lane += 8 {
			var marks reg.GPVirtual
			for j := 0; j < 8; j += v.width {
				words := at(dst, i).Offset(8 * (lane + j))
				even, odd := v.edgePairs(edges, mask, words), v.edgePairs(edges, mask, words.Offset(8))
				x := v.do(b.VUNPCKLPD, odd, even)
				width := v.do(b.VSUBPD, x, v.do(b.VUNPCKHPD, odd, even))
				b.VADDPD(v.do(b.VMULPD, width, uniform(v.load(words))), x, x)
				b.VMOVUPD(x, words)
				if missed := v.compare(x, eitherIsNaN, x); j == 0 {
					marks = missed
				} else {
					b.SHLL(op.U8(j), missed.As32())
					b.ORL(missed.As32(), marks.As32())
				}
			}
			b.MOVB(marks.As8(), op.Mem{Base: misses, Disp: lane / 8})
		}
		b.ADDQ(op.U8(laneCount/8), misses)
	}

	b.MOVQ(op.U32(lead), ahead)
	b.CMPQ(n, ahead)
	b.CMOVQLT(n, ahead)
	loop("start", i, ahead, laneCount, func() { generate(at(dst, i)) })
	b.NEGQ(ahead)
	b.ADDQ(n, ahead)
	b.XORL(i.As32(), i.As32())
	loop("both", i, ahead, laneCount, func() {
		generate(at(dst, i).Offset(8 * lead))
		lookUp()
	})
	loop("drain", i, n, laneCount, lookUp)
	g.finish()
}

// edgePairs loads both edges of the strip that every second word picks, 16 bytes at a time. Two gathers
// would be slower.
func (v isa) edgePairs(edges, mask reg.Register, words op.Mem) vec {
	pairs := v.vec()
	for j := range v.width / 2 {
		k := b.GP64()
		b.MOVL(words.Offset(16*j), k.As32())
		b.ANDQ(mask, k)
		switch {
		case j == 0 && v.wide():
			b.VBROADCASTF64X2(at(edges, k), pairs)
		case j == 0:
			b.VBROADCASTF128(at(edges, k), pairs)
		case v.wide():
			b.VINSERTF64X2(op.U8(j), at(edges, k), pairs, pairs)
		default:
			b.VINSERTF128(op.U8(j), at(edges, k), pairs, pairs)
		}
	}
	return pairs
}
