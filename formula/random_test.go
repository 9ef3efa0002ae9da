package formula_test

import (
	"math"
	"math/big"
	"math/rand/v2"
	"strconv"
	"strings"

	. "github.com/winnow/winnow/formula"
	"github.com/winnow/winnow/internal/interval/precise"
)

// A tree is a random formula that can print and evaluate itself without the package's help.
// No operation has only constant operands, so nothing in it is folded.
type tree struct {
	name  string // "x", "" for a number, an operator or a function
	value float64
	a, b  *tree
}

var leafX = &tree{name: "x"}

func num(v float64) *tree                      { return &tree{value: v} }
func call(name string, a *tree) *tree          { return &tree{name: name, a: a} }
func join(a *tree, name string, b *tree) *tree { return &tree{name: name, a: a, b: b} }

func pick[T string | float64 | *tree](r *rand.Rand, from ...T) T { return from[r.IntN(len(from))] }

func randomNumber(r *rand.Rand) *tree {
	return num(pick(r, 1, 1, 1, 2, 2, -1, 0.5, 3, 0, -2.5, 0.1, 7.25, 1e-3, 1e6, 1e-200, 1e200))
}

func randomTree(r *rand.Rand, depth int) *tree {
	if depth == 0 {
		return leafX
	}
	u := randomTree(r, depth-1)
	binary := pick(r, "+", "+", "-", "-", "*", "*", "/", "/", "min", "max", "^")
	switch r.IntN(12) {
	case 0, 1, 2:
		return call(pick(r, "exp", "exp", "log", "log", "log1p", "expm1", "sqrt", "abs", "-",
			"sin", "cos", "tan", "atan", "tanh", "lgamma", "erf", "erfc"), u)
	case 3:
		return join(u, "^", num(pick(r, 2, 2, 3, 4, -1, -2, 0.5, -0.5, 1.5, -0.25, 2.5, 2001)))
	case 4:
		return join(randomNumber(r), binary, u)
	case 5:
		return join(u, strings.Replace(binary, "^", "-", 1), randomNumber(r))
	case 6, 7:
		return cancelling(r, u)
	}
	return join(u, binary, randomTree(r, r.IntN(depth)))
}

// cancelling returns one of the shapes that are rewritten or expanded.
func cancelling(r *rand.Rand, u *tree) *tree {
	one, k, sign := num(1), randomNumber(r), pick(r, "-", "-", "+")
	step := pick(r, "erf", "tanh")
	like := pick(r, call("exp", u), call("cos", u), call(step, u), join(call("tanh", u), "^", num(2)),
		join(u, "/", join(one, "+", u)), join(one, "/", join(one, "+", u)), call("sqrt", join(one, "+", u)))
	top := pick(r, join(one, sign, like), join(like, sign, one), join(k, sign, join(k, "*", like)),
		join(u, "-", call(pick(r, "sin", "tan", "atan", "tanh", "log1p", "expm1"), u)),
		call("log", join(one, sign, u)),
		join(call(step, u), sign, call(step, join(k, sign, u))),
		join(join(k, "*", u), "*", call("log", join(u, "/", randomNumber(r)))),
		join(call("-", u), "*", u), join(u, "^", u), join(pick(r, join(one, sign, u), like), "^", join(k, "/", u)),
		join(join(one, "/", u), "-", join(one, "/", call("expm1", u))))
	return pick(r, top, join(top, "/", u), join(top, "/", join(u, "^", num(2))))
}

func (t *tree) String() string {
	switch {
	case t.name == "x":
		return "x"
	case t.name == "":
		return "(" + strconv.FormatFloat(t.value, 'g', -1, 64) + ")"
	case t.b == nil:
		return "(" + t.name + "(" + t.a.String() + "))"
	case len(t.name) > 1:
		return t.name + "(" + t.a.String() + "," + t.b.String() + ")"
	}
	return "(" + t.a.String() + t.name + t.b.String() + ")"
}

type verdict int

const (
	known verdict = iota
	undefined
	unsure // out of the reference's range or precision
)

var preciseFunctions = map[string]func(*big.Float) *big.Float{
	"exp": precise.Exp, "log": precise.Log, "log1p": precise.Log1p, "expm1": precise.Expm1, "sqrt": precise.Sqrt,
	"abs": precise.Abs, "-": precise.Neg, "sin": precise.Sin, "cos": precise.Cos, "tan": precise.Tan,
	"atan": precise.Atan, "tanh": precise.Tanh, "lgamma": precise.Lgamma, "erf": precise.Erf, "erfc": precise.Erfc,
}

// eval works in the precision of x.
func (t *tree) eval(x *big.Float) (*big.Float, verdict) {
	if t.name == "x" {
		return x, known
	}
	if t.name == "" {
		return precise.New(t.value, x.Prec()), known
	}
	a, status := t.a.eval(x)
	b := a
	if t.b != nil && status == known {
		b, status = t.b.eval(x)
	}
	if status != known {
		return nil, status
	}
	if t.b == nil {
		a, status = evalCall(t.name, a)
	} else {
		a, status = t.evalBinary(a, b)
	}
	if status == known && max(precise.Exponent(a), -precise.Exponent(a)) > 1<<20 {
		status = unsure
	}
	return a, status
}

// lost reports whether v is so small beside scale that few of its bits mean anything.
func lost(v *big.Float, scale int) bool {
	return v.Sign() == 0 || precise.Exponent(v) < scale-int(v.Prec())+130
}

func evalCall(name string, a *big.Float) (*big.Float, verdict) {
	size := precise.Exponent(a)
	switch name {
	case "log", "sqrt":
		if a.Sign() < 0 || a.Sign() == 0 && name == "log" {
			return nil, undefined
		}
	case "log1p":
		if sum := precise.Add(a, big.NewFloat(1)); lost(sum, 0) {
			return nil, unsure
		} else if sum.Sign() < 0 {
			return nil, undefined
		}
	case "exp", "expm1", "erfc":
		if size > 14 {
			return nil, unsure
		}
	case "sin", "cos", "tan":
		if size > min(1100, int(a.Prec())-150) {
			return nil, unsure
		}
	case "lgamma":
		whole, _ := precise.Add(a, big.NewFloat(-0.5)).Int(nil)
		if a.Prec() > precise.LgammaBits || size > 1100 || a.Sign() <= 0 && lost(precise.Sub(a, new(big.Float).SetInt(whole)), size) {
			return nil, unsure
		}
	}
	v := preciseFunctions[name](a)
	if (name == "log" || name == "lgamma") && lost(v, 0) {
		return nil, unsure
	}
	return v, known
}

func (t *tree) evalBinary(a, b *big.Float) (*big.Float, verdict) {
	switch t.name {
	case "-":
		b = precise.Neg(b)
		fallthrough
	case "+":
		v := precise.Add(a, b)
		if exact := t.a.a == nil && t.b.a == nil; !exact && a.Sign() != 0 && lost(v, precise.Exponent(a)) {
			return nil, unsure
		}
		return v, known
	case "*":
		return precise.Mul(a, b), known
	case "/":
		if b.Sign() == 0 {
			return nil, undefined
		}
		return precise.Div(a, b), known
	case "^":
		return evalPower(a, b, t.b.a == nil)
	}
	if (a.Cmp(b) < 0) == (t.name == "min") {
		return a, known
	}
	return b, known
}

func evalPower(a, b *big.Float, exactPower bool) (*big.Float, verdict) {
	switch {
	case b.Sign() == 0:
		return precise.New(1, a.Prec()), known
	case a.Sign() == 0 && b.Sign() > 0:
		return a, known
	case a.Sign() < 0 && !exactPower:
		return nil, unsure
	case a.Sign() == 0, a.Sign() < 0 && !b.IsInt():
		return nil, undefined
	}
	log := precise.Log(precise.Abs(a))
	if precise.Exponent(b) > 60 && lost(log, 0) {
		return nil, unsure
	}
	v, status := evalCall("exp", precise.Mul(b, log))
	if status == known && a.Sign() < 0 && !precise.Mul(b, big.NewFloat(0.5)).IsInt() {
		v = precise.Neg(v)
	}
	return v, status
}

func randomPoint(r *rand.Rand) float64 {
	sign := pick(r, 1.0, 1, -1)
	switch r.IntN(12) {
	case 0:
		return sign * pick(r, 0, 0, 1, 2, 0.5, 3, math.MaxFloat64, math.SmallestNonzeroFloat64)
	case 1:
		return sign * math.Ldexp(r.Float64(), r.IntN(2098)-1074)
	case 2:
		return sign*pick(r, 1, 2, 0.5) + math.Ldexp(r.Float64()-0.5, -r.IntN(53))
	case 3, 4, 5:
		return sign * math.Ldexp(r.Float64(), r.IntN(50)-38)
	}
	return sign * 4 * r.Float64()
}

func randomCell(r *rand.Rand) (lo, hi float64) {
	a, b := randomPoint(r), randomPoint(r)
	switch r.IntN(6) {
	case 0:
		b = a
	case 1:
		b = a * (1 - math.Ldexp(r.Float64(), -r.IntN(53)))
	case 2, 3:
		b = a * (1 - math.Ldexp(r.Float64(), -r.IntN(6)))
	}
	return min(a, b), max(a, b)
}

// compile reads text as a density, or as the logarithm of one.
func compile(text string, isLog bool) (*LogDensity, error) {
	if isLog {
		return LogPDF(text)
	}
	d, err := PDF(text)
	if err != nil {
		return nil, err
	}
	return &d.LogDensity, nil
}
