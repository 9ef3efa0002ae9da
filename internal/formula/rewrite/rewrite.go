// Package rewrite turns a formula as it was typed into the equal expressions that are evaluated
// and proven: its logarithm, its derivatives, and forms that do not cancel.
package rewrite

import (
	"github.com/winnow/winnow/internal/formula/graph"
	"github.com/winnow/winnow/internal/formula/op"
)

type (
	ref  = graph.Ref
	node = graph.Node
)

type rewriter struct{ *graph.Graph }

// LogValue returns log f in the form that suits float64. If isLog is set, typed is log f already.
func LogValue(in *graph.Graph, typed graph.Ref, isLog bool) graph.Ref {
	g := rewriter{in}
	root := Lower(in, g.logForms(typed, isLog))
	if isLog {
		return root
	}
	p := g.peeler()
	p.powers = in.Inputs() > 1 // the values of a formula in x alone are part of stream version 1
	return p.logOf(root)
}

// A Proof is log|f| in the form that suits intervals.
type Proof struct {
	Root graph.Ref

	// If Signed is set, f = exp(Exponent)·Rest. Otherwise f is positive wherever Root is defined.
	Exponent, Rest graph.Ref
	Signed         bool
}

// ForProof is LogValue for intervals.
func ForProof(in *graph.Graph, typed graph.Ref, isLog bool) (p Proof) {
	g := rewriter{in}
	g.Exactly(func() {
		if p.Root = g.tighten(g.logForms(typed, isLog)); !isLog {
			parts := g.peeler().peel(p.Root)
			p = Proof{g.logWith(op.LogAbs, parts), parts.exponent, parts.rest, !g.Is(parts.rest, 1)}
		}
	})
	return p
}

// plus drops terms that are zero. Unlike Apply, it may change the sign of a zero.
func (g rewriter) plus(a, b ref) ref {
	switch {
	case g.Is(a, 0):
		return b
	case g.Is(b, 0):
		return a
	}
	return g.Apply(op.Add, a, b)
}
