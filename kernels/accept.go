package kernels

// Accept packs the ys[i] for which us[i]·scale < fs[i] at the front of dst and returns their number. It
// may overwrite all of dst[:len(ys)]. The result ok is false if some fs[i] is NaN or outside [0, limit].
func (k Kernel) Accept(dst, ys, us, fs []float64, scale, limit float64) (n int, ok bool) {
	n, faulty := acceptRows(k, dst, ys, us, fs, scale, limit)
	return n, !faulty
}

//lane:batch acceptRows same=scale,limit any=fault pack
func accept(y, u, f, scale, limit float64) (dst float64, fault, keep bool) {
	return y, !(f >= 0 && f <= limit), u*scale < f
}
