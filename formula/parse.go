package formula

import (
	"math"
	"slices"
	"strconv"
)

const (
	maxLength  = 64 << 10
	maxNesting = 200
)

var functions = map[string]op{
	"exp": opExp, "log": opLog, "log1p": opLog1p, "expm1": opExpm1, "sqrt": opSqrt, "abs": opAbs,
	"sin": opSin, "cos": opCos, "tan": opTan, "atan": opAtan, "tanh": opTanh,
	"lgamma": opLgamma, "erf": opErf, "erfc": opErfc, "min": opMin, "max": opMax,
}

var (
	constants        = map[string]float64{"pi": math.Pi, "e": math.E}
	sumOperators     = map[string]op{"+": opAdd, "-": opSub}
	productOperators = map[string]op{"*": opMul, "/": opDiv}
)

// A parser descends this grammar. Only parentheses make it recurse.
//
//	sum     = product {("+" | "-") product}
//	product = power {("*" | "/") power}
//	power   = {"+" | "-"} atom [("^" | "**") power]
//	atom    = number | name | "(" sum ")" | function "(" sum {"," sum} ")"
type parser struct {
	graph  *graph
	tokens []token // those not yet taken; the end token stays
	depth  int
}

func parse(text string) (*graph, ref, error) {
	if len(text) > maxLength {
		return nil, 0, errorAt(maxLength+1, "the formula is longer than 64 KiB")
	}
	tokens, err := lex(text)
	if err != nil {
		return nil, 0, err
	}
	if len(tokens) == 1 {
		return nil, 0, errorAt(1, "the formula is empty")
	}
	p := parser{graph: newGraph(), tokens: tokens}
	root, err := p.sum()
	if err == nil && p.next().kind != endToken {
		err = misplaced(p.next())
	}
	return p.graph, root, err
}

func (p *parser) next() token { return p.tokens[0] }

// take moves past the next token if it is the symbol.
func (p *parser) take(symbol string) bool {
	found := p.next().text == symbol
	if found {
		p.tokens = p.tokens[1:]
	}
	return found
}

func (p *parser) sum() (ref, error)     { return p.chain(sumOperators, p.product) }
func (p *parser) product() (ref, error) { return p.chain(productOperators, p.power) }

// chain reads operands joined by operators that group to the left.
func (p *parser) chain(operators map[string]op, operand func() (ref, error)) (ref, error) {
	left, err := operand()
	if err != nil {
		return 0, err
	}
	for {
		o, ok := operators[p.next().text]
		if !ok {
			return left, nil
		}
		p.tokens = p.tokens[1:]
		right, err := operand()
		if err != nil {
			return 0, err
		}
		left = p.graph.apply(o, left, right)
	}
}

func (p *parser) power() (ref, error) {
	type level struct {
		negated bool
		base    ref
	}
	var tower []level
	for more := true; more; more = p.take("^") || p.take("**") {
		negated := p.signs()
		base, err := p.atom()
		if err != nil {
			return 0, err
		}
		tower = append(tower, level{negated, base})
	}
	var r ref
	for i, l := range slices.Backward(tower) {
		if i == len(tower)-1 {
			r = l.base
		} else {
			r = p.graph.apply(opPow, l.base, r)
		}
		if l.negated {
			r = p.graph.call(opNeg, r)
		}
	}
	return r, nil
}

// signs reads any leading signs and reports whether they come to a minus.
func (p *parser) signs() (negated bool) {
	for {
		if p.take("-") {
			negated = !negated
		} else if !p.take("+") {
			return negated
		}
	}
}

func (p *parser) atom() (ref, error) {
	const wanted = `expected a number, x, a function or "("`
	switch t := p.next(); {
	case t.kind == numberToken:
		p.tokens = p.tokens[1:]
		return p.graph.number(t.value), nil
	case t.kind == nameToken:
		p.tokens = p.tokens[1:]
		return p.named(t)
	case t.text == "(":
		inner, err := p.parenthesised(false)
		if err != nil {
			return 0, err
		}
		return inner[0], nil
	case t.kind == endToken:
		return 0, errorAt(t.column, wanted+", but the formula ends")
	default:
		return 0, errorAt(t.column, wanted+", not "+quote(t.text))
	}
}

func (p *parser) named(name token) (ref, error) {
	if name.text == "x" {
		return variable, nil
	}
	if v, ok := constants[name.text]; ok {
		return p.graph.number(v), nil
	}
	o, known := functions[name.text]
	switch called := p.next().text == "("; {
	case !known:
		return 0, unknownName(name, called)
	case !called:
		return 0, errorAt(p.next().column, name.text+" needs parentheses, as in "+name.text+"(x)")
	}
	args, err := p.parenthesised(true)
	if err != nil {
		return 0, err
	}
	count := strconv.Itoa(len(args))
	if o != opMin && o != opMax {
		if len(args) != 1 {
			return 0, errorAt(name.column, name.text+" takes 1 argument, not "+count)
		}
		return p.graph.call(o, args[0]), nil
	}
	if len(args) < 2 {
		return 0, errorAt(name.column, name.text+" takes 2 or more arguments, not "+count)
	}
	r := args[0]
	for _, arg := range args[1:] {
		r = p.graph.apply(o, r, arg)
	}
	return r, nil
}

// parenthesised reads one sum in parentheses or, for a call, any number of them.
func (p *parser) parenthesised(call bool) ([]ref, error) {
	open := p.next()
	if p.depth == maxNesting {
		return nil, errorAt(open.column, "more than "+strconv.Itoa(maxNesting)+" levels of nesting")
	}
	p.take("(")
	if call && p.take(")") {
		return nil, nil
	}
	p.depth++
	var items []ref
	for more := true; more; more = call && p.take(",") {
		item, err := p.sum()
		if err != nil {
			return nil, err
		}
		items = append(items, item)
	}
	p.depth--
	switch {
	case p.take(")"):
		return items, nil
	case p.next().kind == endToken:
		return nil, errorAt(open.column, `unbalanced parentheses: this "(" is never closed`)
	}
	return nil, misplaced(p.next())
}

// misplaced explains a token that follows a complete operand but is no operator.
func misplaced(t token) error {
	switch t.text {
	case ")":
		return errorAt(t.column, `unbalanced parentheses: this ")" closes nothing`)
	case ",":
		return errorAt(t.column, `"," only separates arguments; the decimal mark is "."`)
	}
	return errorAt(t.column, "missing operator before "+quote(t.text)+`; write "*" to multiply`)
}
