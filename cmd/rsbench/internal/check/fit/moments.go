package fit

import "math"

// A Moment compares the samples' mean or variance with the target's.
type Moment struct {
	Sample   float64 // NaN if there are too few samples
	Expected float64 // NaN if it does not exist, or converges too slowly to be computed
}

func sampleMoments(sorted []float64) (mean, variance float64) {
	if len(sorted) == 0 {
		return math.NaN(), math.NaN()
	}
	// Summing distances from the median keeps the digits of a narrow peak far from zero.
	n, median := float64(len(sorted)), sorted[len(sorted)/2]
	for _, x := range sorted {
		mean += (x - median) / n
	}
	mean += median
	for _, x := range sorted {
		variance += (x - mean) * (x - mean)
	}
	return mean, variance / (n - 1)
}

func (c *curve) moments() (mean, variance float64) {
	// Logs, because far out the mass underflows while its product with x² still counts.
	logMoment := func(order, centre float64) func(*cell) float64 {
		return func(cell *cell) float64 {
			half := math.Hypot(cell.mean/2-centre/2, cell.deviation/2)
			return cell.logMass - c.logMass + order*(math.Log(half)+math.Ln2)
		}
	}
	converges := func(logTerm func(*cell) float64) bool {
		return c.unsettled(-1, logTerm) < 1e-6 && c.unsettled(1, logTerm) < 1e-6
	}

	median := quantile(c, 0.5)
	if !converges(logMoment(1, median)) {
		return math.NaN(), math.NaN()
	}
	for i := range c.cells {
		cell := &c.cells[i]
		mean += math.Exp(cell.logMass-c.logMass) * (cell.mean/2 - median/2)
	}
	mean = 2*mean + median

	square := logMoment(2, mean)
	if !converges(square) {
		return mean, math.NaN()
	}
	for i := range c.cells {
		variance += math.Exp(square(&c.cells[i]))
	}
	return mean, variance
}

func (s *steps) moments() (mean, variance float64) {
	for _, o := range s.outcomes {
		mean += o.p * o.x
	}
	for _, o := range s.outcomes {
		variance += o.p * (o.x - mean) * (o.x - mean)
	}
	return mean, variance
}
