package main

import (
	"context"
	"math"
	"math/rand/v2"
	"sync"

	"github.com/winnow/winnow/ars"
	"github.com/winnow/winnow/engine"
	"github.com/winnow/winnow/formula"
	"github.com/winnow/winnow/rng"
	"github.com/winnow/winnow/vary"
)

// The conditional of a Poisson log-rate: each row has a count k from 0 to 22 and a prior mean m from -1 to 1.
const (
	conditionalText  = "k*x-exp(x)-(x-m)^2/2"
	conditionalRows  = 4096
	conditionalCalls = 8 // after which the parameters repeat

	onRows        = "vary.Formula"
	onTunedShot   = "OneShot, tuned"
	onDefaultShot = "OneShot, default scale"
)

var conditional = steady(continuous("conditional", -inf, inf, conditionalCDF))

func init() {
	own := func(method string) side { return side{conditional, byWinnow, method} }
	kinds = append(kinds, kind{
		name: "conditional",
		rows: []row{
			{name: "conditional/rows", own: own(onRows), against: own(onTunedShot), target: 5, wide: 10},
			{name: "conditional/default-scale", own: own(onDefaultShot), against: own(onTunedShot), target: 0.6},
		},
		local: []contender{
			single(conditional, byWinnow, onRows, conditionalByRows),
			single(conditional, byWinnow, onTunedShot, func() (runner, error) { return conditionalOneByOne(true), nil }),
			single(conditional, byWinnow, onDefaultShot, func() (runner, error) { return conditionalOneByOne(false), nil }),
		},
	})
}

type conditionalColumns struct{ k, m, mode []float64 }

var conditionals = sync.OnceValue(func() (c conditionalColumns) {
	r := rand.New(rand.NewPCG(1, 2))
	for range conditionalCalls * conditionalRows {
		k, m := float64(r.IntN(23)), float64(r.IntN(9)-4)/4
		mode := math.Log(k + 0.5)
		for range 20 {
			mode += (k - math.Exp(mode) - mode + m) / (math.Exp(mode) + 1)
		}
		c.k, c.m, c.mode = append(c.k, k), append(c.m, m), append(c.mode, mode)
	}
	return c
})

// conditionalSums is the CDF of all rows together, at steps of conditionalStep from conditionalFrom on.
const conditionalFrom, conditionalStep = -10.0, 1.0 / 512

var conditionalSums = sync.OnceValue(func() []float64 {
	c, counts := conditionals(), map[[2]float64]float64{}
	for i, k := range c.k {
		counts[[2]float64{k, c.m[i]}]++
	}
	sums := make([]float64, 16/conditionalStep)
	own := make([]float64, len(sums))
	for p, count := range counts {
		for i := 1; i < len(own); i++ {
			x := conditionalFrom + (float64(i)-0.5)*conditionalStep
			own[i] = own[i-1] + math.Exp(p[0]*x-math.Exp(x)-(x-p[1])*(x-p[1])/2)
		}
		for i := range sums {
			sums[i] += own[i] / own[len(own)-1] * count / float64(len(c.k))
		}
	}
	return sums
})

func conditionalCDF(x float64) float64 {
	sums := conditionalSums()
	whole, part := math.Modf(min(max((x-conditionalFrom)/conditionalStep, 0), float64(len(sums)-2)))
	return sums[int(whole)]*(1-part) + sums[int(whole)+1]*part
}

// byCalls returns a runner that tells fill which row its buffer begins with.
func byCalls(fill func(buf []float64, first int) error) runner {
	call := 0
	return filling(conditionalRows, func(buf []float64) error {
		call++
		return fill(buf, call%conditionalCalls*conditionalRows)
	})
}

func conditionalByRows() (runner, error) {
	family, err := formula.LogPDFFamily(conditionalText)
	if err != nil {
		return nil, err
	}
	f, err := vary.NewFormula(family, "k", "m")
	v, c := vary.New(engine.Seed(1), engine.Workers(1)), conditionals()
	return byCalls(func(buf []float64, first int) error {
		return v.Formula(context.Background(), buf, f, c.k[first:][:len(buf)], c.m[first:][:len(buf)])
	}), err
}

// conditionalOneByOne is given, if tuned, each row's true mode and the scale there. Otherwise its hint is log(k+0.5).
func conditionalOneByOne(tuned bool) runner {
	c := conditionals()
	hints, scales := make([]float64, len(c.k)), make([]float64, len(c.k))
	for i, k := range c.k {
		if hints[i] = math.Log(k + 0.5); tuned {
			hints[i], scales[i] = c.mode[i], 1/math.Sqrt(math.Exp(c.mode[i])+1)
		}
	}
	var g ars.OneShot
	var k, m float64
	logProb := func(x float64) float64 { return k*x - math.Exp(x) - (x-m)*(x-m)/2 }
	slope := func(x float64) float64 { return k - math.Exp(x) - (x - m) }
	src := rng.New(1, 0)
	return byCalls(func(buf []float64, first int) (err error) {
		for i := 0; i < len(buf) && err == nil; i++ {
			k, m, g.Scale = c.k[first+i], c.m[first+i], scales[first+i]
			buf[i], err = g.Draw(src, logProb, slope, hints[first+i])
		}
		return err
	})
}
