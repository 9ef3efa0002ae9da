package twins

import (
	"math"
	"math/rand/v2"
	"testing"
	"unsafe"

	"github.com/winnow/winnow/internal/lane"
)

// A Type is one that a lane can hold.
type Type interface {
	float64 | int64 | uint64 | bool
}

const (
	maxRows   = lane.MaxCall + 75
	tableSize = 1 << 10
)

// memory holds guarded regions, which every case of a test uses again.
type memory struct {
	t       testing.TB
	regions [][]uint64
}

// take returns a slice of random values that ends at a guard page.
func take[T Type](c *Case, n int) []T {
	m, fresh := c.memory, c.taken == len(c.slices)
	if len(m.regions) == c.taken {
		m.regions = append(m.regions, Guarded[uint64](m.t, maxRows+1))
	}
	var zero T
	region := m.regions[c.taken]
	size := 8 * len(region) / int(unsafe.Sizeof(zero))
	s := unsafe.Slice((*T)(unsafe.Pointer(&region[0])), size)[size-n:]
	if c.taken++; fresh {
		next := source[T](c)
		for i := range s {
			s[i] = next()
		}
		c.slices = append(c.slices, func() []cell { return cells(s) })
	}
	return s
}

// Result returns a column for results. It must be called before the other makers.
func Result[T Type](c *Case) []T {
	s := take[T](c, c.rows)
	if c.results++; c.seed%4 == 3 {
		c.reuse = s
	}
	return s
}

// Column returns a column of arguments, which in some cases is a column for results too.
func Column[T Type](c *Case) []T {
	if s, ok := c.reuse.([]T); ok {
		c.reuse = nil
		return s
	}
	return take[T](c, c.rows)
}

// Same returns one value.
func Same[T Type](c *Case) T { return take[T](c, 1)[0] }

// Table returns a table.
func Table[T Type](c *Case) []T { return take[T](c, tableSize) }

// cells gives all NaNs the same bits.
func cells[T Type](s []T) []cell {
	all := make([]cell, len(s))
	for i := range s {
		switch v := any(&s[i]).(type) {
		case *float64:
			if all[i] = (cell{math.Float64bits(*v), true}); math.IsNaN(*v) {
				all[i].bits = math.Float64bits(nan)
			}
		case *bool:
			all[i].bits = uint64(*(*byte)(unsafe.Pointer(v)))
		default:
			all[i].bits = *(*uint64)(unsafe.Pointer(&s[i]))
		}
	}
	return all
}

// nan is the one that this CPU makes, so that it does not matter which of two NaNs an instruction passes on.
var nan = func(inf float64) float64 { return inf - inf }(math.Inf(1))

// Specials are the numbers at which loops tend to go wrong.
var Specials = []float64{
	0, math.Copysign(0, -1), 1, -1, 0.5, -0.5, 2, 2.5, math.Inf(1), math.Inf(-1), nan, math.MaxFloat64, -math.MaxFloat64,
	5e-324, -5e-324, 0x1p-1022, 1e-310, 709.78, 709.79, -708.4, -745.13, -745.14, -800, 0x1p30, 0x1p30 + 1, 1e22, math.Pi / 2,
	0x1p51, 0x1p52 + 1, -0x1p53, 0x1p63, -0x1p63, 0x1p-54,
}

var specialWords = []uint64{0, 1, 63, 64, 65, 1<<32 - 1, 1 << 32, 1<<53 + 1, 1<<63 - 1, 1 << 63, 1<<64 - 1}

// The kinds of number that a column may hold, from tame to wild.
var floats = []func(*rand.Rand) float64{
	(*rand.Rand).Float64,
	func(r *rand.Rand) float64 { return 8 * r.ExpFloat64() },
	func(r *rand.Rand) float64 { return 2 * r.NormFloat64() },
	func(r *rand.Rand) float64 { return float64(r.IntN(40)) },
	func(r *rand.Rand) float64 { return math.Exp(10 * r.NormFloat64()) },
	func(r *rand.Rand) float64 { return 1500*r.Float64() - 750 },
	func(r *rand.Rand) float64 { return math.Ldexp(r.Float64()-0.5, r.IntN(2100)-1075) },
	func(r *rand.Rand) float64 { return Specials[r.IntN(len(Specials))] },
}

var words = []func(*rand.Rand) uint64{
	func(r *rand.Rand) uint64 { return r.Uint64N(4) },
	func(r *rand.Rand) uint64 { return r.Uint64N(100) },
	func(r *rand.Rand) uint64 { return r.Uint64N(200) - 100 },
	func(r *rand.Rand) uint64 { return uint64(int64(r.Uint64()) >> r.IntN(64)) },
	(*rand.Rand).Uint64,
	func(r *rand.Rand) uint64 { return specialWords[r.IntN(len(specialWords))] },
}

// mix picks a kind for a column. A third of the cases are tame, since a vector with one rare row is left to Go.
// Another third have any kind, and the rest also strays of other kinds.
func mix[T float64 | uint64](c *Case, kinds []func(*rand.Rand) T) func() T {
	r, wildness := c.random, c.seed%3
	if wildness == 0 {
		kinds = kinds[:2]
	}
	usual := kinds[r.IntN(len(kinds))]
	return func() T {
		if wildness == 2 && r.IntN(8) == 0 {
			return kinds[len(kinds)-1-r.IntN(3)](r)
		}
		return usual(r)
	}
}

func source[T Type](c *Case) func() T {
	var next any
	switch any(*new(T)).(type) {
	case float64:
		next = mix(c, floats)
	case int64:
		word := mix(c, words)
		next = func() int64 { return int64(word()) }
	case uint64:
		if next = c.random.Uint64; c.seed%2 == 0 {
			next = mix(c, words)
		}
	case bool:
		share := []float64{0, 0.05, 0.5, 0.5, 0.95, 1}[c.random.IntN(6)]
		next = func() bool { return c.random.Float64() < share }
	}
	return next.(func() T)
}
