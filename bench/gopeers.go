package main

import (
	"math"
	"math/bits"
	"math/rand/v2"

	"gonum.org/v1/gonum/stat/distuv"
	"gonum.org/v1/gonum/stat/sampleuv"
)

// A filler makes a peer's loop on a given generator.
type filler func(src rand.Source) func(buf []float64) error

// studentsT names gonum's rejection sampler with the only Cauchy proposal that gonum itself has.
const studentsT = "Rejection, StudentsT proposal"

func goPeers() []contender {
	return []contender{
		goPeer(normal.job, byRand, "NormFloat64", loop(normalLoop)),
		goPeer(normal.job, byGonum, "Normal", each(func(src rand.Source) distuv.Rander {
			return distuv.Normal{Sigma: 1, Src: src}
		})),
		goPeer(gamma.job, byGonum, "Gamma", each(func(src rand.Source) distuv.Rander {
			return distuv.Gamma{Alpha: 2.5, Beta: 1, Src: src}
		})),
		goPeer(beta.job, byGonum, "Beta", each(func(src rand.Source) distuv.Rander {
			return distuv.Beta{Alpha: 2.7, Beta: 6.3, Src: src}
		})),
		goPeer(cauchy.job, byGonum, "StudentsT", each(func(src rand.Source) distuv.Rander {
			return distuv.StudentsT{Sigma: 1, Nu: 1, Src: src}
		})),
		goPeer(table, byGonum, "Categorical", each(func(src rand.Source) distuv.Rander {
			return distuv.NewCategorical(tableWeights(), src)
		})),
		goPeer(normalCauchy, byGonum, studentsT, rejection(func(src rand.Source) distuv.RandLogProber {
			return distuv.StudentsT{Sigma: 1, Nu: 1, Src: src}
		})),
		goPeer(normalCauchy, byGonum, "Rejection, tan proposal", rejection(func(src rand.Source) distuv.RandLogProber {
			return tanCauchy{rand.New(src)}
		})),
		goPeer(semicircle.job, byLoop, "box", loop(boxLoop)),
		goPeer(semicircleBox, byLoop, "box", loop(boxLoop)),
		goPeer(cauchy.job, byLoop, "tan", loop(tanLoop)),
		goPeer(twoModes.job, byLoop, "mixture", loop(mixtureLoop)),
		goPeer(normalCauchy, byLoop, "rejection", loop(normalCauchyLoop)),
	}
}

func goPeer(j job, by, method string, f filler) contender {
	return contender{j, by, method, grid("source=PCG ChaCha8 SFC64"), func(setting string) (runner, error) {
		var src rand.Source = newSFC64(1)
		switch setting {
		case "source=PCG":
			src = rand.NewPCG(1, 2)
		case "source=ChaCha8":
			src = rand.NewChaCha8([32]byte{1})
		}
		return filling(bufferSize, f(src)), nil
	}}
}

func each(distribution func(rand.Source) distuv.Rander) filler {
	return func(src rand.Source) func([]float64) error {
		d := distribution(src)
		return func(buf []float64) error {
			for i := range buf {
				buf[i] = d.Rand()
			}
			return nil
		}
	}
}

// normalCauchyBound is the greatest ratio of exp(-x²/2) to the Cauchy density, rounded up: 2π/√e at x = ±1.
var normalCauchyBound = 2 * math.Pi / math.Sqrt(math.E) * (1 + 1e-12)

func rejection(proposal func(rand.Source) distuv.RandLogProber) filler {
	return func(src rand.Source) func([]float64) error {
		r := &sampleuv.Rejection{C: normalCauchyBound, Target: bareNormal{}, Proposal: proposal(src), Src: src}
		return func(buf []float64) error {
			r.Sample(buf)
			return r.Err()
		}
	}
}

// bareNormal spares gonum the logarithm that distuv.Normal takes of its scale at every call.
type bareNormal struct{}

func (bareNormal) LogProb(x float64) float64 { return -x * x / 2 }

type tanCauchy struct{ r *rand.Rand }

func (c tanCauchy) Rand() float64           { return math.Tan(math.Pi * (c.r.Float64() - 0.5)) }
func (tanCauchy) LogProb(x float64) float64 { return -math.Log(math.Pi * (1 + x*x)) }

// sfc64 is the generator that winnow and the C peers use, offered to the Go peers too.
type sfc64 struct{ a, b, c, counter uint64 }

func newSFC64(seed uint64) *sfc64 {
	s := &sfc64{seed, seed, seed, 1}
	for range 12 {
		s.Uint64()
	}
	return s
}

func (s *sfc64) Uint64() uint64 {
	word := s.a + s.b + s.counter
	s.a, s.b, s.c, s.counter = s.b^s.b>>11, s.c+s.c<<3, bits.RotateLeft64(s.c, 24)+word, s.counter+1
	return word
}
