package formula

import (
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/winnow/winnow/internal/spell"
)

// A SyntaxError says what is wrong with a formula, and where.
type SyntaxError struct {
	Column int    // counted in characters from 1; one past the end if the text stops too early
	Reason string // the cause and, where it can be guessed, the remedy
}

func (e *SyntaxError) Error() string {
	return "formula: column " + strconv.Itoa(e.Column) + ": " + e.Reason
}

func errorAt(column int, reason string) error { return &SyntaxError{column, reason} }

// quote keeps a message short whatever the length of the token in it.
func quote(text string) string {
	const limit = 32
	if len(text) > limit {
		text = text[:limit] + "..."
	}
	return strconv.Quote(text)
}

// respellings are for what comes along when a formula is copied from a paper or another language.
var respellings = map[string]string{
	"−": "-", "–": "-", "—": "-", "‐": "-", "×": "*", "·": "*", "⋅": "*", "∗": "*", "÷": "/",
	"²": "^2", "³": "^3", "π": "pi", "√": "sqrt(...)", "\u00a0": " ", "|": "abs(...)", "!": "exp(lgamma(x+1))",
	"[": "(", "{": "(", "]": ")", "}": ")",
	"ln": "log", "log2": "log(...)/log(2)", "log10": "log(...)/log(10)", "pow": "a^b", "arctan": "atan",
	"gamma": "exp(lgamma(...))", "gammaln": "lgamma", "factorial": "exp(lgamma(x+1))",
	"cosh": "(exp(x)+exp(-x))/2", "sinh": "(exp(x)-exp(-x))/2",
}

func strayCharacter(r rune, column int) error {
	reason := "unexpected character " + strconv.QuoteRune(r)
	if r > '~' {
		reason += " (" + strings.Trim(strconv.QuoteRuneToASCII(r), "'") + ")"
	}
	if plain, ok := respellings[string(r)]; ok {
		reason += "; write " + quote(plain)
	}
	return errorAt(column, reason)
}

// unknownName explains a name, which is called if a parenthesis follows it.
func unknownName(t token, called bool) error {
	name := strings.ToLower(t.text)
	reason, known := "unknown name "+quote(t.text), []string{"x", "pi", "e"}
	if called {
		reason, known = "unknown function "+quote(t.text), slices.Sorted(maps.Keys(functions))
	}
	if plain, ok := respellings[name]; ok && called {
		return errorAt(t.column, reason+"; write "+quote(plain))
	}
	if guess, ok := spell.Nearest(name, known); ok {
		return errorAt(t.column, reason+"; did you mean "+quote(guess)+"?")
	}
	if called {
		return errorAt(t.column, reason+"; the functions are "+strings.Join(known, " "))
	}
	return errorAt(t.column, reason+"; the variable is x, and the constants are pi and e")
}
