package fit

import (
	"cmp"
	"math"
	"slices"
)

const (
	huntDepth = 64
	huntWidth = 256
	huntSlack = 0.25 // how far a bound may lie above the log-density seen without raising suspicion
	huntFloor = 20   // a hidden mass below exp(-huntFloor) of the whole is not worth finding
)

// A suspect is an interval in which Upper leaves room for an unseen peak.
type suspect struct {
	lo, hi probe
	rank   float64
}

// hunt bisects the intervals between the breaks wherever Upper exceeds the density at both ends, and
// returns the points it evaluated. It is a beam search, since a loose bound makes endless suspects.
// Those with no bound at all have a beam of their own, so that they cannot crowd out the others.
func (d *density) hunt(breaks []float64, logMass float64) []probe {
	var found []probe
	var bounded, unbounded []suspect
	consider := func(lo, hi probe) {
		upper := d.Upper(d.argument(lo.x), d.argument(hi.x))
		seen, logWidth := max(lo.h, hi.h), math.Log(hi.x-lo.x)
		switch {
		case upper <= seen+huntSlack || upper+logWidth < logMass-huntFloor:
		case finite(upper):
			bounded = append(bounded, suspect{lo, hi, upper + logWidth})
		default:
			unbounded = append(unbounded, suspect{lo, hi, seen + logWidth})
		}
	}
	lo := d.probe(breaks[0])
	for _, x := range breaks[1:] {
		hi := d.probe(x)
		consider(lo, hi)
		lo = hi
	}
	for range huntDepth {
		beam := slices.Concat(likeliest(bounded), likeliest(unbounded))
		bounded, unbounded = bounded[:0], unbounded[:0]
		for _, s := range beam {
			if x, ok := d.middle(s.lo.x, s.hi.x); ok {
				mid := d.probe(x)
				found = append(found, mid)
				consider(s.lo, mid)
				consider(mid, s.hi)
			}
		}
	}
	return found
}

func likeliest(all []suspect) []suspect {
	slices.SortFunc(all, func(a, b suspect) int { return cmp.Compare(b.rank, a.rank) })
	return all[:min(len(all), huntWidth)]
}
