package main

import (
	"context"
	"fmt"
	"strings"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/winnow/winnow/engine"
	"github.com/winnow/winnow/formula"
	"github.com/winnow/winnow/joint"
)

const (
	onBoxes     = "formula, a point"
	correlation = 0.8
)

// A field is a density in several variables. For each, -2·log f is chi-square, and that is what is checked.
type field struct {
	job
	logPDF    string
	variables []string
	chiSquare func(x []float64) float64
}

func newField(name, logPDF string, variables []string, chiSquare func(x []float64) float64) field {
	return field{steady(continuous(name, 0, inf, distuv.ChiSquared{K: float64(len(variables))}.CDF)), logPDF, variables, chiSquare}
}

// correlated is the normal whose correlations are all the same.
func correlated(dim int) field {
	variables := make([]string, dim)
	for i := range variables {
		variables[i] = fmt.Sprint("x", i+1)
	}
	share := correlation / (1 + float64(dim-1)*correlation)
	text := fmt.Sprintf("-(%s^2-%v*(%s)^2)/(2*(1-%v))", strings.Join(variables, "^2+"), share, strings.Join(variables, "+"), correlation)
	return newField(fmt.Sprint("correlated-", dim), text, variables, func(x []float64) float64 {
		var sum, squares float64
		for _, v := range x {
			sum, squares = sum+v, squares+v*v
		}
		return (squares - share*sum*sum) / (1 - correlation)
	})
}

func init() {
	banana := newField("banana", "-x^2/2-(y-x^2)^2/0.5", []string{"x", "y"}, func(x []float64) float64 {
		bend := x[1] - x[0]*x[0]
		return x[0]*x[0] + 4*bend*bend
	})
	normals := []field{correlated(2), correlated(3), correlated(5)}
	k := kind{name: "joint", outside: func(add adder) {
		// MVTDR splits each orthant so many times, and then the cones that are too large, up to a number.
		add(normals[0].job, byUnuran, "MVTDR", grid("steps=2 3 5 7"))
		add(normals[1].job, byUnuran, "MVTDR", grid("steps=3 5 7"))
		add(normals[2].job, byUnuran, "MVTDR", grid("steps=3 5", "cones=5000 10000"))
		// VNROU's power is the r of its ratio of uniforms, and its centre is on the y axis.
		add(normals[0].job, byUnuran, "VNROU", grid("power=0.5 1"))
		add(banana.job, byUnuran, "VNROU", grid("power=0.5 0.7 1", "centre=0 1 2"))
	}}
	programs[byUnuran+"/"+k.name] = inC("joint.c", "-lunuran")
	for _, c := range []struct {
		field
		peer   string
		target float64
	}{{normals[0], "MVTDR", 15}, {normals[1], "MVTDR", 6}, {normals[2], "MVTDR", 3}, {banana, "VNROU", 40}} {
		k.local = append(k.local, single(c.job, byWinnow, onBoxes, c.underBoxes))
		k.rows = append(k.rows, row{name: c.name, own: side{c.job, byWinnow, onBoxes}, against: side{c.job, byUnuran, c.peer}, target: c.target})
	}
	kinds = append(kinds, k)
}

func (f field) sampler() (*joint.Sampler, error) {
	family, err := formula.LogPDFFamily(f.logPDF, f.variables...)
	if err != nil {
		return nil, err
	}
	return joint.New(context.Background(), family)
}

func (f field) underBoxes() (runner, error) {
	s, err := f.sampler()
	if err != nil {
		return nil, err
	}
	return f.points(s, 4096), nil
}

// points returns a runner whose step draws so many points.
func (f field) points(s engine.Sampler[float64], n int) runner {
	dim := s.Dim()
	e, buf := engine.New(s, engine.Seed(1), engine.Workers(1)), touched[float64](n*dim)
	return &local{step: func(kept *[]float64) (int, error) {
		err := e.Fill(context.Background(), buf)
		for i := 0; kept != nil && i < n; i++ {
			*kept = append(*kept, f.chiSquare(buf[i*dim:][:dim]))
		}
		return n, err
	}}
}
