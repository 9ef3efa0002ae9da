package table

import (
	"bytes"
	"slices"
	"strings"
)

var (
	// SureWeightWords name weights and, unlike mass or frequency, nothing else.
	SureWeightWords = strings.Fields(`weight weights wt probability probabilities prob probs pmf count counts
		gewicht wahrscheinlichkeit häufigkeit anzahl poids probabilité peso probabilidad`)
	weightWords = append(strings.Fields(`w p pr mass frequency frequencies freq share percent percentage pct %
		chance proportion anteil fréquence frecuencia`), SureWeightWords...)
	// OutcomeWords name outcomes.
	OutcomeWords = strings.Fields(`outcome outcomes label labels name names value values category item id key`)
	totalWords   = []string{"total", "totals", "grand total", "subtotal", "sum", "summe", "gesamt", "insgesamt", "somme", "totale", "totaal", "suma", "all"}
)

// Bare returns a name without a unit in brackets, or a colon.
func Bare(name []byte) []byte {
	if i := bytes.IndexAny(name, "([:"); i > 0 {
		return bytes.TrimSpace(name[:i])
	}
	return name
}

// IsWord reports whether cell is one of words, in any case and apart from a
// unit in brackets or a colon.
func IsWord(cell []byte, words []string) bool {
	return slices.Contains(words, strings.ToLower(string(Bare(cell))))
}

// NamesWeights reports whether cell is a usual name for a column of weights.
func NamesWeights(cell []byte) bool { return IsWord(cell, weightWords) }

// NamesOutcomes reports whether cell is a usual name for a column of outcomes.
func NamesOutcomes(cell []byte) bool { return IsWord(cell, OutcomeWords) || string(cell) == "x" }

// NamesTotal reports whether cell is a word for a sum, or the All of pandas. It
// runs on every row, so it looks at the initial first.
func NamesTotal(cell []byte) bool {
	if len(cell) < 3 || strings.IndexByte("tgsia", cell[0]|0x20) < 0 {
		return false
	}
	cell = bytes.TrimRight(cell, ": ")
	return slices.ContainsFunc(totalWords, func(word string) bool {
		return len(word) == len(cell) && strings.EqualFold(word, string(cell))
	})
}
