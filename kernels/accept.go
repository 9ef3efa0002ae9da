package kernels

// Accept packs the ys[i] for which us[i]·scale < fs[i] at the front of dst and returns their number. It
// may overwrite all of dst[:len(ys)]. The result ok is false if some fs[i] is NaN or outside [0, limit].
func (k Kernel) Accept(dst, ys, us, fs []float64, scale, limit float64) (n int, ok bool) {
	need(dst, len(ys))
	need(us, len(ys))
	need(fs, len(ys))
	l, i, ok := k.set(), 0, true
	for size := l.vectors(len(ys)); size > 0; size = l.vectors(len(ys) - i) {
		kept, fine := l.accept(dst[n:], ys[i:i+size], us[i:], fs[i:], scale, limit)
		n, ok, i = n+kept, ok && fine, i+size
	}
	kept, faulty := acceptRows(k, dst[n:], ys[i:], us[i:], fs[i:], scale, limit)
	return n + kept, ok && !faulty
}

//lane:batch acceptRows same=scale,limit any=fault pack
func accept(y, u, f, scale, limit float64) (dst float64, fault, keep bool) {
	return y, !(f >= 0 && f <= limit), u*scale < f
}
