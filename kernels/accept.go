package kernels

// Accept packs the ys[i] for which us[i]·scale < fs[i] at the front of dst and returns their number. It
// may overwrite all of dst[:len(ys)]. The result ok is false if some fs[i] is NaN or outside [0, limit].
func (k Kernel) Accept(dst, ys, us, fs []float64, scale, limit float64) (n int, ok bool) {
	need(dst, len(ys))
	need(us, len(ys))
	need(fs, len(ys))
	l, i, ok := k.loops(), 0, true
	for size := l.vectors(len(ys)); size > 0; size = l.vectors(len(ys) - i) {
		kept, fine := l.accept(dst[n:], ys[i:i+size], us[i:], fs[i:], scale, limit)
		n, ok, i = n+kept, ok && fine, i+size
	}
	for ; i < len(ys); i++ {
		f := fs[i]
		if !(f >= 0 && f <= limit) {
			ok = false
		}
		// Storing always and advancing by the comparison leaves no branch to mispredict.
		step := 0
		if us[i]*scale < f {
			step = 1
		}
		dst[n] = ys[i]
		n += step
	}
	return n, ok
}
