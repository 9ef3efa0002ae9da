// Package elementary holds the elementary functions that package kernels lacks, each as a lane function with
// a batch form. All give the same bits on every CPU, and NaN where they are undefined.
//
// The polynomials are printed by internal/special/testdata/fit.py, and docs/functions.md has the accuracies.
package elementary
