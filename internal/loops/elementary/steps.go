package elementary

import "math"

// Sign returns -1, 0 or 1.
//
//lane:batch Signs
func Sign(x float64) (y float64) {
	switch {
	case x > 0:
		return 1
	case x < 0:
		return -1
	}
	return math.Abs(x)
}

// Ceil is [math.Ceil].
//
//lane:batch Ceils
func Ceil(x float64) (y float64) { return math.Ceil(x) }
