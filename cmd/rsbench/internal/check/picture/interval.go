package picture

import (
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/plot"
)

// An interval is the range of an axis.
type interval struct{ lo, hi float64 }

// largest bounds the coordinates, so that sums and differences of a few stay finite.
const largest = 1e306

func finite(x float64) bool { return math.Abs(x) <= math.MaxFloat64 }

func (v interval) width() float64             { return v.hi - v.lo }
func (v interval) contains(x float64) bool    { return v.lo <= x && x <= v.hi }
func (v interval) fraction(x float64) float64 { return (x - v.lo) / v.width() }
func (v interval) at(t float64) float64       { return v.lo + t*v.width() }

// padded widens the interval by a share of its width at each end.
func (v interval) padded(share float64) interval { return interval{v.at(-share), v.at(1 + share)} }

// roomy widens an interval that has too few floats in it to be an axis.
func (v interval) roomy() interval {
	least := max(1e-13*max(-v.lo, v.hi), 1e-300)
	if v.width() == 0 {
		least = max(least, 0.5)
	}
	if v.width() < least {
		return interval{v.lo - least, v.hi + least}
	}
	return v
}

// upTo returns a vertical axis with headroom over top.
func upTo(top float64) interval {
	if !(top > 1e-306) {
		top = 1
	}
	return interval{0, 1.06 * min(top, largest)}
}

// central returns the range worth showing of every stride-th value: nearly all of them, unless
// heavy tails would squeeze the body into a sliver. It reports whether any value could be used.
func central(values []float64, stride int) (interval, bool) {
	var xs []float64
	for i := 0; i < len(values); i += stride * (len(values)/stride/100_000 + 1) {
		if math.Abs(values[i]) <= largest {
			xs = append(xs, values[i])
		}
	}
	if len(xs) == 0 {
		return interval{}, false
	}
	slices.Sort(xs)
	trimmed := func(p float64) interval {
		i := int(p * float64(len(xs)))
		return interval{xs[i], xs[len(xs)-1-i]}
	}
	v := trimmed(0.0002)
	// A tail is heavy if its far end lies much further out than an exponential's would.
	body, fence := trimmed(0.01), trimmed(0.07).padded(0.5)
	if fence.width() > 0 && body.lo-v.lo > 1.5*body.width() {
		v.lo = max(v.lo, fence.lo)
	}
	if fence.width() > 0 && v.hi-body.hi > 1.5*body.width() {
		v.hi = min(v.hi, fence.hi)
	}
	return v, true
}

// ticks returns marks at round numbers at least leastStep apart, placed on the unit interval.
func (v interval) ticks(leastStep float64) []plot.Tick {
	size := max(-v.lo, v.hi)
	count := 9.0
	if size > 1e4*v.width() { // The labels are long.
		count = 6
	}
	step := roundUp(max(v.width()/count, leastStep))
	digits := max(6, int(math.Log10(size/step))+2)
	var ticks []plot.Tick
	for k := math.Ceil(v.lo / step); k*step <= v.hi; k++ {
		x := k*step + 0 // Adding zero turns -0 into 0.
		ticks = append(ticks, plot.Tick{Value: v.fraction(x), Label: strconv.FormatFloat(x, 'g', digits, 64)})
	}
	return ticks
}

// roundUp returns the least of 1, 2 and 5 times a power of ten that is at least x.
func roundUp(x float64) float64 {
	unit := math.Pow(10, math.Floor(math.Log10(x)))
	for _, m := range []float64{1, 2, 5} {
		if m*unit >= x {
			return m * unit
		}
	}
	return 10 * unit
}
