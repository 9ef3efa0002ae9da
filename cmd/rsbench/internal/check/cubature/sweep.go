package cubature

import (
	"context"
	"math"
	"math/rand/v2"
	"runtime"

	"golang.org/x/sync/errgroup"
)

// Parts is the number of parts of a sweep. It is fixed, so that sums do not depend on the number of cores.
const Parts = 16

// Points are some of the points of the integral, all in one cell. Points 2i and 2i+1 are independent draws from
// one box, so their difference shows the variance.
type Points struct {
	Cell    int
	Coords  [][]float64
	Logs    []float64 // of the density
	Weights []float64 // the mass that each stands for, in units of exp(LogUnit)
}

// LogUnit returns the logarithm of the unit of the weights, which is near the whole mass.
func (p *Partition) LogUnit() float64 { return p.logMass }

// Sweep evaluates the integral. It calls visit from several goroutines, but for one part from only one.
func (p *Partition) Sweep(ctx context.Context, visit func(part int, points Points)) error {
	var g errgroup.Group
	g.SetLimit(runtime.GOMAXPROCS(0))
	for part := range Parts {
		g.Go(func() error {
			r, b, weights := rand.New(rand.NewPCG(3, uint64(part))), p.newBatch(), make([]float64, batchSize)
			for i := part; i < len(p.leaves); i += Parts {
				l := p.leaves[i]
				logShare := l.logVolume - math.Log(float64(l.points)) - p.logMass
				for left := l.points; left > 0; left -= batchSize {
					if err := ctx.Err(); err != nil {
						return err
					}
					b.scatter(r, &l.box, min(left, batchSize))
					b.evaluate()
					for k := range b.points {
						weights[k] = math.Exp(b.points[k].height + logShare)
					}
					visit(part, Points{l.cell, b.coords, b.logs, weights[:len(b.points)]})
				}
			}
			return nil
		})
	}
	return g.Wait()
}
