package cubature

import (
	"cmp"
	"context"
	"math"
	"slices"
)

const (
	maxHunts  = 3
	huntDepth = 128
	huntWidth = 128
	huntSlack = 1.5 // how far a logarithm may exceed what was seen without raising suspicion
)

// A suspect is a box in which the ceiling leaves room for an unseen peak.
type suspect struct {
	box
	in   *leaf
	rank float64
}

// hunt bisects the boxes that might hide the mass of one sample in n, and raises the tops of their leaves. It
// reports whether it found a peak. It is a beam search, since a loose ceiling makes endless suspects; those with
// no ceiling at all have a beam of their own, so that they cannot crowd out the others.
func (p *Partition) hunt(ctx context.Context, n int) (found bool) {
	oneSample := p.logMass - math.Log(float64(n))
	var bounded, unbounded []suspect
	consider := func(b box, in *leaf) {
		room, seen := p.logCeiling(&b), in.top.height+b.logSize()
		switch {
		case room <= max(seen+huntSlack, oneSample) || b.longest() < 0:
		case room < inf:
			bounded = append(bounded, suspect{b, in, room})
		default:
			unbounded = append(unbounded, suspect{b, in, seen})
		}
	}
	for _, l := range p.leaves {
		consider(l.box, l)
	}
	for depth := 0; depth < huntDepth && len(bounded)+len(unbounded) > 0 && ctx.Err() == nil; depth++ {
		beam := slices.Concat(likeliest(bounded), likeliest(unbounded))
		bounded, unbounded = bounded[:0], unbounded[:0]
		b := p.probes
		b.points = b.points[:0]
		for _, s := range beam {
			b.points = append(b.points, s.centre())
		}
		b.evaluate()
		for i, s := range beam {
			at := b.points[i]
			found = found || at.height > s.in.top.height+huntSlack && at.height+s.logSize() > oneSample-4
			s.in.raise(at)
			left, right := s.halves(s.longest())
			consider(left, s.in)
			consider(right, s.in)
		}
	}
	return found
}

func likeliest(all []suspect) []suspect {
	slices.SortStableFunc(all, func(a, b suspect) int { return cmp.Compare(b.rank, a.rank) })
	return all[:min(len(all), huntWidth)]
}
