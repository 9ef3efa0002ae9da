package special

import (
	"math"

	"github.com/winnow/winnow/kernels"
)

// LogPoisson returns log(meanᵏ·exp(-mean)/k!) for real k ≥ 0, given k-mean as excess. The saddle-point form of
// Loader (2000) keeps its accuracy however large the mean, where k·log(mean) and log k! would cancel.
func LogPoisson(k, mean, excess float64) float64 {
	if k == 0 {
		return -mean
	}
	return -StirlingError(k) - Deviance(k, mean, excess) - float64(kernels.Log(2*math.Pi*k)/2)
}

// LogCount is LogPoisson for a count that may have more digits than a float64.
func LogCount(k int64, mean float64) float64 {
	whole := math.Floor(min(mean, 0x1p63-1024))
	return LogPoisson(float64(k), mean, float64(k-int64(whole))-(mean-whole))
}

// StirlingError returns log k! less Stirling's approximation, for k > 0.
func StirlingError(k float64) float64 {
	// Step up to where the series is good to the last digit.
	sum := 0.0
	for ; k < 16; k++ {
		sum += float64((k+0.5)*kernels.Log1p(1/k)) - 1
	}
	z, series := 1/(k*k), 0.0
	for _, c := range [...]float64{1.0 / 1188, -1.0 / 1680, 1.0 / 1260, -1.0 / 360, 1.0 / 12} {
		series = float64(series*z) + c
	}
	return sum + series/k
}

// Deviance returns k·log(k/mean) + mean - k.
func Deviance(k, mean, excess float64) float64 {
	v := excess / (k + mean)
	if math.Abs(v) > 0.1 {
		logRatio := kernels.Log(k / mean)
		if !isFinite(logRatio) {
			logRatio = kernels.Log(k) - kernels.Log(mean)
		}
		return float64(k*logRatio) - excess
	}
	// log(k/mean) is 2·atanh(v), whose first term cancels.
	series := 0.0
	for j := 17.0; j >= 3; j -= 2 {
		series = float64((series + 1/j) * v * v)
	}
	return float64(v * (excess + float64(2*k*series)))
}
