package family

import (
	"github.com/winnow/winnow/internal/formula/eval"
	"github.com/winnow/winnow/internal/formula/graph"
	"github.com/winnow/winnow/internal/formula/rewrite"
)

// Newton returns the program for the first two derivatives of log f in input 0, without log f itself.
func (c *Compiled) Newton() *eval.Program {
	return c.derived([2]int{0, -2}, func(roots []graph.Ref) []graph.Ref {
		slope := rewrite.Derivative(c.graph, roots[0], 0)
		return []graph.Ref{slope, rewrite.Derivative(c.graph, slope, 0)}
	})
}

// Unbounded says why the formula has useful bounds only on the integers, or is nil.
func (c *Compiled) Unbounded() error { return c.unbounded }
