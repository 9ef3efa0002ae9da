package main

import (
	"context"
	"fmt"
	"math"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/winnow/winnow/engine"
	"github.com/winnow/winnow/joint"
)

const onTilting = "tilting, a coordinate"

// A point in the positive orthant is set against as many one-dimensional truncated normals as it has coordinates, so
// its time is given for one coordinate.
func init() {
	k := kind{name: "orthant"}
	for _, c := range []struct {
		dim    int
		target float64
	}{{10, 0.7}, {100, 0.3}} {
		j := steady(continuous(fmt.Sprint("orthant-", c.dim), 0, inf, orthantCDF(c.dim)))
		k.local = append(k.local, single(j, byWinnow, onTilting, func() (runner, error) { return inOrthant(c.dim) }))
		k.rows = append(k.rows, row{name: j.name, own: side{j, byWinnow, onTilting}, against: side{aboveColumns.job, byGSL, ""}, target: c.target})
	}
	kinds = append(kinds, k)
}

// inOrthant draws from the normal whose correlations are all ½.
func inOrthant(dim int) (runner, error) {
	covariance := make([]float64, dim*dim)
	for k := range covariance {
		if covariance[k] = 0.5; k/dim == k%dim {
			covariance[k] = 1
		}
	}
	s, err := joint.NewNormal(context.Background(), make([]float64, dim), covariance, joint.Support([]float64{0}, nil))
	if err != nil {
		return nil, err
	}
	e, buf, steps := engine.New(s, engine.Workers(1)), touched[float64](512*dim), 0
	return &local{step: func(kept *[]float64) (int, error) {
		err := e.Fill(context.Background(), buf)
		// The coordinates of a point depend on each other, so one of them is checked.
		steps++
		keep(kept, buf[steps%dim:], dim)
		return len(buf), err
	}}, nil
}

// orthantCDF is that of any coordinate. They are (w + v[i])/√2 for independent normals, so it is an integral over w.
func orthantCDF(dim int) func(float64) float64 {
	us, weights := legendre(128)
	above := func(x float64) (p float64) {
		for i, u := range us {
			w, n := 16*u-8, distuv.UnitNormal
			p += weights[i] * n.Prob(w) * math.Pow(n.CDF(w), float64(dim-1)) * n.CDF(w-math.Sqrt2*x)
		}
		return p
	}
	return func(x float64) float64 { return 1 - above(x)/above(0) }
}
