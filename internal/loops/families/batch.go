package families

import "github.com/winnow/winnow/kernels"

// Outside is outside for each row.
func Outside(_ kernels.Kernel, x []float64, lo float64, hi float64) (found bool) {
	for at := range x {
		var flag bool
		flag = outside(x[at], lo, hi)
		found = found || flag
	}
	return found
}

// Fractional is fractional for each row.
func Fractional(_ kernels.Kernel, x []float64) (found bool) {
	for at := range x {
		var flag bool
		flag = fractional(x[at])
		found = found || flag
	}
	return found
}

// Reversed is reversed for each row.
func Reversed(_ kernels.Kernel, lo []float64, hi []float64) (found bool) {
	for at := range lo {
		var flag bool
		flag = reversed(lo[at], hi[at])
		found = found || flag
	}
	return found
}

// SmallMeans is smallMeans for each row.
func SmallMeans(_ kernels.Kernel, rowOut []int64, keptOut []float64, mean []float64) (found int) {
	for at := range mean {
		var flag bool
		rowOut[found], keptOut[found], flag = smallMeans(mean[at], int64(at))
		if flag {
			found++
		}
	}
	return found
}

// LargeMeans is largeMeans for each row.
func LargeMeans(_ kernels.Kernel, rowOut []int64, keptOut []float64, mean []float64) (found int) {
	for at := range mean {
		var flag bool
		rowOut[found], keptOut[found], flag = largeMeans(mean[at], int64(at))
		if flag {
			found++
		}
	}
	return found
}

// PoissonInversion is poissonInversion for each row.
func PoissonInversion(_ kernels.Kernel, kOut []int64, mean []float64, u []float64) (found bool) {
	for at := range kOut {
		var flag bool
		kOut[at], flag = poissonInversion(mean[at], u[at])
		found = found || flag
	}
	return found
}

// PoissonTrial is poissonTrial for each row.
func PoissonTrial(_ kernels.Kernel, kOut []int64, againOut []bool, mean []float64, u []float64, v []float64) {
	for at := range kOut {
		kOut[at], againOut[at] = poissonTrial(mean[at], u[at], v[at])
	}
}

// NotBinomial is notBinomial for each row.
func NotBinomial(_ kernels.Kernel, n []int64, p []float64) (found bool) {
	for at := range n {
		var flag bool
		flag = notBinomial(n[at], p[at])
		found = found || flag
	}
	return found
}

// RarerMean is rarerMean for each row.
func RarerMean(_ kernels.Kernel, meanOut []float64, n []int64, p []float64) {
	for at := range meanOut {
		meanOut[at] = rarerMean(n[at], p[at])
	}
}

// Successes is successes for each row.
func Successes(_ kernels.Kernel, kOut []int64, rarer []int64, n []int64, p []float64) {
	for at := range kOut {
		kOut[at] = successes(rarer[at], n[at], p[at])
	}
}

// BinomialInversion is binomialInversion for each row.
func BinomialInversion(_ kernels.Kernel, kOut []int64, n []int64, p []float64, u []float64) (found bool) {
	for at := range kOut {
		var flag bool
		kOut[at], flag = binomialInversion(n[at], p[at], u[at])
		found = found || flag
	}
	return found
}

// BinomialTrial is binomialTrial for each row.
func BinomialTrial(_ kernels.Kernel, kOut []int64, againOut []bool, n []int64, p []float64, u []float64, v []float64) {
	for at := range kOut {
		kOut[at], againOut[at] = binomialTrial(n[at], p[at], u[at], v[at])
	}
}

// Normal is normal for each row.
func Normal(_ kernels.Kernel, xOut []float64, mean []float64, sd []float64, z []float64) {
	for at := range xOut {
		xOut[at] = normal(mean[at], sd[at], z[at])
	}
}

// Bernoulli is bernoulli for each row.
func Bernoulli(_ kernels.Kernel, kOut []int64, p []float64, u []float64) {
	for at := range kOut {
		kOut[at] = bernoulli(p[at], u[at])
	}
}

// InverseGaussian is inverseGaussian for each row.
func InverseGaussian(_ kernels.Kernel, xOut []float64, mean []float64, shape []float64, z []float64, u []float64) {
	for at := range xOut {
		xOut[at] = inverseGaussian(mean[at], shape[at], z[at], u[at])
	}
}

// GammaSqueeze is gammaSqueeze for each row.
func GammaSqueeze(_ kernels.Kernel, xOut []float64, openOut []bool, shape []float64, z []float64, u []float64) {
	for at := range xOut {
		xOut[at], openOut[at] = gammaSqueeze(shape[at], z[at], u[at])
	}
}

// GammaTrial is gammaTrial for each row.
func GammaTrial(_ kernels.Kernel, xOut []float64, againOut []bool, shape []float64, z []float64, u []float64) {
	for at := range xOut {
		xOut[at], againOut[at] = gammaTrial(shape[at], z[at], u[at])
	}
}

// SmallShapes is smallShapes for each row.
func SmallShapes(_ kernels.Kernel, rowOut []int64, keptOut []float64, shape []float64) (found int) {
	for at := range shape {
		var flag bool
		rowOut[found], keptOut[found], flag = smallShapes(shape[at], int64(at))
		if flag {
			found++
		}
	}
	return found
}

// Lower is lower for each row.
func Lower(_ kernels.Kernel, xOut []float64, raised []float64, shape []float64, scale []float64, e []float64) {
	for at := range xOut {
		xOut[at] = lower(raised[at], shape[at], scale[at], e[at])
	}
}

// Lowering is lowering for each row.
func Lowering(_ kernels.Kernel, keptOut []float64, shape []float64, e []float64) {
	for at := range keptOut {
		keptOut[at] = lowering(shape[at], e[at])
	}
}

// LogGamma is logGamma for each row.
func LogGamma(_ kernels.Kernel, xOut []float64, raised []float64, shape []float64, scale []float64, e []float64) {
	for at := range xOut {
		xOut[at] = logGamma(raised[at], shape[at], scale[at], e[at])
	}
}

// HalfOf is halfOf for each row.
func HalfOf(_ kernels.Kernel, shapeOut []float64, df []float64) {
	for at := range shapeOut {
		shapeOut[at] = halfOf(df[at])
	}
}

// Student is student for each row.
func Student(_ kernels.Kernel, xOut []float64, raised []float64, shape []float64, location []float64, scale []float64, z []float64, e []float64) {
	for at := range xOut {
		xOut[at] = student(raised[at], shape[at], location[at], scale[at], z[at], e[at])
	}
}

// Share is share for each row.
func Share(_ kernels.Kernel, partOut []float64, x []float64, y []float64) {
	for at := range partOut {
		partOut[at] = share(x[at], y[at])
	}
}

// SmallPairs is smallPairs for each row.
func SmallPairs(_ kernels.Kernel, rowOut []int64, a []float64, b []float64) (found int) {
	for at := range a {
		var flag bool
		rowOut[found], flag = smallPairs(a[at], b[at], int64(at))
		if flag {
			found++
		}
	}
	return found
}

// LoweredShare is loweredShare for each row.
func LoweredShare(_ kernels.Kernel, partOut []float64, x []float64, y []float64, a []float64, b []float64, ex []float64, ey []float64) {
	for at := range partOut {
		partOut[at] = loweredShare(x[at], y[at], a[at], b[at], ex[at], ey[at])
	}
}

// OddsAgainst is oddsAgainst for each row.
func OddsAgainst(_ kernels.Kernel, oddsOut []float64, p []float64) {
	for at := range oddsOut {
		oddsOut[at] = oddsAgainst(p[at])
	}
}

// PolyaGammaTrial is polyaGammaTrial for each row.
func PolyaGammaTrial(_ kernels.Kernel, xOut []float64, againOut []bool, tilt []float64, z []float64, u []float64, v []float64) {
	for at := range xOut {
		xOut[at], againOut[at] = polyaGammaTrial(tilt[at], z[at], u[at], v[at])
	}
}

// TruncatedTrial is truncatedTrial for each row.
func TruncatedTrial(_ kernels.Kernel, xOut []float64, againOut []bool, mean []float64, sd []float64, lo []float64, hi []float64, z []float64, u []float64, e []float64) {
	for at := range xOut {
		xOut[at], againOut[at] = truncatedTrial(mean[at], sd[at], lo[at], hi[at], z[at], u[at], e[at])
	}
}

// VonMisesTrial is vonMisesTrial for each row.
func VonMisesTrial(_ kernels.Kernel, phiOut []float64, againOut []bool, kappa []float64, u []float64, v []float64) {
	for at := range phiOut {
		phiOut[at], againOut[at] = vonMisesTrial(kappa[at], u[at], v[at])
	}
}

// VonMises is vonMises for each row.
func VonMises(_ kernels.Kernel, xOut []float64, mean []float64, kappa []float64, phi []float64) {
	for at := range xOut {
		xOut[at] = vonMises(mean[at], kappa[at], phi[at])
	}
}
