package syntax

import (
	"slices"

	"github.com/winnow/winnow/internal/formula/op"
)

func (p *parser) choice() ref {
	r := zero
	if p.isNoMass() && p.tokens[2].means == "if" {
		r = p.branch(p.next())
	} else {
		r = p.either()
	}
	t := p.next()
	switch {
	case p.take("?"):
		if yes := p.branch(t); p.take(":") {
			return p.apply(op.If, r, yes, p.branch(t))
		}
	case p.take("if"):
		if condition := p.either(); p.take("else") {
			return p.apply(op.If, condition, r, p.branch(t))
		}
	default:
		return r
	}
	return p.fail(errorAt(t.column, "this choice has only one branch; write it as in if(x<0,a,b)"))
}

func (p *parser) isNoMass() bool { return p.next().means == "-" && isInfinity(p.tokens[1]) }

// branch also reads -inf, as log(0).
func (p *parser) branch(opening token) ref {
	if p.isNoMass() {
		if after := p.tokens[2]; after.kind == endToken || slices.Contains([]string{",", ")", ":"}, after.means) ||
			after.means == "if" && opening == p.next() {
			p.tokens = p.tokens[2:]
			return p.apply(op.Log, zero)
		}
	}
	return p.nested(opening)
}

func (p *parser) either() ref { return p.connected(op.Or, "or", p.both) }
func (p *parser) both() ref   { return p.connected(op.And, "and", p.compare) }

// connected reads operands joined by a connective, which may also be a word or a single sign.
func (p *parser) connected(f *op.Func, word string, operand func() ref) ref {
	r := operand()
	for t := p.next(); p.take(f.Name, f.Name[:1], word); t = p.next() {
		right := operand()
		// Between numbers those spellings mean other things, and a|x| is none of them.
		if t.means != f.Name && !(p.tree.nodes[r].condition && p.tree.nodes[right].condition) {
			return p.fail(errorAt(t.column, Quote(t.text)+` needs a comparison on each side; write "abs(...)" for a magnitude`))
		}
		r = p.apply(f, r, right)
	}
	return r
}

func (p *parser) compare() ref {
	left := p.sum()
	t := p.next()
	if !p.takeComparison() {
		return left
	}
	right := p.sum()
	if again := p.next(); p.takeComparison() {
		return p.fail(errorAt(again.column, "languages differ on a chain of comparisons; write a<x && x<b"))
	}
	switch t.means {
	case ">":
		return p.apply(op.Less, right, left)
	case ">=":
		return p.apply(op.LessOrEqual, right, left)
	case "=":
		return p.apply(op.Equal, left, right)
	}
	return p.apply(op.Lookup(t.means), left, right)
}

func (p *parser) takeComparison() bool {
	return p.take("<", "<=", ">", ">=", "==", "!=") || (p.testing || p.spreadsheet) && p.take("=")
}

// A gated expression is value where the condition holds, and 0 elsewhere. A product with one is
// gated too, so that (x>0)*log(x) is 0 at -1, as whoever types it means.
type gated struct{ condition, value ref }

func (p *parser) gate(r ref) (gated, bool) {
	switch n := p.tree.nodes[r]; {
	case n.condition:
		return gated{r, p.number(1)}, true
	case n.op == op.If && p.is(n.args[2], 0):
		return gated{n.args[0], n.args[1]}, true
	case n.op == op.If && p.is(n.args[1], 0):
		return gated{p.apply(op.Equal, n.args[0], zero), n.args[2]}, true
	}
	return gated{value: r}, false
}

func (p *parser) is(r ref, v float64) bool {
	n := p.tree.nodes[r]
	return n.op == nil && n.name == "" && n.value == v
}

func (p *parser) multiply(a, b ref) ref {
	if p.tree.nodes[a].condition && p.tree.nodes[b].condition {
		return p.apply(op.And, a, b)
	}
	left, gatedLeft := p.gate(a)
	right, gatedRight := p.gate(b)
	product := p.apply(op.Mul, left.value, right.value)
	switch {
	case gatedLeft && gatedRight:
		return p.apply(op.If, p.apply(op.And, left.condition, right.condition), product, zero)
	case gatedLeft:
		return p.apply(op.If, left.condition, product, zero)
	case gatedRight:
		return p.apply(op.If, right.condition, product, zero)
	}
	return product
}

func (p *parser) divide(a, b ref) ref {
	if g, ok := p.gate(a); ok {
		return p.apply(op.If, g.condition, p.apply(op.Div, g.value, b), zero)
	}
	return p.apply(op.Div, a, b)
}

func (p *parser) negate(a ref) ref {
	if g, ok := p.gate(a); ok {
		return p.apply(op.If, g.condition, p.apply(op.Neg, g.value), zero)
	}
	return p.apply(op.Neg, a)
}

func (p *parser) subtract(a, b ref) ref {
	if p.is(a, 1) && p.tree.nodes[b].condition {
		return p.apply(op.Equal, b, zero)
	}
	return p.apply(op.Sub, a, b)
}
