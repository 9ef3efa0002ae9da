// Package fault makes the errors that several samplers share, so that one fault has one wording.
package fault

import (
	"github.com/winnow/winnow/engine"
)

// Advice that names a part of the Go API. The command puts its own flags in the place of these.
const (
	DropLogConcave = "leave out ars.LogConcave"
	UseHull        = "use package ars, which needs no proposal"
	GiveHint       = ", or give a hint"
	GiveStart      = ", or give a start point"
)

// Invalid reports a bad argument.
func Invalid(detail string) error { return &engine.Error{Cause: engine.ErrArgument, Detail: detail} }

// At reports a fault that showed at x.
func At(cause error, x float64, detail string) error {
	return &engine.Error{Cause: cause, X: []float64{x}, Detail: detail}
}

// NaN reports a density that is undefined at a point.
func NaN(x ...float64) error {
	return &engine.Error{Cause: engine.ErrNaN, X: x, Detail: "correct it, or limit the support to where it is defined"}
}

// Negative reports a density that is below zero at a point.
func Negative(x ...float64) error {
	return &engine.Error{Cause: engine.ErrNegative, X: x, Detail: "correct it, or limit the support to where it is not"}
}

// NoMass reports a density that is zero in the places named.
func NoMass(where string) error {
	return &engine.Error{Cause: engine.ErrNoMass, Detail: "it is zero or undefined " + where}
}
