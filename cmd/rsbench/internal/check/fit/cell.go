package fit

import "math"

// degree is that of the polynomial which stands for the density in a cell.
const degree = 16

// cosines[k][j] is the Chebyshev polynomial T_k at node j. Row 1 holds the nodes, from 1 to -1.
var cosines = func() (c [degree + 1][degree + 1]float64) {
	for k := range c {
		for j := range c[k] {
			c[k][j] = math.Cos(math.Pi * float64(k*j) / degree)
		}
	}
	return c
}()

// A cell is an integrated interval. Masses are kept as logs, so no offset or scale can overflow.
type cell struct {
	lo, hi            float64
	logMass, logError float64
	mean, deviation   float64 // of the mass within the cell
	infinite          bool    // the density is +Inf throughout, and was counted as zero

	// How the mass is spread: by a series, by a power law, or, with neither, along a straight line.
	series *[degree + 2]float64 // Chebyshev coefficients of the share to the left of a point
	power  float64              // the share within a distance of a pole grows as distance^|power|; negative if the pole is at hi
	tilt   float64              // the line's rise from the middle to hi, over its mean
}

// cell integrates over [lo, hi] by the method of Clenshaw and Curtis (1960). Its nodes include the
// ends, so a jump cannot hide beside one, and its series gives the CDF inside the cell too.
func (d *density) cell(lo, hi float64) cell {
	c := cell{lo: lo, hi: hi, logMass: -inf, logError: -inf, mean: lo}
	width := hi - lo
	if d.Discrete && width == 1 {
		if h := d.log(lo); h < inf {
			c.logMass = h
		} else {
			c.infinite = true
		}
		return c
	}

	var at, f [degree + 1]float64
	peak, poles := -inf, 0
	for j, t := range cosines[1] {
		x := min(lo+width*((1+t)/2), hi)
		if d.Discrete {
			x = math.Floor(min(x, hi-1))
		} else if d.Knots != nil { // The value at a knot may be the neighbour's.
			x = max(next(lo), min(x, prev(hi)))
		}
		at[j], f[j] = (x-lo)/width, d.log(x)
		if f[j] == inf {
			f[j] = -inf
			poles++
		}
		peak = max(peak, f[j])
	}
	if peak == -inf {
		c.infinite = poles == len(f)
		return c
	}

	var mass, first, second float64
	for j := range f {
		f[j] = math.Exp(f[j] - peak)
		m := weights[j] * f[j]
		mass, first, second = mass+m, first+m*at[j], second+m*at[j]*at[j]
	}
	first, second = first/mass, second/mass
	c.mean, c.deviation = lo+width*first, width*math.Sqrt(max(0, second-first*first))

	a := chebyshev(&f)
	rest := 0.0
	for _, v := range a[degree-3:] {
		rest += math.Abs(v)
	}
	logScale := peak + math.Log(width)
	c.logMass, c.logError = logScale+math.Log(mass), logScale+math.Log(rest/2)
	c.series = antiderivative(&a, 1/(2*mass))
	return c
}

// weights are those of the nodes in the mean of a function over a cell.
var weights = func() (w [degree + 1]float64) {
	for j := range w {
		var unit [degree + 1]float64
		unit[j] = 1
		a := chebyshev(&unit)
		w[j] = clenshaw(antiderivative(&a, 0.5), 1)
	}
	return w
}()

// chebyshev returns the coefficients of the polynomial with the values f at the nodes.
func chebyshev(f *[degree + 1]float64) (a [degree + 1]float64) {
	for k := range a {
		sum := (f[0] + f[degree]*cosines[k][degree]) / 2
		for j := 1; j < degree; j++ {
			sum += f[j] * cosines[k][j]
		}
		a[k] = sum * 2 / degree
	}
	a[0] /= 2
	a[degree] /= 2
	return a
}

// antiderivative returns scale times the integral of a series from -1.
func antiderivative(a *[degree + 1]float64, scale float64) *[degree + 2]float64 {
	var padded [degree + 3]float64
	copy(padded[:], a[:])
	padded[0] *= 2
	b := new([degree + 2]float64)
	for k := 1; k < len(b); k++ {
		b[k] = scale * (padded[k-1] - padded[k+1]) / float64(2*k)
	}
	b[0] = -clenshaw(b, -1)
	return b
}

// clenshaw sums a Chebyshev series at t.
func clenshaw(b *[degree + 2]float64, t float64) float64 {
	var u, v float64
	for k := len(b) - 1; k > 0; k-- {
		u, v = b[k]+2*t*u-v, u
	}
	return b[0] + t*u - v
}

// share returns the part of the cell's mass that lies left of x, for x in the cell.
func (c *cell) share(x float64) float64 {
	t := (x - c.lo) / (c.hi - c.lo)
	switch {
	case t == 0:
		return 0
	case c.series != nil:
		return max(0, min(clenshaw(c.series, 2*t-1), 1))
	case c.power > 0:
		return math.Pow(t, c.power)
	case c.power < 0:
		return 1 - math.Pow(1-t, -c.power)
	}
	return t + c.tilt*t*(t-1)
}
