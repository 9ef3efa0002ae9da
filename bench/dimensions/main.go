// Dimensions charts acceptance and time against dimension, for package joint and for plain rejection.
//
//	go run -C bench ./dimensions ../docs/joint.svg
package main

import (
	"context"
	"fmt"
	"log"
	"math"
	"os"
	"slices"
	"strings"
	"time"

	"github.com/winnow/winnow/dist"
	"github.com/winnow/winnow/engine"
	"github.com/winnow/winnow/formula"
	"github.com/winnow/winnow/joint"
	"github.com/winnow/winnow/reject"
)

// All correlations are the same, so the inverse of the covariance is (I - share·11ᵀ)/(1 - correlation).
const correlation = 0.8

func share(dim int) float64 { return correlation / (1 + float64(dim-1)*correlation) }

// A method makes a sampler in some dimension.
type method struct {
	name    string
	sampler func(dim int) (engine.Sampler[float64], error)
}

var methods = []method{
	{"normal, hull of boxes", underBoxes("-Q/2")},
	{"Student's t (5), hull of boxes", underBoxes("-(5+D)/2*log(1+Q/5)")},
	{"normal, plain rejection", plainly},
}

// underBoxes takes a log-density in the quadratic form Q and the dimension D.
func underBoxes(logPDF string) func(dim int) (engine.Sampler[float64], error) {
	return func(dim int) (engine.Sampler[float64], error) {
		names := strings.Fields("a b c d f g h k")[:dim]
		form := fmt.Sprintf("((%s^2-%v*(%s)^2)/(1-%v))", strings.Join(names, "^2+"), share(dim), strings.Join(names, "+"), correlation)
		f, err := formula.LogPDFFamily(strings.NewReplacer("Q", form, "D", fmt.Sprint(dim)).Replace(logPDF), names...)
		if err != nil {
			return nil, err
		}
		return joint.New(context.Background(), f)
	}
}

// plainly uses the best proposal of independent normals, which are as wide as the target's longest axis, and the
// least bound for it.
func plainly(dim int) (engine.Sampler[float64], error) {
	variance := 1 + float64(dim-1)*correlation
	wide, err := dist.Normal(0, math.Sqrt(variance))
	if err != nil {
		return nil, err
	}
	proposal, err := dist.Product(slices.Repeat([]reject.Proposal[float64]{wide}, dim)...)
	if err != nil {
		return nil, err
	}
	target := reject.JointLogBatch(func(b *engine.Block, dst []float64, points reject.Points) {
		sums, squares := b.Borrow(len(dst)), b.Borrow(len(dst))
		defer b.Return(sums)
		defer b.Return(squares)
		clear(sums)
		clear(dst)
		for j := range dim {
			b.Kernel.Add(sums, sums, points.Coord(j))
			b.Kernel.Mul(squares, points.Coord(j), points.Coord(j))
			b.Kernel.Add(dst, dst, squares)
		}
		for i, sum := range sums {
			dst[i] = (share(dim)*sum*sum - dst[i]) * (0.5 / (1 - correlation))
		}
	})
	return reject.NewJoint(target, proposal, reject.LogBound(float64(dim)/2*math.Log(2*math.Pi*variance)), reject.MinAcceptance(1e-9))
}

// measure returns the acceptance, and the nanoseconds for a point on one core. It draws twice as many points each
// round, and keeps the last and longest.
func measure(s engine.Sampler[float64]) (acceptance, ns float64, err error) {
	e := engine.New(s, engine.Seed(1), engine.Workers(1))
	for n, elapsed := uint64(32), time.Duration(0); elapsed < 150*time.Millisecond && err == nil; n = max(n, e.Counters().Acceptances) {
		before, start := e.Counters().Acceptances, time.Now()
		err = e.Each(context.Background(), n, func([]float64) error { return nil })
		elapsed = time.Since(start)
		ns = float64(elapsed) / float64(max(e.Counters().Acceptances-before, 1))
	}
	return e.Counters().Acceptance(), ns, err
}

func main() {
	if len(os.Args) != 2 {
		log.Fatal("give the name of the SVG file to write")
	}
	var lines []line
	for _, m := range methods {
		l := line{name: m.name}
		for dim := 2; dim <= joint.MaxVariables; dim++ {
			start := time.Now()
			s, err := m.sampler(dim)
			if err != nil {
				log.Fatal(err)
			}
			setup := time.Since(start)
			acceptance, ns, err := measure(s)
			if err != nil {
				log.Fatal(err)
			}
			fmt.Printf("%-32s %d dimensions: setup %5.2f s, acceptance %.2g, %.3g ns a point\n", m.name, dim, setup.Seconds(), acceptance, ns)
			l.add(dim, acceptance, ns)
		}
		lines = append(lines, l)
	}
	if err := writeChart(os.Args[1], lines); err != nil {
		log.Fatal(err)
	}
}
