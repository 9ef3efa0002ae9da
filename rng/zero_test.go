package rng_test

import (
	"testing"

	"github.com/winnow/winnow/kernels"
	"github.com/winnow/winnow/rng"
)

func TestZeroSourceIsSeedZero(t *testing.T) {
	for name, draw := range map[string]func(*rng.Source, []uint64){
		"Uint64": func(s *rng.Source, dst []uint64) { dst[0] = s.Uint64() },
		"Words":  (*rng.Source).Words,
		"Lanes":  func(s *rng.Source, dst []uint64) { kernels.Kernel{}.Words(s.Lanes(), dst) },
	} {
		var got, want [32]uint64
		draw(new(rng.Source), got[:])
		draw(rng.New(0, 0), want[:])
		if got != want || got[0] == 0 {
			t.Errorf("%s gives %x, want %x", name, got, want)
		}
	}
}
