package dist

import "math"

// A lookup finds a curve's segment for a point, and its extremes between two. Only the density needs one, so it is
// built at the first use.
type lookup struct {
	*Curve
	guide []int32 // for each of the equal cells of the support, the last knot before it
	scale float64 // cells for a unit of x

	tree    []extremes // node i covers nodes 2i and 2i+1; each in the second half covers leafKnots
	largest float64    // of the finite logarithms in y, by size
}

type extremes struct{ least, most float64 }

func (e extremes) join(f extremes) extremes {
	return extremes{min(e.least, f.least), max(e.most, f.most)}
}

const leafKnots = 16

func (c *Curve) newLookup() *lookup {
	n := len(c.x) - 1
	// Many cells make a search rare, and so easy to predict, while they fit in the cache.
	cells := max(n, min(8*n, 1<<14))
	l := &lookup{Curve: c, guide: make([]int32, cells+2), scale: min(float64(cells)/(c.x[n]-c.x[0]), math.MaxFloat64)}
	knot := 0
	for cell := range l.guide {
		for knot+1 < n && l.cell(c.x[knot+1]) < cell {
			knot++
		}
		l.guide[cell] = int32(knot)
	}

	leaves := len(c.y)/leafKnots + 1
	l.tree = make([]extremes, 2*leaves)
	for i := range leaves {
		l.tree[leaves+i] = l.scan(i*leafKnots, min((i+1)*leafKnots, len(c.y)))
	}
	for i := leaves - 1; i > 0; i-- {
		l.tree[i] = l.tree[2*i].join(l.tree[2*i+1])
	}
	for _, y := range c.y {
		if c.isLogarithmic() && y > -inf {
			l.largest = max(l.largest, math.Abs(y))
		}
	}
	return l
}

func (l *lookup) cell(x float64) int { return int((x - l.x[0]) * l.scale) }

// segment returns the segment that holds a point of the support. It has a width.
func (l *lookup) segment(x float64) int {
	cell := l.cell(x)
	from, to := int(l.guide[cell]), int(l.guide[cell+1])
	return from + lastAtMost(l.x[from:to+1], x)
}

// lastAtMost returns the index of the last of the sorted values that does not exceed x. The first does not.
func lastAtMost(sorted []float64, x float64) int {
	at := 0
	for n := len(sorted); n > 1; n -= n / 2 {
		if next := at + n/2; sorted[next] <= x {
			at = next
		}
	}
	return at
}

// scan returns the extremes of the heights at the knots, or in the bins, from one up to another.
func (l *lookup) scan(from, to int) extremes {
	e := extremes{inf, -inf}
	for i := from; i < to; i++ {
		height := l.y[i]
		if l.between == steps {
			if l.x[i] == l.x[i+1] {
				continue
			}
			height = l.at(i, l.x[i])
		}
		e = e.join(extremes{height, height})
	}
	return e
}

// extremes is scan in logarithmic time.
func (l *lookup) extremes(from, to int) extremes {
	lo, hi := (from+leafKnots-1)/leafKnots, to/leafKnots
	if lo >= hi {
		return l.scan(from, to)
	}
	e := l.scan(from, lo*leafKnots).join(l.scan(hi*leafKnots, to))
	for lo, hi = lo+len(l.tree)/2, hi+len(l.tree)/2; lo < hi; lo, hi = (lo+1)/2, hi/2 {
		if lo%2 == 1 {
			e = e.join(l.tree[lo])
		}
		if hi%2 == 1 {
			e = e.join(l.tree[hi-1])
		}
	}
	return e
}
