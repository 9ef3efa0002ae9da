package op

import (
	"math"

	"github.com/winnow/winnow/internal/interval"
)

// Partials bounds the derivatives in each operand. Second is symmetric. It is Entire where there
// may be a kink, and so is First where there may be a jump.
type Partials struct {
	First  [3]Interval
	Second [3][3]Interval
}

// PartialsAt differentiates v = f(a, b, c), which must be defined throughout. Only the entries of
// the operands that vary mean anything.
func (f *Func) PartialsAt(v, a, b, c Interval, varies [3]bool) (p Partials) {
	last := f.Arity - 1
	switch {
	case f.Rates != nil && f.onlyLast(varies):
		p.First[last], p.Second[last][last] = f.Rates(v, a, b, c)
		return p
	case f.Partials != nil:
		return f.Partials(v, a, b, c)
	}
	return unknownPartials(f.Arity)
}

func (f *Func) onlyLast(varies [3]bool) bool {
	return (f.Arity < 2 || !varies[0]) && (f.Arity < 3 || !varies[1])
}

func unknownPartials(arity int) Partials {
	p := kinkedPartials(arity)
	for i := range arity {
		p.First[i] = interval.Entire()
	}
	return p
}

func kinkedPartials(arity int) (p Partials) {
	for i := range arity {
		for j := range arity {
			p.Second[i][j] = interval.Entire()
		}
	}
	return p
}

// partialsOfTwo takes the derivatives in a, in b, in a twice, in both, and in b twice.
func partialsOfTwo(a, b, aa, ab, bb Interval) Partials {
	return Partials{[3]Interval{a, b}, [3][3]Interval{{aa, ab}, {ab, bb}}}
}

// along is the chain rule for operands with the derivatives d.
func (p *Partials) along(d [3]interval.Derivs) (sum interval.Derivs) {
	for i := range d {
		sum = sum.Add(d[i].Chain(p.First[i], p.Second[i][i]))
		for j := range i {
			cross := p.Second[i][j].Mul(d[i].First).Mul(d[j].First)
			sum.Second = sum.Second.Add(cross.Add(cross))
		}
	}
	return sum
}

// SlopeAt returns the derivative of v = f(x), where x has the derivatives dx.
func (f *Func) SlopeAt(v float64, x, dx [3]float64) (slope float64) {
	if f.Slope != nil {
		return f.Slope(v, x, dx)
	}
	if !Finite(x[0]) || !Finite(x[1]) || !Finite(x[2]) {
		return math.NaN()
	}
	a, b, c := interval.Point(x[0]), interval.Point(x[1]), interval.Point(x[2])
	bound, domain := f.Bound(a, b, c)
	if domain != Everywhere {
		return math.NaN()
	}
	p := f.PartialsAt(bound, a, b, c, [3]bool{dx[0] != 0, dx[1] != 0, dx[2] != 0})
	for i := range f.Arity {
		switch rate := Middle(p.First[i]); {
		case dx[i] == 0:
		case math.Abs(rate) < 0x1p-1000 && Finite(dx[i]): // a large dx may make up for its underflow
			slope += Middle(p.First[i].Mul(interval.Point(dx[i])))
		default:
			slope += float64(dx[i] * rate)
		}
	}
	return slope
}
