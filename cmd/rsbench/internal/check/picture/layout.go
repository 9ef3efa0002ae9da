package picture

import (
	"math"
	"strconv"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
)

const (
	maxBars     = 120
	curvePoints = 1200
)

// A layout places a target on the horizontal axis, for both panels.
type layout struct {
	interval
	ticks    []plot.Tick
	discrete bool
	counts   []int // of the samples in bars of equal width that fill the interval

	// perBar is what a bar's share of the samples is divided by: its width, or its number of outcomes.
	perBar float64

	// value gives a function's height at a position. For a discrete target that is the mean over
	// the outcomes of the bar there.
	value func(log func(float64) float64, position float64) float64
}

func (l *layout) barWidth() float64    { return l.width() / float64(len(l.counts)) }
func (l *layout) centre(i int) float64 { return l.at((float64(i) + 0.5) / float64(len(l.counts))) }

func (l *layout) bar(position float64) int {
	return max(0, min(int(l.fraction(position)*float64(len(l.counts))), len(l.counts)-1))
}

func (l *layout) count(position float64) {
	if l.contains(position) {
		l.counts[l.bar(position)]++
	}
}

// trace returns a function's graph: one point a bar if the target is discrete, else a fine curve.
// It avoids the ends, where poles are.
func (l *layout) trace(log func(float64) float64) []point {
	n := curvePoints
	if l.discrete {
		n = len(l.counts)
	}
	points := make([]point, n)
	for i := range points {
		x := l.at((float64(i) + 0.5) / float64(n))
		points[i] = point{x, l.value(log, x)}
	}
	return points
}

func (f *Figure) continuous() (*layout, error) {
	v, ok := central(f.Samples, 1)
	if !ok {
		return nil, errNoSamples
	}
	// End on a bound that is near, so that no bar straddles it. Samples far beyond it stay in view.
	v = v.roomy()
	near, wide := v.padded(0.15), v.padded(0.03)
	if near.lo <= f.Min && f.Min <= v.at(0.01) {
		wide.lo = f.Min
	}
	if v.at(0.99) <= f.Max && f.Max <= near.hi {
		wide.hi = f.Max
	}
	bars := max(10, min(int(2*math.Cbrt(float64(len(f.Samples)))), 80))
	l := &layout{interval: wide, ticks: wide.ticks(0), counts: make([]int, bars), value: f.height}
	l.perBar = l.barWidth()
	for _, x := range f.Samples {
		l.count(x)
	}
	return l, nil
}

func (f *Figure) integers() (*layout, error) {
	v, ok := central(f.Samples, 1)
	if !ok {
		return nil, errNoSamples
	}
	// A few rare outcomes on either side show where the mass ends.
	spare := max(1, math.Floor((16-v.width())/2))
	v = interval{min(v.lo, max(v.lo-spare, math.Ceil(f.Min))), max(v.hi, min(v.hi+spare, math.Floor(f.Max)))}
	if max(-v.lo, v.hi) > 1e13 {
		v = v.roomy()
	}
	first := math.Floor(v.lo)
	l := f.grouped(first, math.Floor(v.hi)-first+1, func(k float64) (float64, bool) { return k, true })
	l.ticks = l.interval.ticks(1)
	for _, x := range f.Samples {
		l.count(x)
	}
	return l, nil
}

func (f *Figure) table() (*layout, error) {
	n := len(f.Outcomes)
	l := f.grouped(0, float64(n), func(k float64) (float64, bool) {
		return f.Outcomes[min(int(k), n-1)], int(k) < n
	})
	row := make(map[float64]int, n)
	for i, x := range f.Outcomes {
		row[x] = i
	}
	for _, x := range f.Samples {
		if i, ok := row[x]; ok {
			l.count(float64(i))
		}
	}

	stride := 1
	if n > 24 {
		stride = int(roundUp(float64(n) / 12))
	}
	room := 0.8 * figureWidth * float64(stride) / float64(max(n, 3))
	for i := 0; i < n; i += stride {
		label := strconv.FormatFloat(f.Outcomes[i], 'g', 12, 64)
		if f.Labels != nil {
			label = f.Labels[i]
		}
		l.ticks = append(l.ticks, plot.Tick{Value: l.fraction(float64(i)), Label: shorten(label, style(10), vg.Length(room))})
	}
	return l, nil
}

// grouped lays out n outcomes at the integer positions from first on, equally many to a bar.
// outcome returns the one at a position, if there is one.
func (f *Figure) grouped(first, n float64, outcome func(position float64) (float64, bool)) *layout {
	size := math.Ceil(n / maxBars)
	bars := math.Ceil(n / size)
	l := &layout{
		interval: interval{first - 0.5, first - 0.5 + bars*size},
		discrete: true, counts: make([]int, int(bars)), perBar: size,
	}
	// A table's weights may be anything, so all are summed. A formula is sampled.
	terms := size
	if f.Outcomes == nil {
		terms = min(size, 1024)
	}
	l.value = func(log func(float64) float64, position float64) float64 {
		start, mean := first+float64(l.bar(position))*size, 0.0
		for i := range int(terms) {
			if x, ok := outcome(start + math.Floor(float64(i)*(size/terms))); ok {
				mean += f.height(log, x) / terms
			}
		}
		return mean
	}
	return l
}
