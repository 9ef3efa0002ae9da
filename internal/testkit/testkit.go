// Package testkit holds what the tests of several packages share.
package testkit

import (
	"flag"
	"runtime/debug"
	"slices"
	"testing"

	"github.com/winnow/winnow/engine"
	"github.com/winnow/winnow/kernels"
)

// Draw returns the first n samples of s, for seed 1 unless an option says otherwise.
func Draw[T engine.Value](t testing.TB, s engine.Sampler[T], n int, options ...engine.Option) []T {
	t.Helper()
	xs := make([]T, n*s.Dim())
	if err := engine.New(s, append([]engine.Option{engine.Seed(1)}, options...)...).Fill(t.Context(), xs); err != nil {
		t.Fatal(err)
	}
	return xs
}

// GoKernel returns the kernel that has no assembly.
func GoKernel() kernels.Kernel {
	all := kernels.Available()
	return all[len(all)-1]
}

// SeedProperties fixes the seed of rapid's property tests. Call it from TestMain; the command line
// can still override it.
func SeedProperties() {
	for name, value := range map[string]string{"rapid.seed": "1", "rapid.nofailfile": "true"} {
		if err := flag.Set(name, value); err != nil {
			panic(err)
		}
	}
}

// SkipUnderRace skips a test that counts allocations, since the race detector makes sync.Pool drop items.
func SkipUnderRace(t testing.TB) {
	if info, ok := debug.ReadBuildInfo(); ok && slices.Contains(info.Settings, debug.BuildSetting{Key: "-race", Value: "true"}) {
		t.Skip("the race detector allocates")
	}
}

// Must panics on an error that the test is not about.
func Must[T comparable](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

// Failure returns the error of a constructor, or else that of drawing n samples.
func Failure[T engine.Value](t testing.TB, s engine.Sampler[T], err error, n int) error {
	if err != nil {
		return err
	}
	return engine.New(s, engine.Seed(1)).Parallel(t.Context(), uint64(n), func(uint64, []T) error { return nil })
}
