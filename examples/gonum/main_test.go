package main

import (
	"testing"

	"gonum.org/v1/gonum/stat/sampleuv"

	"github.com/winnow/winnow/internal/testkit"
)

func TestBehindGonumsInterfaces(t *testing.T) {
	for _, s := range []sampleuv.Sampler{testkit.Must(byRejection(t.Context())), sampleuv.IIDer{Dist: testkit.Must(adaptively(t.Context()))}} {
		xs := make([]float64, 200_000)
		s.Sample(xs)
		testkit.Fit(t, xs, target.CDF)
	}
}
