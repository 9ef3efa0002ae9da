package number

import "fmt"

// NegativeAdvice ends the error for a negative value.
const NegativeAdvice = "if that is noise, use --negative zero"

// ClearNegatives replaces negative values by zero, with a note, if zero is set.
// Otherwise it refuses the first, whose place in the file it asks of where.
func ClearNegatives(values []float64, zero bool, where func(i int) string) (notes []string, err error) {
	const scale = 0x1p-32 // keeps the sums finite
	count, negative, positive := 0, 0.0, 0.0
	for i, x := range values {
		switch {
		case x >= 0:
			positive += x * scale
		case !zero:
			return nil, fmt.Errorf("%s: the value %v is negative; %s", where(i), x, NegativeAdvice)
		default:
			values[i], count, negative = 0, count+1, negative-x*scale
		}
	}
	if count > 0 {
		notes = append(notes, fmt.Sprintf("negative values are taken for zero: %d of %d, with %.3g%% of the sum of all sizes", count, len(values), 100*negative/(negative+positive)))
	}
	return notes, nil
}
