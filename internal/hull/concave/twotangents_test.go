package concave

import (
	"errors"
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/winnow/winnow/engine"
	"github.com/winnow/winnow/formula"
	"github.com/winnow/winnow/internal/hull"
	"github.com/winnow/winnow/internal/testkit"
)

type tentCase struct {
	logPDF       string
	lo, hi, p, q float64 // the support, and the two points
}

// draw returns what is accepted in n attempts, with no other hull to fall back on.
func (c tentCase) draw(n int) (xs []float64, err error) {
	f := testkit.Must(formula.LogPDF(c.logPDF))
	l := learner{Knowledge: Knowledge{Density: &hull.Density{LogProb: f.LogProb, Slope: f.Slope, Lo: c.lo, Hi: c.hi, Guarantee: engine.Assumed}}}
	var b engine.Block
	src := rand.NewPCG(1, 2)
	for range n {
		if err := l.start(&b, 1, c.p, c.q); err != nil {
			return nil, err
		}
		x, ok, err := l.drawUnderTent(&b, src)
		if err != nil {
			return nil, err
		}
		if ok {
			xs = append(xs, x)
		}
	}
	return xs, nil
}

var inf = math.Inf(1)

func TestTentsAreExact(t *testing.T) {
	const n = 200_000
	for c, cdf := range map[tentCase]func(float64) float64{
		{"-x^2/2", -inf, inf, -1, 1}:                     distuv.UnitNormal.CDF,
		{"-x^2/2", -inf, inf, -0.3, 1.9}:                 distuv.UnitNormal.CDF,
		{"-abs(x-1)", -inf, inf, 0.5, 3}:                 distuv.Laplace{Mu: 1, Scale: 1}.CDF,
		{"1.5*log(x)-x", 0, inf, 0.7, 3}:                 distuv.Gamma{Alpha: 2.5, Beta: 1}.CDF,
		{"1.7*log(x)+5.3*log(1-x)", 0, 1, 0.1, 0.4}:      distuv.Beta{Alpha: 2.7, Beta: 6.3}.CDF,
		{"log(max(0,1-abs(x-3)))", -inf, inf, 2.5, 3.25}: distuv.NewTriangle(2, 4, 3, nil).CDF,
	} {
		xs, err := c.draw(n)
		if err != nil || len(xs) < n*0.8 {
			t.Fatalf("%v: %d samples, and error %v", c, len(xs), err)
		}
		testkit.Fit(t, xs, cdf)
	}
}

func TestPoorTentsAreNotUsed(t *testing.T) {
	for _, c := range []tentCase{
		{"-x^2/2", -inf, inf, 1, 2},
		{"-x^2/2", -inf, inf, 0, 2},
		{"-x^2/2", -inf, inf, -1e-3, 1e-3},
		{"-x^2/2", -inf, inf, -5, 5},
		{"1e13-x^2/2", -inf, inf, -1, 1},
		{"-(x-1e15)^2/2", -inf, inf, 1e15 - 1, 1e15 + 1},
	} {
		if xs, err := c.draw(10); err != nil || len(xs) > 0 {
			t.Errorf("%v: got %v and %v", c, xs, err)
		}
	}
}

func TestTentsNoticeWhatIsNotConcave(t *testing.T) {
	for _, text := range []string{"-log(1+x^2)", "-x^2/2-2*exp(-50*x^2)"} {
		if _, err := (tentCase{text, -inf, inf, -1, 1}).draw(200); !errors.Is(err, engine.ErrNotLogConcave) {
			t.Errorf("%s: got %v", text, err)
		}
	}
}
