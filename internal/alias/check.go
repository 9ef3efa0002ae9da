package alias

import (
	"fmt"
	"math"

	"github.com/winnow/winnow/engine"
)

// MaxWeights is the longest table.
const MaxWeights = 1 << 30

// Check returns an error unless the weights can make a table.
func Check(weights []float64) error {
	if len(weights) == 0 || len(weights) > MaxWeights {
		return &engine.Error{Cause: engine.ErrArgument, Detail: "a table needs from 1 to 2^30 weights"}
	}
	positive := false
	for i, w := range weights {
		if cause := Fault(w); cause != nil {
			return &engine.Error{Cause: cause, X: []float64{float64(i)}, Detail: fmt.Sprintf("weight number %d is %v", i, w)}
		}
		positive = positive || w > 0
	}
	if !positive {
		return &engine.Error{Cause: engine.ErrNoMass, Detail: "all weights are zero"}
	}
	return nil
}

// Fault returns the cause for which w is no weight, or nil.
func Fault(w float64) error {
	switch {
	case w >= 0 && w <= math.MaxFloat64:
		return nil
	case math.IsNaN(w):
		return engine.ErrNaN
	case w < 0:
		return engine.ErrNegative
	}
	return engine.ErrArgument
}
