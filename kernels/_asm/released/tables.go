package main

import (
	b "github.com/mmcloughlin/avo/build"
	op "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// lead is how many words the generator runs ahead of the lookup. The words wait in dst, from where scalar
// loads fetch their indexes without stalling on the vector store that wrote them.
const lead = 64

// prefetch is how many elements ahead dst is fetched. It matters for a slice that is not in the cache.
const prefetch = 512

// lookAhead emits the rest of a function whose words pick entries of a table. begin returns the emitter
// that replaces eight words by their results, given their place and their first lane.
func (v isa) lookAhead(begin func() (lookUp func(words op.Mem, lane int), next func())) {
	v.generate(func(g *generator) {
		dst, n, ahead, i := base("dst"), length("dst"), b.GP64(), zero()
		lookUp, next := begin()
		generate := func(to op.Mem) {
			g.round(func(word vec, offset int) { b.VMOVUPD(word, to.Offset(offset)) })
		}
		replace := func() {
			for lane := 0; lane < laneCount; lane += 8 {
				lookUp(at(dst, i).Offset(8*lane), lane)
			}
			next()
		}
		b.MOVQ(op.U32(lead), ahead)
		b.CMPQ(n, ahead)
		b.CMOVQLT(n, ahead)
		loop("start", i, ahead, laneCount, func() { generate(at(dst, i)) })
		b.NEGQ(ahead)
		b.ADDQ(n, ahead)
		b.XORL(i.As32(), i.As32())
		loop("both", i, ahead, laneCount, func() {
			for lane := 0; lane < laneCount; lane += 8 {
				b.PREFETCHT0(at(dst, i).Offset(8 * (prefetch + lane)))
			}
			generate(at(dst, i).Offset(8 * lead))
			replace()
		})
		loop("drain", i, n, laneCount, replace)
	})
}

func (v isa) strips() {
	v.function("strips", "func(s *uint64, dst, edges []float64, misses []uint64)")
	uniform, edges, mask := v.uniform(), base("edges"), length("edges")
	b.SUBQ(op.U8(2), mask)
	v.lookAhead(func() (func(op.Mem, int), func()) {
		misses := base("misses")
		return func(words op.Mem, lane int) {
			even, odd := v.edgePairs(edges, mask, words), v.edgePairs(edges, mask, words.Offset(8))
			x := v.do(b.VUNPCKLPD, odd, even)
			span := v.do(b.VSUBPD, x, v.do(b.VUNPCKHPD, odd, even))
			b.VADDPD(v.do(b.VMULPD, span, uniform(v.load(words))), x, x)
			b.VMOVUPD(x, words)
			b.MOVB(v.compare(x, eitherIsNaN, x).As8(), op.Mem{Base: misses, Disp: lane / 8})
		}, func() { b.ADDQ(op.U8(laneCount/8), misses) }
	})
}

func (v isa) alias() {
	v.function("alias", "func(s *uint64, dst []int64, table []uint64)")
	table, size := base("table"), length("table")
	b.DECQ(size)
	mask, columns := v.spread(size), v.gatherer(table, size)
	lookUp := func(words op.Mem, _ int) {
		column, word := columns(words), v.load(words)
		keep := v.do(b.VPSUBQ, column, v.do(b.VORPD, mask, v.do(b.VPSRLQ, op.U8(1), word)))
		b.VMOVUPD(v.do(b.VANDPD, mask, v.pick(keep, word, column)), words)
	}
	v.lookAhead(func() (func(op.Mem, int), func()) { return lookUp, func() {} })
}

// gatherer returns an emitter that loads the entry that each word picks. The gather instruction is slower.
func (v isa) gatherer(table, mask reg.Register) func(words op.Mem) vec {
	var lanes [4]reg.OpmaskVirtual
	for j := 1; j < 4; j++ {
		bit := b.GP32()
		b.MOVL(op.U32(1<<j), bit)
		lanes[j] = b.K()
		b.KMOVB(bit, lanes[j])
	}
	four := func(words op.Mem) vec {
		entries := v.do(b.VPBROADCASTQ, entry(table, mask, words))
		for j := 1; j < 4; j++ {
			b.VPBROADCASTQ(entry(table, mask, words.Offset(8*j)), lanes[j], entries)
		}
		return entries
	}
	const lowHalves = op.U8(0x44)
	return func(words op.Mem) vec { return v.do(b.VSHUFF64X2, lowHalves, four(words.Offset(32)), four(words)) }
}

// entry returns the place in a table that a word picks.
func entry(table, mask reg.Register, word op.Mem) op.Mem {
	k := b.GP64()
	b.MOVL(word, k.As32())
	b.ANDQ(mask, k)
	return at(table, k)
}

// edgePairs loads both edges of the strip that every second word picks, 16 bytes at a time. Two gathers
// would be slower.
func (v isa) edgePairs(edges, mask reg.Register, words op.Mem) vec {
	pairs := b.ZMM()
	for j := range width / 2 {
		if both := entry(edges, mask, words.Offset(16*j)); j == 0 {
			b.VBROADCASTF64X2(both, pairs)
		} else {
			b.VINSERTF64X2(op.U8(j), both, pairs, pairs)
		}
	}
	return pairs
}
