package interval

// Derivs bounds the first and second derivative of a function over an interval. The zero value
// belongs to a constant. Second is Entire if the first derivative may jump.
type Derivs struct{ First, Second Interval }

// Unknown returns the bounds that say nothing.
func Unknown() Derivs { return Derivs{Entire(), Entire()} }

// Add returns the derivatives of a sum.
func (d Derivs) Add(e Derivs) Derivs { return Derivs{d.First.Add(e.First), d.Second.Add(e.Second)} }

// Neg returns the derivatives of the negative.
func (d Derivs) Neg() Derivs { return Derivs{d.First.Neg(), d.Second.Neg()} }

// Scale returns the derivatives of c times the function.
func (d Derivs) Scale(c Interval) Derivs { return Derivs{d.First.Mul(c), d.Second.Mul(c)} }

// Meet combines two bounds on the same derivatives.
func (d Derivs) Meet(e Derivs) Derivs {
	return Derivs{d.First.Meet(e.First), d.Second.Meet(e.Second)}
}

// Chain returns the derivatives of f(u), where d belongs to u, and f1 and f2 bound f′(u) and f″(u).
func (d Derivs) Chain(f1, f2 Interval) Derivs {
	return Derivs{f1.Mul(d.First), f2.Mul(d.First.Square()).Add(f1.Mul(d.Second))}
}

// OfLog returns the derivatives of log|u|, where d belongs to u.
func (d Derivs) OfLog(u Interval) Derivs {
	if u.HasZero() {
		return Unknown()
	}
	first := d.First.Div(u)
	return Derivs{first, d.Second.Div(u).Sub(first.Square())}
}

// FromLog returns the derivatives of u, where d belongs to log|u|.
func (d Derivs) FromLog(u Interval) Derivs {
	return Derivs{u.Mul(d.First), u.Mul(d.Second.Add(d.First.Square()))}
}

// PowInt returns the derivatives of u^n, where d belongs to u.
func (d Derivs) PowInt(u Interval, n int) Derivs {
	p := float64(n)
	return d.Chain(Point(p).Mul(u.PowInt(n-1)), Point(p*(p-1)).Mul(u.PowInt(n-2)))
}

// Product returns the derivatives of u·v.
func Product(u Interval, du Derivs, v Interval, dv Derivs) Derivs {
	d := du.Scale(v).Add(dv.Scale(u))
	cross := du.First.Mul(dv.First)
	d.Second = d.Second.Add(cross.Add(cross))
	return d
}

// Quotient returns the derivatives of q = u/v.
func Quotient(q Interval, du Derivs, v Interval, dv Derivs) Derivs {
	first := du.First.Sub(q.Mul(dv.First)).Div(v)
	cross := first.Mul(dv.First)
	return Derivs{first, du.Second.Sub(cross.Add(cross)).Sub(q.Mul(dv.Second)).Div(v)}
}

// LogOfSum returns the derivatives of log|u+v| from those of log|u| and log|v|. They are means
// weighted by each term's share, so they stay tight while u and v range over many magnitudes.
func LogOfSum(u Interval, du Derivs, v Interval, dv Derivs) Derivs {
	overU, overV := one.Add(v.Div(u)), one.Add(u.Div(v))
	if overU.HasZero() || overV.HasZero() {
		return Unknown()
	}
	shareU, shareV := one.Div(overU), one.Div(overV)
	mean := du.Scale(shareU).Add(dv.Scale(shareV))
	both := shareU.Mul(shareV)
	if both.NonNegative() {
		mean = mean.Meet(Derivs{du.First.Hull(dv.First), du.Second.Hull(dv.Second)})
		both = both.Meet(Between(0, 0.25))
	}
	mean.Second = mean.Second.Add(both.Mul(du.First.Sub(dv.First).Square()))
	return mean
}

// Range bounds a function of t in [0, 1] from its values at the ends and its derivatives d.
func (d Derivs) Range(start, end Interval) Interval {
	ends := start.Hull(end)
	if d.First.NonNegative() || d.First.NonPositive() {
		return ends
	}
	rise := d.First.Mul(Between(0, 1))
	bulge := d.Second.Mul(Between(-0.125, 0))
	return ends.Add(bulge).Meet(start.Add(rise)).Meet(end.Sub(rise))
}
