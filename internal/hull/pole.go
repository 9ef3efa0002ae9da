package hull

import "github.com/winnow/winnow/kernels"

// A Pole has the mass exp(logScale)·dᵖᵒʷᵉʳ within a distance d of x, on one side.
type Pole struct {
	X, Side         float64 // side is +1 if the mass lies to the right, and -1 if to the left
	Ulp, Reach      float64
	LogScale, Power float64
}

// LogMass returns the logarithm of the mass within a distance of the pole.
func (p *Pole) LogMass(distance float64) float64 {
	return p.LogScale + float64(p.Power*kernels.Log(distance))
}

// Place turns a uniform into a draw by inversion. The result can round to the pole itself.
func (p *Pole) Place(u float64) float64 {
	return p.X + float64(p.Side*float64(p.Reach*kernels.Exp(kernels.Log(u)/p.Power)))
}
