package engine

import (
	"math/rand/v2"

	"github.com/winnow/winnow/kernels"
)

// Settings are what a list of options asks for. They serve packages that take the engine's options, as vary does.
type Settings struct {
	Seed, Stream uint64
	Workers      int // 0 means GOMAXPROCS
	Kernel       kernels.Kernel
}

// Configure applies options to the defaults, which include a random seed.
func Configure(options ...Option) (Settings, error) {
	c := config{seed: rand.Uint64()}
	for _, option := range options {
		if option == nil {
			return Settings{}, invalid("an option is nil")
		}
		option(&c)
	}
	if c.workers < 0 {
		return Settings{}, invalid("the number of workers is negative")
	}
	return Settings{c.seed, c.stream, c.workers, c.kernel}, nil
}

// WorkerCount returns the most goroutines that a call may use now.
func (s Settings) WorkerCount() int {
	e := Engine[float64]{config: config{workers: s.Workers}}
	return e.workerCount()
}
