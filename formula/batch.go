package formula

import "github.com/winnow/winnow/kernels"

// chunkLength makes the registers share about 16 KiB, so that they stay in the first-level cache.
// It is a whole number of the widest vectors.
func chunkLength(registers int) int { return min(max(2048/registers&^31, 16), 1024) }

// values evaluates p over xs. If there is a rescue, it replaces every result that is not finite.
func (p *program) values(k kernels.Kernel, dst, xs []float64, rescue func(x float64) float64) {
	if len(xs) < len(dst) {
		panic("formula: xs is shorter than dst")
	}
	scratch := p.borrow()
	defer p.scratch.Put(scratch)
	for len(dst) > 0 {
		n := min(len(dst), p.chunk)
		out, in := dst[:n], xs[:n]
		dst, xs = dst[n:], xs[n:]
		if rescue != nil && &out[0] == &in[0] {
			// The rescue needs x after it is overwritten. Register 0's room is otherwise unused.
			in = (*scratch)[:copy(*scratch, in)]
		}
		p.runChunk(k, out, in, *scratch)
		if rescue == nil || surelyFinite(out) {
			continue
		}
		for i, v := range out {
			if !finite(v) {
				out[i] = rescue(in[i])
			}
		}
	}
}

func (p *program) runChunk(k kernels.Kernel, dst, xs, scratch []float64) {
	register := func(r ref) []float64 {
		if r == 0 {
			return xs
		}
		return scratch[int(r)*p.chunk:][:len(xs)]
	}
	for i := range p.code {
		in, out := &p.code[i], dst
		if i < len(p.code)-1 {
			out = register(in.dst)
		}
		in.run(k, out, register(in.a), register(in.b))
	}
}

func (in *instruction) run(k kernels.Kernel, dst, a, b []float64) {
	switch in.op {
	case opConst:
		dst[0] = in.shift
		for n := 1; n < len(dst); n *= 2 {
			copy(dst[n:], dst[:n])
		}
	case opAffine:
		k.Affine(dst, a, in.scale, in.shift)
	case opAdd:
		k.Add(dst, a, b)
	case opSub:
		k.Sub(dst, a, b)
	case opMul:
		k.Mul(dst, a, b)
	case opDiv:
		k.Div(dst, a, b)
	case opMin:
		k.Min(dst, a, b)
	case opMax:
		k.Max(dst, a, b)
	case opAbs:
		k.Abs(dst, a)
	case opSqrt:
		k.Sqrt(dst, a)
	case opExp:
		k.Exp(dst, a)
	case opLog:
		k.Log(dst, a)
	case opSin:
		k.Sin(dst, a)
	case opCos:
		k.Cos(dst, a)
	case opTan:
		k.Tan(dst, a)
	case opGuard:
		a, b = a[:len(dst)], b[:len(dst)]
		for i := range dst {
			dst[i] = guarded(a[i], b[i])
		}
	default:
		for i := range dst {
			dst[i] = in.op.eval(a[i], b[i])
		}
	}
}

// surelyFinite tests a sum instead of each value, which is several times as fast.
func surelyFinite(vs []float64) bool {
	var a, b, c, d float64
	for ; len(vs) >= 8; vs = vs[8:] {
		a += vs[0] + vs[1]
		b += vs[2] + vs[3]
		c += vs[4] + vs[5]
		d += vs[6] + vs[7]
	}
	for _, v := range vs {
		a += v
	}
	return finite(a + b + c + d)
}
