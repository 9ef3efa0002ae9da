package main

import (
	"context"
	"math/rand/v2"

	"github.com/winnow/winnow/dist"
	"github.com/winnow/winnow/engine"
	"github.com/winnow/winnow/vary"
)

// The rows one/NAME make one draw at a time, on the parameters of the rows columns/NAME. Row one/history is a whole
// history that draws one uniform, with its share of the mean, beside a loop that seeds a PCG for each.
const (
	onRand       = "vary.Rand"
	onReaderRand = "Reader.Rand"
	onFrom       = "Rand.From"
	onHistories  = "Histories.Mean"
)

var startHistory = job{name: "history"}

func init() {
	k := kind{name: "one", local: singleDraws()}
	add := func(name string, j job, method, peer string, target float64) {
		k.rows = append(k.rows, row{name: "one/" + name, own: side{j, byWinnow, method}, against: side{j, peer, ""}, target: target})
	}
	for _, j := range []columnJob{gammaColumns, betaColumns, poissonColumns} {
		add(j.law.name, j.job, onRand, byGonum, 2)
	}
	add("reader-rand", normal.job, onReaderRand, byRand, 3)
	add("from", normal.job, onFrom, byRand, 0)
	add("history", startHistory, onHistories, byLoop, 0)
	kinds = append(kinds, k)
}

func singleDraws() []contender {
	// The draw goes through a function value, as gonum's does.
	varying := func(j columnJob, draw func(r *vary.Rand, p, q float64) float64) contender {
		return single(j.job, byWinnow, onRand, func() (runner, error) {
			r, c := vary.NewRand(1, 0), j.columns()
			return filling(bufferSize, inTurn(func(dst []float64, from int) error {
				for i := range dst {
					dst[i] = draw(r, c[0][from+i], c[1][from+i])
				}
				return nil
			})), nil
		})
	}
	return []contender{
		varying(gammaColumns, func(r *vary.Rand, shape, _ float64) float64 { return r.Gamma(shape, 1) }),
		varying(betaColumns, (*vary.Rand).Beta),
		varying(poissonColumns, func(r *vary.Rand, mean, _ float64) float64 { return float64(r.Poisson(mean)) }),
		single(normal.job, byWinnow, onReaderRand, readerRand),
		single(normal.job, byWinnow, onFrom, fromSampler),
		single(startHistory, byWinnow, onHistories, emptyHistories),
		single(startHistory, byLoop, "PCG.Seed", seededLoop),
	}
}

func readerRand() (runner, error) {
	e, err := warmNormal(1)
	if err != nil {
		return nil, err
	}
	r := e.Reader(context.Background())
	return filling(bufferSize, func(buf []float64) error {
		for i := range buf {
			buf[i] = r.Rand()
		}
		return nil
	}), nil
}

func fromSampler() (runner, error) {
	r := vary.NewRand(1, 0)
	s, err := dist.Normal(0, 1)
	return filling(bufferSize, func(buf []float64) error {
		for i := range buf {
			buf[i] = r.From(s)
		}
		return nil
	}), err
}

const historiesInStep = 1 << 16

func emptyHistories() (runner, error) {
	h := vary.NewHistories(engine.Seed(1), engine.Workers(1))
	return &local{step: func(*[]float64) (int, error) {
		_, err := h.Mean(context.Background(), historiesInStep, (*vary.Rand).Float64)
		return historiesInStep, err
	}}, nil
}

func seededLoop() (runner, error) {
	var src rand.PCG
	r, history := rand.New(&src), uint64(0)
	return filling(historiesInStep, func(buf []float64) error {
		for i := range buf {
			history++
			src.Seed(1, history)
			buf[i] = r.Float64()
		}
		return nil
	}), nil
}
