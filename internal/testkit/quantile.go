package testkit

// Quantile returns the least x in [lo, hi] with cdf(x) ≥ p.
func Quantile(cdf func(float64) float64, p, lo, hi float64) float64 { return quantile(cdf, p, lo, hi) }
