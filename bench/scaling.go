package main

import (
	"context"
	"fmt"
	"io"
	"os"
	"runtime"
	"strings"
	"time"

	"github.com/winnow/winnow/engine"
	"github.com/winnow/winnow/kernels"
	"github.com/winnow/winnow/rng"
)

func writeScaling(w io.Writer) error {
	fmt.Fprintf(w, "%s.\n", machine())
	if err := writeLongRuns(w); err != nil {
		return err
	}
	return writeSerialShare(w)
}

// writeLongRuns goes from short to long, because the peak of a process never falls.
func writeLongRuns(w io.Writer) error {
	fmt.Fprint(w, "\n## Long runs\n\nThe normal formula through Engine.Parallel on all cores, setup included.\n\n")
	writeHeader(w, "Samples", "Seconds", "ns per sample", "Peak resident memory")
	for _, n := range []float64{1e8, 1e9, 1e10} {
		ns, err := medianTime(3, func() error { return freshNormal(uint64(n), 0) })
		if err != nil {
			return err
		}
		writeCells(w, fmt.Sprintf("%.0e", n), figure(ns/1e9), figure(ns/n), peakMemory())
	}
	return nil
}

// writeSerialShare errs on the high side: it counts the first million samples as serial, though a formula's hull
// is complete after setup, and all of handing out a block, of which workers share only a counter.
func writeSerialShare(w io.Writer) error {
	const blocks, cores = 1 << 16, 64
	s, err := fromFormula(normal)
	if err != nil {
		return err
	}
	all := runtime.GOMAXPROCS(0)
	var block, idleOne, idleAll, seeding, call, start float64

	fmt.Fprint(w, "\n## Serial share\n\n")
	writeHeader(w, "Work", "ns")
	for _, m := range []struct {
		work  string
		ns    *float64
		count float64
		do    func() error
	}{
		{"A block of normal samples, one worker", &block, blocks / 16, blockRun(s, 1, blocks/16)},
		{"A block of a sampler that does nothing, one worker", &idleOne, blocks, blockRun(idle{}, 1, blocks)},
		{fmt.Sprintf("The same on %d workers, per worker", all), &idleAll, blocks / float64(all), blockRun(idle{}, all, blocks)},
		{"Of that, seeding, which is parallel", &seeding, blocks, func() error { return seed(blocks) }},
		{fmt.Sprintf("Starting and joining %d workers", cores), &call, 1, blockRun(idle{}, cores, cores)},
		{"Setup and the first 1e6 normal samples, one worker", &start, 1, func() error { return freshNormal(1e6, 1) }},
	} {
		ns, err := medianTime(15, m.do)
		if err != nil {
			return err
		}
		*m.ns = ns / m.count
		writeCells(w, m.work, figure(*m.ns))
	}
	handout := max(max(idleOne, idleAll)-seeding, 0)
	writeCells(w, "Handing out a block: the slower idle block, less seeding", figure(handout))

	fmt.Fprint(w, "\nAmdahl's law, with all of setup, the first 1e6 samples, starting workers and handing out blocks")
	fmt.Fprint(w, " counted as serial. This is a prediction: it ignores memory bandwidth and clock speed.\n\n")
	writeHeader(w, "Samples", "Serial share", fmt.Sprintf("Predicted speed-up on %d cores", cores))
	for _, n := range []float64{1e8, 1e9, 1e10} {
		later := (n - 1e6) / bufferSize
		share := (start + call + later*handout) / (start + call + later*block)
		writeCells(w, fmt.Sprintf("%.0e", n), figure(100*share)+"%", figure(amdahl(share, cores))+"x")
	}
	return nil
}

func amdahl(serial, cores float64) float64 { return 1 / (serial + (1-serial)/cores) }

// idle is a sampler that does nothing, which leaves the engine's own cost.
type idle struct{}

func (idle) Dim() int                                 { return 1 }
func (idle) FillBlock(*engine.Block, []float64) error { return nil }

func discard(uint64, []float64) error { return nil }

// blockRun returns a function that makes the next so many blocks of one stream.
func blockRun(s engine.Sampler[float64], workers int, blocks uint64) func() error {
	e := engine.New(s, engine.Seed(1), engine.Workers(workers))
	return func() error { return e.Parallel(context.Background(), blocks*bufferSize, discard) }
}

func freshNormal(n uint64, workers int) error {
	s, err := fromFormula(normal)
	if err != nil {
		return err
	}
	return engine.New(s, engine.Seed(1), engine.Workers(workers)).Parallel(context.Background(), n, discard)
}

func seed(blocks uint64) error {
	var src rng.Source
	for block := range blocks {
		src.Reset(rng.Key{Seed: 1, Block: block}, kernels.Kernel{})
	}
	return nil
}

// medianTime returns the median nanoseconds of several calls.
func medianTime(calls int, do func() error) (float64, error) {
	ns := make([]float64, calls)
	for i := range ns {
		start := time.Now()
		if err := do(); err != nil {
			return 0, err
		}
		ns[i] = float64(time.Since(start))
	}
	return median(ns), nil
}

func peakMemory() string {
	status, _ := os.ReadFile("/proc/self/status") // only Linux has it
	_, rest, _ := strings.Cut(string(status), "VmHWM:")
	var kib float64
	if _, err := fmt.Sscan(rest, &kib); err != nil {
		return "unknown"
	}
	return figure(kib/1024) + " MiB"
}
