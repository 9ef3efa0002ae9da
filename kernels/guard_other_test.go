//go:build !linux

package kernels

import "testing"

func guarded[T float64 | int64 | uint64](_ *testing.T, n int) []T { return make([]T, n) }
