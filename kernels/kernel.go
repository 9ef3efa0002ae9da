// Package kernels holds the batch loops that samplers spend their time in.
//
// Each loop is defined in Go and has AVX2, AVX-512 and NEON twins that return the same bits (all NaNs count
// as one). Use them to write a batch density that is fast and repeats on every machine. The build tag
// purego leaves only the Go loops.
//
// Unless its comment says otherwise, a loop fills all of dst, panics if an input is shorter, and
// lets dst be the same slice as an input.
package kernels

//go:generate go run -C _asm .
//go:generate go run -C _asm ./released -out ../loops_amd64.s -stubs ../loops_amd64.go -pkg kernels

import "fmt"

// A Kernel selects an instruction set. The zero value is the best that this CPU has.
type Kernel struct{ chosen *loops }

// loops is one instruction set's vector code. Each function takes a whole number of vectors; the
// methods of Kernel finish the rest in Go. The Go kernel has width 0 and no functions.
type loops struct {
	name  string
	width int

	add, sub, mul, div, min, max func(dst, a, b []float64)
	abs, sqrt, floor, exp        func(dst, x []float64)
	affine                       func(dst, x []float64, scale, shift float64)
	// These stop before the first vector that holds an unusual argument, and return its index.
	log, sin, cos, tan func(dst, x []float64) int

	// These take the address of a Lanes, a type that the generator does not know.
	words    func(s *uint64, dst []uint64)
	uniforms func(s *uint64, dst []float64)
	alias    func(s *uint64, dst []int64, table []uint64)
	strips   func(s *uint64, dst, edges []float64, misses []uint64)
	accept   func(dst, ys, us, fs []float64, scale, limit float64) (n int, ok bool)
}

// available lists what this CPU can run, best first.
var available = append(vectorLoops(), &loops{name: "go"})

// Available returns the kernels that this CPU and this build can run, best first.
func Available() []Kernel {
	all := make([]Kernel, len(available))
	for i, l := range available {
		all[i] = Kernel{l}
	}
	return all
}

// Lookup returns the kernel called "avx512", "avx2", "neon" or "go", or the best one for "auto". It fails
// if this CPU or this build cannot run it.
func Lookup(name string) (Kernel, error) {
	for _, l := range available {
		if name == l.name || name == "auto" {
			return Kernel{l}, nil
		}
	}
	if name == "avx512" || name == "avx2" || name == "neon" {
		return Kernel{}, fmt.Errorf("kernel %s is not available on this CPU or in this build: use one of %v", name, Available())
	}
	return Kernel{}, fmt.Errorf("unknown kernel %q: use auto, avx512, avx2, neon or go", name)
}

// String returns the kernel's name.
func (k Kernel) String() string { return k.loops().name }

func (k Kernel) loops() *loops {
	if k.chosen == nil {
		return available[0]
	}
	return k.chosen
}

// maxCall bounds the elements of one call into assembly, which cannot be preempted.
const maxCall = 8192

// vectors returns how many of n elements the next call into assembly should take.
func (l *loops) vectors(n int) int { return min(n, maxCall) & -l.width }
