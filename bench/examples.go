package main

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/winnow/winnow/dist"
	"github.com/winnow/winnow/engine"
	"github.com/winnow/winnow/formula"
	"github.com/winnow/winnow/vary"
)

// The rows example/NAME time the programs of examples/ on one core, beside the same programs on gonum. A sample is one
// row of a sweep, or one photon. Setup is left out.
const exampleRows = 4096

// A simulation advances by one step of exampleRows samples, and returns a statistic that shows whether it is right.
type simulation func() (float64, error)

// An example is a program in several versions.
type example struct {
	name    string
	target  float64
	winnow  func() (simulation, error)
	onGonum []gonumVersion
}

type gonumVersion struct {
	method string
	start  func(src rand.Source) simulation
}

var examples = []example{
	{"pumps", 3, pumpsOnVary, []gonumVersion{{"Gamma", pumpsOnGonum}}},
	{"probit", 3, probitOnVary, []gonumVersion{{"Normal.Quantile", probitOnGonum(tailByQuantile)}, {"Normal and Exponential", probitOnGonum(tailByRejection)}}},
	{"transport", 1.5, transportOnVary, []gonumVersion{{"Kahn", transportOnGonum(kahn)}, {"Butcher-Messel", transportOnGonum(butcherMessel)}}},
}

func init() {
	k := kind{name: "examples"}
	stepping := func(s simulation) runner {
		return &local{step: func(*[]float64) (int, error) {
			_, err := s()
			return exampleRows, err
		}}
	}
	for _, e := range examples {
		j := job{name: "example/" + e.name}
		k.rows = append(k.rows, row{name: j.name, own: side{j, byWinnow, ""}, against: side{j, byGonum, ""}, target: e.target})
		k.local = append(k.local, single(j, byWinnow, "vary", func() (runner, error) {
			s, err := e.winnow()
			return stepping(s), err
		}))
		for _, version := range e.onGonum {
			c := goPeer(j, byGonum, version.method, func(src rand.Source) func([]float64) error {
				s := version.start(src)
				return func([]float64) error {
					var errs [bufferSize / exampleRows]error
					for i := range errs {
						_, errs[i] = s()
					}
					return errors.Join(errs[:]...)
				}
			})
			k.local = append(k.local, c)
		}
	}
	kinds = append(kinds, k)
}

const pumpsAlpha = 1.8

func pumpsData() (shapes, hours []float64) {
	r := vary.NewRand(1, 0)
	for i := range exampleRows {
		t := float64(1 + i%20)
		shapes, hours = append(shapes, pumpsAlpha+float64(r.Poisson(r.Gamma(pumpsAlpha, t/2.5)))), append(hours, t)
	}
	return shapes, hours
}

func pumpsOnVary() (simulation, error) {
	ctx, v := context.Background(), vary.New(engine.Seed(1), engine.Workers(1))
	shapes, hours := pumpsData()
	rates, scales, beta := make([]float64, exampleRows), make([]float64, exampleRows), []float64{1}
	return func() (float64, error) {
		for i, t := range hours {
			scales[i] = 1 / (beta[0] + t)
		}
		if err := v.Gamma(ctx, rates, shapes, scales); err != nil {
			return 0, err
		}
		sum := 0.0
		for _, rate := range rates {
			sum += rate
		}
		err := v.Gamma(ctx, beta, []float64{1 + pumpsAlpha*exampleRows}, []float64{1 / (1 + sum)})
		return beta[0], err
	}, nil
}

func pumpsOnGonum(src rand.Source) simulation {
	shapes, hours := pumpsData()
	beta := 1.0
	return func() (float64, error) {
		sum := 0.0
		for i, t := range hours {
			sum += distuv.Gamma{Alpha: shapes[i], Beta: beta + t, Src: src}.Rand()
		}
		beta = distuv.Gamma{Alpha: 1 + pumpsAlpha*exampleRows, Beta: 1 + sum, Src: src}.Rand()
		return beta, nil
	}
}

// probitData returns the doses, +1 for each success and -1 for each failure, and the sum of the squared doses.
func probitData() (doses, signs []float64, squares float64) {
	r := vary.NewRand(1, 0)
	for i := range exampleRows {
		dose := 4*float64(i)/(exampleRows-1) - 2
		doses, signs, squares = append(doses, dose), append(signs, math.Copysign(1, r.Normal(0.3+0.8*dose, 1))), squares+dose*dose
	}
	return doses, signs, squares
}

func probitOnVary() (simulation, error) {
	ctx, v := context.Background(), vary.New(engine.Seed(1), engine.Workers(1))
	doses, signs, squares := probitData()
	scores, lo, hi := make([]float64, exampleRows), make([]float64, exampleRows), make([]float64, exampleRows)
	for i, sign := range signs {
		lo[i], hi[i] = min(sign*inf, 0), max(sign*inf, 0)
	}
	beta, sd, one := []float64{0, 0}, []float64{1 / math.Sqrt(exampleRows), 1 / math.Sqrt(squares)}, []float64{1}
	return func() (float64, error) {
		for i, dose := range doses {
			scores[i] = beta[0] + beta[1]*dose
		}
		if err := v.TruncatedNormal(ctx, scores, scores, one, lo, hi); err != nil {
			return 0, err
		}
		var sum, products float64
		for i, dose := range doses {
			sum, products = sum+scores[i], products+scores[i]*dose
		}
		err := v.Normal(ctx, beta, []float64{sum / exampleRows, products / squares}, sd)
		return beta[1], err
	}, nil
}

// probitOnGonum needs a way to draw a standard normal above a bound, which gonum does not have.
func probitOnGonum(above func(a float64, src rand.Source) float64) func(rand.Source) simulation {
	return func(src rand.Source) simulation {
		doses, signs, squares := probitData()
		var intercept, slope float64
		return func() (float64, error) {
			var sum, products float64
			for i, dose := range doses {
				mean := intercept + slope*dose
				score := mean + signs[i]*above(-signs[i]*mean, src)
				sum, products = sum+score, products+score*dose
			}
			intercept = distuv.Normal{Mu: sum / exampleRows, Sigma: 1 / math.Sqrt(exampleRows), Src: src}.Rand()
			slope = distuv.Normal{Mu: products / squares, Sigma: 1 / math.Sqrt(squares), Src: src}.Rand()
			return slope, nil
		}
	}
}

func tailByQuantile(a float64, src rand.Source) float64 {
	return -distuv.UnitNormal.Quantile(distuv.UnitNormal.CDF(-a) * (1 - unitUniform(src)))
}

// tailByRejection is the method of Robert (1995).
func tailByRejection(a float64, src rand.Source) float64 {
	if a < 0 {
		for normal := (distuv.Normal{Sigma: 1, Src: src}); ; {
			if z := normal.Rand(); z > a {
				return z
			}
		}
	}
	rate, exponential := (a+math.Sqrt(a*a+4))/2, distuv.Exponential{Rate: 1, Src: src}
	for {
		if z := a + exponential.Rand()/rate; 2*exponential.Rand() > (z-rate)*(z-rate) {
			return z
		}
	}
}

func unitUniform(src rand.Source) float64 { return distuv.Uniform{Max: 1, Src: src}.Rand() }

const sourceEnergy, cutoffEnergy = 662.0 / 511, 50.0 / 511

func attenuation(k float64) float64 {
	w := 1 + 2*k
	return 0.0834 * ((k*k-w-1)*w*w*math.Log(w) + 2*k*(k*k*(1+k)+2*w*w)) / (k * k * k * w * w)
}

func transportOnVary() (simulation, error) {
	ctx, h := context.Background(), vary.NewHistories(engine.Seed(1), engine.Workers(1))
	density, err1 := formula.PDFFamily("(1/(1+k*(1-x)) + k*(1-x) + x^2) / (1+k*(1-x))^2")
	cosines, err2 := vary.NewRanged(ctx, density, -1, 1, vary.Range{Name: "k", Lo: cutoffEnergy, Hi: sourceEnergy})
	azimuths, err3 := dist.Beta(0.5, 0.5)
	return func() (float64, error) {
		got, err := h.Means(ctx, exampleRows, 2, func(r *vary.Rand, scores []float64) {
			down := 1.0
			for k := sourceEnergy; k > cutoffEnergy; {
				scores[0] += down * r.Exponential(attenuation(k))
				scores[1]++
				turn := cosines.Draw(r, k)
				k /= 1 + k*(1-turn)
				down = down*turn + math.Sqrt(math.Abs((1-down*down)*(1-turn*turn)))*(2*r.From(azimuths)-1)
			}
		})
		if err != nil {
			return 0, err
		}
		return got[0].Mean, nil
	}, errors.Join(err1, err2, err3)
}

// transportOnGonum needs a method made for the Klein-Nishina density, which returns the energy's ratio before and after.
func transportOnGonum(scatter func(k float64, src rand.Source) float64) func(rand.Source) simulation {
	return func(src rand.Source) simulation {
		return func() (float64, error) {
			depth := 0.0
			for range exampleRows {
				down := 1.0
				for k := sourceEnergy; k > cutoffEnergy; {
					depth += down * distuv.Exponential{Rate: attenuation(k), Src: src}.Rand()
					ratio := scatter(k, src)
					turn := 1 - (ratio-1)/k
					k /= ratio
					down = down*turn + math.Sqrt(math.Abs((1-down*down)*(1-turn*turn)))*math.Cos(math.Pi*unitUniform(src))
				}
			}
			return depth / exampleRows, nil
		}
	}
}

// kahn is the method of Kahn (1954).
func kahn(k float64, src rand.Source) float64 {
	for {
		first, u, v := unitUniform(src)*(2*k+9) < 2*k+1, 1+2*k*unitUniform(src), unitUniform(src)
		if first {
			if v*u*u <= 4*(u-1) {
				return u
			}
			continue
		}
		ratio := (1 + 2*k) / u
		if cos := 1 - (ratio-1)/k; 2*v <= cos*cos+1/ratio {
			return ratio
		}
	}
}

// butcherMessel is the method of Butcher and Messel (1960).
func butcherMessel(k float64, src rand.Source) float64 {
	least := 1 / (1 + 2*k)
	first, second := -math.Log(least), (1-least*least)/2
	for {
		var kept float64
		if unitUniform(src)*(first+second) < first {
			kept = math.Exp(-first * unitUniform(src))
		} else {
			kept = math.Sqrt(least*least + 2*second*unitUniform(src))
		}
		if t := (1 - kept) / (kept * k); (1-unitUniform(src))*(1+kept*kept) >= kept*t*(2-t) {
			return 1 / kept
		}
	}
}
