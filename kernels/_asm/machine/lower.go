package machine

import (
	"slices"

	"github.com/winnow/winnow/kernels/_asm/graph"
)

// Vectors computes a graph for several vectors at once, node by node, so that their chains of dependent
// instructions overlap.
type Vectors struct {
	b      *Block
	count  int
	input  func(name string, vector int) *Value
	values map[instance]*Value
}

type instance struct {
	node   *graph.Node
	vector int
}

// Compute adds the instructions for nodes, given in an order in which they can be computed. It calls input when an
// input is first needed. Exits jump to the given label.
func (b *Block) Compute(nodes []*graph.Node, count int, exit string, input func(name string, vector int) *Value) *Vectors {
	v := &Vectors{b, count, input, map[instance]*Value{}}
	for _, n := range nodes {
		switch {
		case n.Op == graph.Exit:
			v.exit(n, exit)
		case n.Op != graph.Input && n.Varies:
			for j := range count {
				v.Value(n, j)
			}
		}
	}
	return v
}

// Value returns a node's value in one of the vectors.
func (v *Vectors) Value(n *graph.Node, vector int) *Value {
	if kept := v.b.invariants[n]; kept != nil {
		return kept
	}
	if v.values[instance{n, vector}] == nil {
		v.values[instance{n, vector}] = v.compute(n, vector)
	}
	return v.values[instance{n, vector}]
}

func (v *Vectors) compute(n *graph.Node, vector int) *Value {
	b := v.b
	var args []*Value
	for _, arg := range n.Args {
		args = append(args, v.Value(arg, vector))
	}
	switch {
	case n.Op == graph.Const:
		return b.Constant(n.Imm)
	case n.Op == graph.Input:
		return v.input(n.Name, vector)
	case n.Op != graph.Lookup:
		return b.op(b, n.Op, n.Imm, args...)
	case n.Table.Data != nil:
		b.Line(b.addressOf(b.file.table(n.Table.Data), b.Temp[1]))
	default:
		b.Line(b.Move(b.Arg(n.Table.Name+"_base"), b.Temp[1]))
	}
	if index := n.Args[0]; !index.Varies {
		b.Line(b.Move(b.onStack(args[0]).String(), b.Temp[0]))
		return b.Broadcast(b.element(b.Temp[1], b.Temp[0]))
	}
	return b.gather(b, args[0])
}

// exit joins the vectors' conditions, to test them at once.
func (v *Vectors) exit(n *graph.Node, label string) {
	negate, join := n.Imm != 0, graph.Or
	if negate {
		join = graph.And
	}
	mask := v.Value(n.Args[0], 0)
	for j := 1; j < v.count; j++ {
		mask = v.b.Op(join, mask, v.Value(n.Args[0], j))
	}
	v.b.exit(v.b, mask, negate, label)
}

// Hoist computes now, and keeps on the stack, whatever the roots need that is the same in all rows. An input of that
// kind is the argument of its name.
func (f *Func) Hoist(roots []*graph.Node) {
	needed := slices.Clone(roots)
	for _, n := range graph.DepthFirst(roots) {
		if n.Varies {
			needed = append(needed, n.Args...)
		}
	}
	var invariants []*graph.Node
	for _, n := range needed {
		if !n.Varies && n.Op != graph.Const && !slices.Contains(invariants, n) {
			invariants = append(invariants, n)
		}
	}
	first := f.kept
	f.kept += len(invariants)
	f.Once(func(b *Block) {
		v := b.Compute(nil, 1, "", func(name string, _ int) *Value { return b.Broadcast(b.Arg(name)) })
		for i, n := range invariants {
			b.Store(v.Value(n, 0), b.slot(first+i))
		}
	})
	for i, n := range invariants {
		f.invariants[n] = &Value{home: f.slot(first + i).String()}
	}
}
