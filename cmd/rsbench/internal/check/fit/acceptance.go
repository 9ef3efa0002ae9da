package fit

import (
	"fmt"
	"math"
)

// Acceptance is the result of testing the measured acceptance rate against the expected one.
type Acceptance struct {
	Accepted, Proposals uint64
	Measured, Expected  float64
	P                   float64
}

func (t *Acceptance) detail() string {
	return fmt.Sprintf("%.6g, expected %.6g", t.Measured, t.Expected)
}

// AddAcceptance adds the test of the acceptance rate to the report and its verdict. Under a fixed
// envelope the expected rate is exp(r.LogMass - log of the envelope's area). A rate above 1 fails:
// such an envelope cannot cover the density.
func (r *Report) AddAcceptance(accepted, proposals uint64, expected float64) error {
	if proposals == 0 || accepted > proposals {
		return fmt.Errorf("cannot test the acceptance of %d out of %d proposals", accepted, proposals)
	}
	if !(expected > 0 && finite(expected)) {
		return fmt.Errorf("cannot test against an expected acceptance of %g", expected)
	}
	k, n := float64(accepted), float64(proposals)
	t := &Acceptance{Accepted: accepted, Proposals: proposals, Measured: k / n, Expected: expected}
	// The expected rate is only as good as the integral, which matters when it is close to 1.
	slack := expected * (1e-9 + 3*r.IntegralError)
	if expected-slack <= 1 {
		t.P = binomialTest(k, n, max(expected-slack, min(t.Measured, expected+slack)))
	}
	r.Acceptance = t
	return nil
}

// binomialTest returns the two-sided p-value of k successes in n trials. It uses the likelihood
// ratio with a continuity correction, which unlike a z-score holds up for rates close to 0 and 1.
func binomialTest(k, n, p float64) float64 {
	excess := k - n*p
	if math.Abs(excess) <= 0.5 {
		return 1
	}
	excess -= math.Copysign(0.5, excess)
	yes, no := n*p, n*(1-p)
	logRatio := (yes+excess)*math.Log1p(excess/yes) + (no-excess)*math.Log1p(-excess/no)
	return math.Erfc(math.Sqrt(max(0, logRatio)))
}
