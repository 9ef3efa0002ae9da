package main

import (
	"fmt"
	"math"

	b "github.com/mmcloughlin/avo/build"
	op "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// isa is AVX-512. As everywhere in Go assembly, the operands of an instruction come in reverse: the destination
// is last, and VSUBPD(y, x, z) is z = x - y.
type isa struct{}

// width is the number of float64 values in a vector.
const width = 8

type vec = reg.VecVirtual

// Predicates of VCMPPD.
const (
	less        = op.U8(0x11)
	notLess     = op.U8(0x15)
	aboveOrNaN  = op.U8(0x16)
	belowOrNaN  = op.U8(0x19)
	eitherIsNaN = op.U8(0x03)
)

// do emits an instruction with a fresh destination.
func (v isa) do(instruction func(...op.Op), sources ...op.Op) vec {
	dst := b.ZMM()
	instruction(append(sources, dst)...)
	return dst
}

func (v isa) load(src op.Op) vec { return v.do(b.VMOVUPD, src) }

// fma returns x·y + z.
func (v isa) fma(x, y, z op.Op) vec {
	dst := v.load(z)
	b.VFMADD231PD(y, x, dst)
	return dst
}

// pick returns set in the lanes where the sign bit of selector is set, and clear in the others.
func (v isa) pick(selector, set, clear vec) vec {
	dst, k := b.ZMM(), b.K()
	b.VPMOVQ2M(selector, k)
	b.VBLENDMPD(set, clear, k, dst)
	return dst
}

// compare returns a bit for each lane where x stands in the given relation to y.
func (v isa) compare(x vec, predicate op.U8, y op.Op) reg.GPVirtual {
	lanes, k := b.GP64(), b.K()
	b.VCMPPD(predicate, y, x, k)
	b.KMOVB(k, lanes.As32())
	return lanes
}

var constants = map[uint64]op.Mem{}

// bits returns c in every lane. Call it before the loop.
func (v isa) bits(c uint64) vec {
	mem, ok := constants[c]
	if !ok {
		mem = b.GLOBL(fmt.Sprintf("c%016x", c), b.RODATA|b.NOPTR)
		for i := range 4 {
			b.DATA(8*i, op.U64(c))
		}
		constants[c] = mem
	}
	return v.do(b.VBROADCASTSD, mem)
}

func (v isa) float(c float64) vec { return v.bits(math.Float64bits(c)) }

func (v isa) floats(cs ...float64) (ops []op.Op) {
	for _, c := range cs {
		ops = append(ops, v.float(c))
	}
	return ops
}

// function starts the twin of the named loop.
func (v isa) function(name, signature string) {
	b.TEXT(name+"AVX512", b.NOSPLIT, signature)
	b.Pragma("noescape")
}

// broadcast returns a float64 parameter in every lane.
func (v isa) broadcast(name string) vec {
	param, err := b.Param(name).Resolve()
	if err != nil {
		panic(err)
	}
	return v.do(b.VBROADCASTSD, param.Addr)
}

func base(name string) reg.Register   { return b.Load(b.Param(name).Base(), b.GP64()) }
func length(name string) reg.Register { return b.Load(b.Param(name).Len(), b.GP64()) }

func at(slice, i reg.Register) op.Mem { return op.Mem{Base: slice, Index: i, Scale: 8} }

func zero() reg.GPVirtual {
	r := b.GP64()
	b.XORL(r.As32(), r.As32())
	return r
}

// loop runs body while i < n, and adds step to i. The body may leave by jumping to name+"Done".
func loop(name string, i, n reg.Register, step int, body func()) {
	b.CMPQ(i, n)
	b.JGE(op.LabelRef(name + "Done"))
	b.Label(name)
	body()
	b.ADDQ(op.U8(step), i)
	b.CMPQ(i, n)
	b.JLT(op.LabelRef(name))
	b.Label(name + "Done")
}

func finish() {
	b.VZEROUPPER()
	b.RET()
}
