package dist

import (
	"fmt"
	"math"
	"slices"

	"github.com/winnow/winnow/internal/fault"
)

// An axis is what is left of x or y after cropping.
type axis struct {
	edges         []float64 // ascending
	origin, width float64   // of the pixels before cropping
	skipped       int       // how many of those lie below the first edge
	first, step   int       // the number of the first pixel as it was given, and 1 or -1
	head, tail    float64   // the shares that are left of the first pixel and of the last
}

func newAxis(n int, from, to, lo, hi float64) (axis, error) {
	if !(lo <= hi) {
		return axis{}, invalid("the rectangle to crop to is empty or NaN")
	}
	start, end := min(from, to), max(from, to)
	edges, width := make([]float64, n+1), (end-start)/float64(n)
	for i := range edges {
		edges[i] = math.FMA(float64(i), width, start)
	}
	edges[n] = end
	for i := range n {
		if !(edges[i] < edges[i+1] && isFinite(width)) {
			return axis{}, invalid(fmt.Sprintf("the extent from %v to %v is infinite, or too narrow for %d pixels", from, to, n))
		}
	}
	if lo, hi = max(lo, start), min(hi, end); lo >= hi {
		return axis{}, fault.NoMass("outside the image's extent")
	}
	first := lastAtMost(edges, lo)
	last, _ := slices.BinarySearch(edges, hi)
	a := axis{edges[first : last+1], start, width, first, first, 1, shareOf(edges[first:], lo, hi), shareOf(edges[last-1:], lo, hi)}
	edges[first], edges[last] = lo, hi
	if from > to {
		a.first, a.step = n-1-first, -1
	}
	return a, nil
}

// shareOf returns how much of the first bin lies in [lo, hi].
func shareOf(edges []float64, lo, hi float64) float64 {
	return (min(hi, edges[1]) - max(lo, edges[0])) / (edges[1] - edges[0])
}

func (a *axis) pixels() int { return len(a.edges) - 1 }

func (a *axis) share(i int) float64 {
	switch i {
	case 0:
		return a.head
	case a.pixels() - 1:
		return a.tail
	}
	return 1
}

// locate returns the pixel that holds x and its width, which is 0 if there is none.
func (a *axis) locate(x float64) (i int, width float64) {
	n := a.pixels()
	if x < a.edges[0] || x > a.edges[n] {
		return 0, 0
	}
	// Only the first and the last pixel may be narrower than the rest, so this is at most two off.
	i = min(int((x-a.edges[0])/(a.edges[n]-a.edges[0])*float64(n)), n-1)
	for x < a.edges[i] {
		i--
	}
	for i < n-1 && x >= a.edges[i+1] {
		i++
	}
	return i, a.edges[i+1] - a.edges[i]
}
