package dist_test

import (
	"testing"

	"github.com/winnow/winnow/dist"
	"github.com/winnow/winnow/engine"
	"github.com/winnow/winnow/internal/testkit"
	"github.com/winnow/winnow/kernels"
	"github.com/winnow/winnow/reject"
)

// batchedUniform is a user's own proposal, with the optional method for batches.
type batchedUniform struct {
	reject.Proposal[float64]
	rows int
}

func (p *batchedUniform) LogProbs(_ kernels.Kernel, dst, _ []float64) {
	p.rows += len(dst)
	clear(dst)
}

func TestProductUsesAnyBatchDensity(t *testing.T) {
	own := &batchedUniform{Proposal: testkit.Must(dist.Uniform(0, 1))}
	everywhere := reject.Region(func([]float64) bool { return true })
	s := testkit.Must(reject.NewJoint(everywhere, testkit.Must(dist.Product(own, own.Proposal)), reject.Bound(1)))
	if testkit.Draw(t, s, 100, engine.Workers(1)); own.rows < 100 {
		t.Errorf("LogProbs saw %d rows", own.rows)
	}
}
