package main

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/stat"
)

func TestVersionsOfAnExampleAgree(t *testing.T) {
	// Means of 8 steps are nearly independent.
	measure := func(s simulation) (mean, stdErr float64) {
		means := make([]float64, 14)
		for i := range 8 * len(means) {
			x, err := s()
			if err != nil {
				t.Fatal(err)
			}
			means[i/8] += x / 8
		}
		mean, sd := stat.MeanStdDev(means[2:], nil)
		return mean, sd / math.Sqrt(12)
	}
	for _, e := range examples {
		s, err := e.winnow()
		if err != nil {
			t.Fatal(err)
		}
		own, ownErr := measure(s)
		for _, version := range e.onGonum {
			if peer, peerErr := measure(version.start(newSFC64(1))); !(math.Abs(own-peer) < 5*math.Hypot(ownErr, peerErr)) {
				t.Errorf("%s: %v ± %v, and by %s %v ± %v", e.name, own, ownErr, version.method, peer, peerErr)
			}
		}
	}
}
