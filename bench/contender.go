package main

import (
	"strings"
	"time"
)

// Who a contender belongs to.
const (
	byWinnow = "winnow"
	byFloor  = "floor" // no sampler, but what any sampler has to do
	byUnuran = "UNU.RAN"
	byGSL    = "GSL"
	byMKL    = "MKL"
	byNumPy  = "NumPy"
	bySciPy  = "SciPy"
	byGonum  = "gonum"
	byRand   = "rand/v2"
	byLoop   = "Go loop"
)

// bufferSize is the length of the reused buffer that contenders fill.
const bufferSize = 8192

// A job is a piece of work on which contenders can be compared.
type job struct {
	name  string
	law   *law // what the samples must follow
	first int  // if not 0, a step is a fresh setup and this many samples
	large bool // needs so much memory that it would change how the collector treats the others
}

// A contender is one library's method for a job. It is timed at the fastest of its settings.
type contender struct {
	job        job
	by, method string
	settings   []string
	open       func(setting string) (runner, error)
}

func (c contender) isPeer() bool { return c.by != byWinnow && c.by != byFloor }

func (c contender) label() string { return c.by + " " + c.method }

// A runner is a contender that is set up and ready.
type runner interface {
	// run times some steps. A step is the runner's own unit of work, mostly one buffer.
	run(steps int) (timing, error)
	// draw returns n samples, made by the very code that run times.
	draw(n int) ([]float64, error)
	close()
}

type timing struct {
	elapsed     time.Duration
	samples     int
	evaluations int // of the log density, where the runner counts them
}

func (t timing) nsPerSample() float64 { return float64(t.elapsed) / float64(t.samples) }

// single returns a contender that has nothing to tune.
func single(j job, by, method string, open func() (runner, error)) contender {
	return contender{j, by, method, []string{""}, func(string) (runner, error) { return open() }}
}

// grid returns every combination of axes such as "ratio=0.9 0.99", as settings such as "ratio=0.9,factor=2".
func grid(axes ...string) []string {
	settings := []string{""}
	for _, axis := range axes {
		key, values, _ := strings.Cut(axis, "=")
		var longer []string
		for _, setting := range settings {
			for value := range strings.FieldsSeq(values) {
				longer = append(longer, strings.TrimPrefix(setting+","+key+"="+value, ","))
			}
		}
		settings = longer
	}
	return settings
}
