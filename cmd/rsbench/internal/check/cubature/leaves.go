package cubature

import (
	"cmp"
	"context"
	"math"
	"slices"
)

const (
	probesPerLeaf = 24
	maxLeaves     = 1 << 17
	maxRounds     = 2000
	tightEnough   = 3 // the volume under the leaves' tops, over the mass
	slabs         = 4
)

type box struct {
	lo, hi [MaxDim]float64
	dim    int
}

func (b *box) centre() (p point) {
	for j := range b.dim {
		p.at[j] = (b.lo[j] + b.hi[j]) / 2
	}
	return p
}

func (b *box) logSize() (sum float64) {
	for j := range b.dim {
		sum += math.Log(b.hi[j] - b.lo[j])
	}
	return sum
}

// longest returns the longest side, or -1 if even that is too short to halve.
func (b *box) longest() int {
	side, length := -1, shortest
	for j := range b.dim {
		if b.hi[j]-b.lo[j] > length {
			side, length = j, b.hi[j]-b.lo[j]
		}
	}
	return side
}

const shortest = 0x1p-34

// halves cuts a side, at a knot of the axis if it holds one.
func (b *box) halves(side int) (left, right box) {
	middle := (b.lo[side] + b.hi[side]) / 2
	if b.hi[side]-b.lo[side] > 1 {
		middle = math.Floor(middle)
	}
	left, right = *b, *b
	left.hi[side], right.lo[side] = middle, middle
	return left, right
}

// A leaf is a box of the partition.
type leaf struct {
	box
	witnesses, spare []point // the samples in it; spare ones have no say in where it is cut
	top              point   // the highest seen
	side             int     // the best to cut, or -1
	logVolume        float64
	logMass          float64 // by a few probes
	points, cell     int
}

// logRoof returns the logarithm of the volume under the top.
func (l *leaf) logRoof() float64 { return l.top.height + l.logVolume }

func (l *leaf) raise(points ...point) {
	for _, p := range points {
		if p.height > l.top.height {
			l.top = p
		}
	}
}

// examine probes a new leaf at random, and as near as it gets to a high point, since a hill goes on across a cut.
func (p *Partition) examine(l *leaf, high point) {
	b := p.probes
	b.scatter(p.rand, &l.box, probesPerLeaf)
	for j := range l.dim {
		b.points[0].at[j] = max(l.lo[j], min(high.at[j], math.Nextafter(l.hi[j], 0)))
	}
	b.evaluate()
	l.top, l.logVolume = b.points[0], l.logSize()
	l.raise(b.points...)
	l.raise(l.witnesses...)
	var probes [probesPerLeaf]point
	copy(probes[:], b.points)
	if l.top.height < high.height-2 {
		p.climb(l, high.height-2)
	}
	l.logMass, l.side = -inf, l.longest()
	if l.top.height == -inf {
		return
	}
	sum := 0.0
	for _, probe := range probes[1:] {
		sum += math.Exp(probe.height - l.top.height)
	}
	l.logMass = l.logRoof() + math.Log(sum/(probesPerLeaf-1))
	l.chooseSide(probes[:])
}

// climb looks harder at a leaf that seems empty beside a full one: in its corners, which an edge or a ridge may
// clip, and then ever closer around its top, until that is high enough or the ground too flat to get there.
func (p *Partition) climb(l *leaf, enough float64) {
	b := p.probes
	b.points = b.points[:1<<l.dim]
	for i := range b.points {
		for j := range l.dim {
			b.points[i].at[j] = l.lo[j] + (l.hi[j]-l.lo[j])*[2]float64{0.01, 0.99}[i>>j&1]
		}
	}
	b.evaluate()
	l.raise(b.points...)
	for reach, rise := 0.25, inf; reach > 1e-6 && -inf < l.top.height && l.top.height < enough && 64*rise > enough-l.top.height; reach /= 3 {
		near, before := l.box, l.top
		for j := range l.dim {
			step := reach * (l.hi[j] - l.lo[j])
			near.lo[j], near.hi[j] = max(l.lo[j], before.at[j]-step), min(l.hi[j], before.at[j]+step)
		}
		b.scatter(p.rand, &near, probesPerLeaf)
		b.evaluate()
		l.raise(b.points...)
		rise = slices.MaxFunc(b.points, byHeight).height - slices.MinFunc(b.points, byHeight).height
	}
}

func byHeight(a, b point) int { return cmp.Compare(a.height, b.height) }

// chooseSide finds the side along which the highest points fall off most, with a slight liking for long ones.
func (l *leaf) chooseSide(probes []point) {
	best := inf
	for j := range l.dim {
		length := l.hi[j] - l.lo[j]
		if length <= shortest {
			continue
		}
		tops := [slabs + 1]float64{-inf, -inf, -inf, -inf, -inf}
		for _, part := range [...][]point{probes, l.witnesses[:min(len(l.witnesses), 1024)], {l.top}} {
			for i := range part {
				if slab := int((part[i].at[j] - l.lo[j]) / length * slabs); part[i].height > tops[slab] {
					tops[slab] = part[i].height
				}
			}
		}
		tops[slabs-1] = max(tops[slabs-1], tops[slabs])
		roof := 0.0
		for _, h := range tops[:slabs] {
			roof += math.Exp(h - l.top.height)
		}
		if cost := math.Log(roof) - 0.1*math.Log(length); cost < best {
			l.side, best = j, cost
		}
	}
}

// refine halves the leaves with the largest roofs, round by round, until there are enough and the roofs are tight.
// The leaves stay in the order of the tree, in which neighbours are near each other.
func (p *Partition) refine(ctx context.Context, enough int) error {
	for round, next := 0, []*leaf(nil); ; round++ {
		logRoof, largest := p.tally()
		tight := logRoof < p.logMass+math.Log(tightEnough) && largest < p.logMass-math.Log(float64(enough)/2)
		if tight || largest == -inf || len(p.leaves) >= maxLeaves || round == maxRounds {
			return nil
		}
		if err := ctx.Err(); err != nil {
			return err
		}
		// Far from any mass, heights differ so much that the few highest must not hold up the others.
		threshold := max(min(largest-1, logRoof-math.Log(float64(len(p.leaves))/2)), largest-8)
		next = next[:0]
		for _, l := range p.leaves {
			if l.side < 0 || l.logRoof() < threshold {
				next = append(next, l)
				continue
			}
			left, right := p.split(l)
			next = append(next, left, right)
		}
		p.leaves, next = next, p.leaves
	}
}

// tally updates the mass, and returns the logarithms of all roofs together and of the largest that can be cut.
func (p *Partition) tally() (logRoof, largest float64) {
	top, largest := -inf, -inf
	for _, l := range p.leaves {
		if top = max(top, l.logRoof()); l.side >= 0 {
			largest = max(largest, l.logRoof())
		}
	}
	if p.logMass = -inf; top == -inf {
		return top, top
	}
	var roof, mass float64
	for _, l := range p.leaves {
		roof += math.Exp(l.logRoof() - top)
		mass += math.Exp(l.logMass - top)
	}
	p.logMass = top + math.Log(mass)
	return top + math.Log(roof), largest
}

func (p *Partition) split(l *leaf) (left, right *leaf) {
	left, right = new(leaf), new(leaf)
	left.box, right.box = l.halves(l.side)
	left.witnesses, right.witnesses = divide(l.witnesses, l.side, right.lo[l.side])
	left.spare, right.spare = divide(l.spare, l.side, right.lo[l.side])
	p.examine(left, l.top)
	p.examine(right, l.top)
	return left, right
}

// divide reorders the points into those below a cut and the others.
func divide(points []point, side int, cut float64) (below, above []point) {
	n := 0
	for i := range points {
		if points[i].at[side] < cut {
			points[n], points[i] = points[i], points[n]
			n++
		}
	}
	return points[:n], points[n:]
}
