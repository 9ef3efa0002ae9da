// Package spell guesses what a mistyped name was meant to be.
package spell

// Nearest returns the known name that a slip of the hand could have turned into name.
func Nearest(name string, known []string) (string, bool) {
	best, least := "", min(len(name)-1, len(name)/4+1, 2)+1
	for _, k := range known {
		if d := editDistance(name, k); d < least {
			best, least = k, d
		}
	}
	return best, best != ""
}

// editDistance is Levenshtein's distance, by the method of Wagner and Fischer.
func editDistance(a, b string) int {
	row := make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i := range len(a) {
		diagonal := row[0]
		row[0] = i + 1
		for j := range len(b) {
			if a[i] != b[j] {
				diagonal++
			}
			diagonal, row[j+1] = row[j+1], min(diagonal, row[j]+1, row[j+1]+1)
		}
	}
	return row[len(b)]
}
