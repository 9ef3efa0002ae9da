package fit

import (
	"cmp"
	"math"
	"slices"
)

const (
	leastExponent = -1000   // the octaves stop short of the denormals
	scanPoints    = 1 << 14 // in each even grid
	maxPeaks      = 256
	prominence    = 0.1 // how far the log-density falls beside a peak; less may be rounding noise
)

// A probe is a point with its log-density.
type probe struct{ x, h float64 }

func (d *density) probe(x float64) probe { return probe{x, d.log(x)} }

// survey returns where to cut the range so that quadrature overlooks nothing: at every power of two,
// at quantiles of the hints, and ever closer around the anchors, which are the bounds and the peaks.
func (d *density) survey(hints []float64) (breaks, anchors []float64) {
	breaks = append(thin(hints, 128), d.lo, 0, d.hi)
	for e := leastExponent; e < 1024; e++ {
		breaks = append(breaks, -math.Ldexp(1, e), math.Ldexp(1, e))
	}
	breaks = d.inRange(breaks)

	probes := d.scan(breaks, hints)
	if d.Upper != nil {
		probes = append(probes, d.hunt(breaks, roughLogMass(probes))...)
		slices.SortFunc(probes, func(a, b probe) int { return cmp.Compare(a.x, b.x) })
		probes = slices.Compact(probes)
	}
	anchors = d.inRange(append(d.peaks(probes), d.lo, 0, d.hi))
	for _, a := range anchors {
		breaks = append(breaks, a)
		breaks = append(breaks, d.ladder(a, -1)...)
		breaks = append(breaks, d.ladder(a, +1)...)
	}
	if d.Discrete && len(hints) > 0 {
		// Sum the body outcome by outcome: quadrature nodes can fall in step with a pattern in it.
		for k := -scanPoints; k <= scanPoints; k++ {
			breaks = append(breaks, hints[len(hints)/2]+float64(k))
		}
	}
	return d.inRange(breaks), anchors
}

// thin returns about n evenly spaced order statistics, and more towards either end.
func thin(sorted []float64, n int) []float64 {
	var xs []float64
	stride := len(sorted)/n + 1
	for i := 0; i < len(sorted); i += stride {
		xs = append(xs, sorted[i])
	}
	for i := 1; i <= min(stride, len(sorted)); i *= 2 {
		xs = append(xs, sorted[i-1], sorted[len(sorted)-i])
	}
	return xs
}

// scan evaluates the density at the breaks, among and around the hints, across the range, and
// finely over the magnitudes at which people put modes.
func (d *density) scan(breaks, hints []float64) []probe {
	xs := append(thin(hints, 2*scanPoints), breaks...)
	grid := func(lo, hi float64) {
		for i := range scanPoints {
			xs = append(xs, lo+(hi-lo)*(float64(i)/scanPoints))
		}
	}
	grid(d.lo, d.hi) // If the width overflows, inRange drops these.
	if n := len(hints); n > 0 {
		lo, hi := hints[n/100], hints[n-1-n/100]
		grid(lo-8*(hi-lo), hi+8*(hi-lo))
	}
	for x := 0x1p-20; x < 0x1p44; x *= 1 + 1.0/256 {
		xs = append(xs, -x, x)
	}
	xs = d.inRange(xs)
	probes := make([]probe, len(xs))
	for i, x := range xs {
		probes[i] = d.probe(x)
	}
	return probes
}

// roughLogMass returns the log of the largest rectangle under two neighbouring probes.
func roughLogMass(probes []probe) float64 {
	best := -inf
	for i, b := range probes[1:] {
		a := probes[i]
		if h := min(a.h, b.h); finite(h) {
			best = max(best, h+math.Log(b.x-a.x))
		}
	}
	return best
}

// peaks returns the tops of the highest hills among the probes.
func (d *density) peaks(probes []probe) []float64 {
	var tops []int
	top, valley := -1, -inf
	for i, p := range probes {
		switch {
		case top < 0 && p.h > valley+prominence, top >= 0 && p.h > probes[top].h:
			top = i
		case top < 0:
			valley = min(valley, p.h)
		case p.h < probes[top].h-prominence:
			tops = append(tops, top)
			top, valley = -1, p.h
		}
	}
	if top >= 0 {
		tops = append(tops, top)
	}
	slices.SortStableFunc(tops, func(i, j int) int { return cmp.Compare(probes[j].h, probes[i].h) })
	var xs []float64
	for _, i := range tops[:min(len(tops), maxPeaks)] {
		xs = append(xs, d.climb(probes[max(i-1, 0)].x, probes[i], probes[min(i+1, len(probes)-1)].x))
	}
	return xs
}

// climb narrows a bracket around a maximum down to one float, so that it lands exactly on a pole.
func (d *density) climb(left float64, top probe, right float64) float64 {
	a, b, c := ordinal(left), ordinal(top.x), ordinal(right)
	for b-a > 1 || c-b > 1 {
		m := b + (c-b)/2
		if b-a > c-b {
			m = a + (b-a)/2
		}
		if h := d.log(fromOrdinal(m)); h > top.h {
			top.h, b, m = h, m, b
		}
		if m < b {
			a = m
		} else {
			c = m
		}
	}
	return fromOrdinal(b)
}

// ladder returns points on one side of an anchor, each half as far as the last, until the density
// there is the anchor's. It starts at the anchor's magnitude: powers of two cover greater distances.
func (d *density) ladder(anchor, side float64) []float64 {
	var xs []float64
	top := d.log(anchor)
	for step := math.Abs(anchor); anchor+side*step != anchor; step /= 2 {
		x := anchor + side*step
		if x <= d.lo || x >= d.hi {
			continue
		}
		xs = append(xs, x)
		if math.Abs(d.log(x)-top) < 1e-4 {
			break
		}
	}
	return xs
}
