package engine

import (
	"errors"
	"fmt"
	"strings"
)

// The causes of an [Error]. Test for them with [errors.Is].
var (
	ErrArgument      = errors.New("invalid argument")
	ErrBound         = errors.New("the bound is violated")
	ErrUnbounded     = errors.New("no bound exists")
	ErrCoverage      = errors.New("the proposal does not cover the support")
	ErrAcceptance    = errors.New("acceptance is too low")
	ErrNotLogConcave = errors.New("the density is not log-concave")
	ErrNaN           = errors.New("the density is NaN")
	ErrNegative      = errors.New("the density is negative")
	ErrNoMass        = errors.New("the density has no mass")
	ErrDivergent     = errors.New("the integral of the density diverges")
	ErrUnresolved    = errors.New("the density cannot be resolved")
)

// An Error is the reason why a target cannot be sampled.
type Error struct {
	Cause  error     // one of the Err variables
	X      []float64 // where it showed: a point's coordinates, or nil
	Detail string    // what was seen, and what to do

	// LogBound is, for ErrBound from plain rejection, the logarithm of the least c seen to be needed.
	LogBound float64
}

// Error names the cause, the place and the remedy.
func (e *Error) Error() string {
	var at string
	switch {
	case len(e.X) == 1:
		at = fmt.Sprintf(" at x = %v", e.X[0])
	case len(e.X) > 8:
		at = fmt.Sprintf(" at x = %s ...]", strings.TrimSuffix(fmt.Sprint(e.X[:8]), "]"))
	case len(e.X) > 1:
		at = fmt.Sprintf(" at x = %v", e.X)
	}
	return fmt.Sprintf("%v%s: %s", e.Cause, at, e.Detail)
}

// Unwrap returns the cause.
func (e *Error) Unwrap() error { return e.Cause }

func invalid(detail string) error { return &Error{Cause: ErrArgument, Detail: detail} }

// A WorkerPanic is the value with which the caller's goroutine panics after a density or a callback has
// panicked on a worker. A panic on the caller's own goroutine passes through as it is.
type WorkerPanic struct {
	Value any    // what was passed to panic
	Stack []byte // the worker's stack at that time
}

// Error returns the value and the stack.
func (p *WorkerPanic) Error() string { return fmt.Sprintf("%v\n\nin a worker:\n%s", p.Value, p.Stack) }

// Unwrap returns the value if it is an error.
func (p *WorkerPanic) Unwrap() error {
	err, _ := p.Value.(error)
	return err
}
