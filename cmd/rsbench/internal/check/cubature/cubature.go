// Package cubature integrates a density in two or three dimensions, accurately enough to test samples of it.
//
// It cuts space into boxes until the density is fairly even in each, and then evaluates it at random points in
// every box. That estimate is unbiased whatever the boxes are, and knows its variance, so edges and kinks need
// no care. The samples only suggest where to cut; a bound on the density reveals the peaks that they missed.
package cubature

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
)

// MaxDim is the most coordinates that a density may have.
const MaxDim = 3

// ErrRough is wrapped by the errors for a density that cannot be integrated.
var ErrRough = errors.New("the density cannot be integrated accurately enough")

var inf = math.Inf(1)

// A Density need not be normalised.
type Density struct {
	Min, Max []float64 // for each coordinate; inclusive, and perhaps infinite

	// LogProbs sets dst[i] to the log-density at the point whose coordinate j is coords[j][i]. NaN means zero.
	// It is called from several goroutines, and only within the bounds.
	LogProbs func(dst []float64, coords [][]float64)

	// Ceiling, if not nil, bounds LogProbs from above on a finite box.
	Ceiling func(lo, hi []float64) float64
}

// A Partition is a set of boxes that covers a density. Neighbouring boxes make up cells of about equal mass.
type Partition struct {
	// Samples counts the samples in each cell.
	Samples []float64

	// Stray bounds the chance that some right sample lies where the density is as low as at the worst of these.
	Stray float64

	*chart
	leaves  []*leaf
	logMass float64 // a rough estimate
	rand    *rand.Rand
	probes  *batch
}

const (
	// heaviest is how many samples one point of the integral may stand for, wherever the density has been seen.
	heaviest = 0.5

	leastPoints = 1 << 18
	mostPoints  = 2e8
	heldOut     = 4 // one sample in so many tests the boxes that the others have shaped
)

// New covers a density with the given number of cells. The samples come row by row, with their log-densities.
func New(ctx context.Context, d Density, samples, logs []float64, cells int) (*Partition, error) {
	c, err := newChart(d, samples)
	if err != nil {
		return nil, err
	}
	all, err := c.witnesses(samples, logs)
	if err != nil {
		return nil, err
	}
	p := &Partition{chart: c, rand: rand.New(rand.NewPCG(1, 0)), probes: c.newBatch()}
	spare := len(all) / heldOut
	root := &leaf{box: c.whole(), witnesses: all[spare:], spare: all[:spare]}
	p.examine(root, root.centre())
	p.leaves = []*leaf{root}
	for round := 0; ; round++ {
		if err := p.refine(ctx, 8*cells); err != nil {
			return nil, err
		}
		if round == maxHunts || d.Ceiling == nil || !p.hunt(ctx, len(all)) {
			break
		}
	}
	if err := p.allot(len(all)); err != nil {
		return nil, err
	}
	p.group(cells)
	return p, nil
}

// allot decides how many points each leaf gets, for a test of n samples.
func (p *Partition) allot(n int) error {
	if math.IsInf(p.logMass, 0) {
		return fmt.Errorf("%w: no mass was found, even beside the samples", ErrRough)
	}
	worth := max(float64(n)/heaviest, leastPoints)
	floor := max(8, worth/float64(4*len(p.leaves)))
	points := func(l *leaf) float64 { return max(floor, worth*math.Exp(l.logRoof()-p.logMass)) }
	// logWeight is that of the share of the mass which a point at a witness would stand for.
	logWeight := func(l *leaf, w point) float64 { return w.height + l.logVolume - math.Log(points(l)) - p.logMass }

	surprises, total, lightest := 0.0, 0.0, inf
	for _, l := range p.leaves {
		for _, w := range l.spare {
			if w.height > l.top.height && logWeight(l, w) > math.Log(8*heaviest/float64(n)) {
				surprises++
			}
		}
		l.raise(l.spare...)
		for _, part := range [...][]point{l.witnesses, l.spare} {
			lightest = min(lightest, logWeight(l, lowest(part)))
		}
		total += points(l)
		l.points = 2 * int(min(math.Ceil(points(l)/2), 1<<29))
	}
	// Mass that the held-out samples were the first to find betrays more that nothing has found.
	if surprises > 1+math.Sqrt(float64(n))/32 || total > max(mostPoints, 16*float64(n)) {
		return fmt.Errorf("%w for %d samples: its mass lies in too thin or ragged a shape", ErrRough, n)
	}
	// This is Markov's inequality, with a wide margin because the samples have had a say in the boxes.
	p.Stray = min(1, 100*float64(n)*total*math.Exp(lightest))
	return nil
}

// lowest returns the lowest point at which the density is not zero.
func lowest(points []point) point {
	low := point{height: inf}
	for _, w := range points {
		if w.height < low.height && w.height > -inf {
			low = w
		}
	}
	return low
}

// group joins runs of leaves into cells.
func (p *Partition) group(cells int) {
	p.Samples = make([]float64, cells)
	before := 0.0
	for _, l := range p.leaves {
		l.cell = min(int(before*float64(cells)), cells-1)
		p.Samples[l.cell] += float64(len(l.witnesses) + len(l.spare))
		before += math.Exp(l.logMass - p.logMass)
	}
}
