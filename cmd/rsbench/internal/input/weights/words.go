package weights

import (
	"bytes"
	"slices"
	"strings"
	"unicode"

	"github.com/winnow/winnow/cmd/rsbench/internal/input/number"
)

var (
	weightWords = strings.Fields(`weight weights w wt probability probabilities prob probs p pr pmf mass
		frequency frequencies freq count counts share percent percentage pct % chance proportion
		gewicht wahrscheinlichkeit häufigkeit anzahl anteil poids probabilité fréquence peso probabilidad frecuencia`)
	outcomeWords = strings.Fields(`outcome outcomes label labels name names value values category item id key`)
	// sureOutcomeWords pick the outcomes even from among several columns.
	sureOutcomeWords = strings.Fields(`outcome outcomes label labels`)
	totalWords       = []string{"total", "totals", "grand total", "subtotal", "sum", "summe", "gesamt", "insgesamt", "somme", "totale", "totaal", "suma"}
)

// isWord reports whether cell is one of words, in any case and apart from a
// unit in brackets or a colon.
func isWord(cell []byte, words []string) bool {
	if i := bytes.IndexAny(cell, "([:"); i > 0 {
		cell = bytes.TrimSpace(cell[:i])
	}
	return slices.Contains(words, strings.ToLower(string(cell)))
}

func namesWeights(cell []byte) bool { return isWord(cell, weightWords) }

func namesOutcomes(cell []byte) bool { return isWord(cell, outcomeWords) || string(cell) == "x" }

// namesTotal runs on every row, so it looks at the initial first.
func namesTotal(cell []byte) bool {
	if len(cell) < 3 || strings.IndexByte("tgsi", cell[0]|0x20) < 0 {
		return false
	}
	cell = bytes.TrimRight(cell, ": ")
	return slices.ContainsFunc(totalWords, func(word string) bool {
		return len(word) == len(cell) && strings.EqualFold(word, string(cell))
	})
}

// isNumber reports whether cell is a number or a fraction, with any decimal mark.
func isNumber(cell []byte) bool {
	_, isFraction := fraction(cell)
	return isFraction || number.Is(cell, number.Unknown)
}

// isText reports whether cell is neither a number nor a failed attempt at one.
func isText(cell []byte) bool { return !isNumber(cell) && !number.Resembles(cell) }

func wordCount(cell []byte) int { return len(bytes.FieldsFunc(cell, unicode.IsSpace)) }
