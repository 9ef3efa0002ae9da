package draw

import (
	"math"

	"github.com/winnow/winnow/internal/special"
)

// leastHatMean is the mean from which Hörmann's hats hold.
const leastHatMean = 10

// logFactorials serve the counts for which the terms of a log-probability do not cancel by much.
var logFactorials = func() (table [2048]float64) {
	for k := range table {
		table[k] = special.LogFactorial(float64(k))
	}
	return table
}()

// reciprocals[k] is 1/(k+1). A mean below leastHatMean leaves less than 1e-28 beyond them.
var reciprocals = func() (table [64]float64) {
	for k := range table {
		table[k] = 1 / float64(k+1)
	}
	return table
}()

// invert draws the count whose weights are 1 at zero and then grow by the factors first/(k+1) - fall, and add up to at
// most total. It goes four terms at a time, since a branch on each would be mispredicted.
func (s *Source) invert(first, fall, total float64) int64 {
	for {
		goal := float64(s.Float64() * total)
		term, sum := 1.0, 1.0
		for k := 0; k <= len(reciprocals)-4; k += 4 {
			t1 := float64(term * (float64(first*reciprocals[k]) - fall))
			t2 := float64(t1 * (float64(first*reciprocals[k+1]) - fall))
			t3 := float64(t2 * (float64(first*reciprocals[k+2]) - fall))
			s1 := sum + t1
			s2 := s1 + t2
			s3 := s2 + t3
			if goal <= s3 {
				return int64(k) + below(sum, goal) + below(s1, goal) + below(s2, goal)
			}
			term = float64(t3 * (float64(first*reciprocals[k+3]) - fall))
			if sum = s3 + term; !(sum > s3) { // the goal is beyond all the weight
				break
			}
		}
	}
}

// below returns 1 if a < b, and otherwise 0.
func below(a, b float64) int64 { return int64(math.Float64bits(a-b) >> 63) }

// A hat is the proposal of transformed rejection (Hörmann, 1993): for a uniform u within ±½ and rim = ½-|u|, the count is
// the floor of mean + shift + (2a/rim + b)·u, with the density 1/(a/rim² + b).
type hat struct{ a, b, shift float64 }

// sureRim is the rim from which a squeeze holds.
const sureRim = 0.07

// propose returns how far a count is above the floor of the mean.
func (h hat) propose(u float64) (offset, rim float64) {
	rim = 0.5 - math.Abs(u)
	return math.Floor(float64((2*h.a/rim+h.b)*u) + h.shift), rim
}

func (h hat) density(rim float64) float64 { return rim * rim / (h.a + float64(h.b*rim*rim)) }
