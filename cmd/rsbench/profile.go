package main

import (
	"context"
	"io"
	"runtime"
	"runtime/pprof"
	"runtime/trace"

	"github.com/winnow/winnow/cmd/rsbench/internal/output"
)

// profiles names the files that the profile flags ask for.
type profiles struct{ cpu, memory, trace string }

// record runs work under each profile that was asked for.
func (p profiles) record(ctx context.Context, work func() error) error {
	around := func(path string, inner func() error, wrap func(w io.Writer, inner func() error) error) func() error {
		if path == "" {
			return inner
		}
		return func() error { return writeFile(ctx, path, func(w io.Writer) error { return wrap(w, inner) }) }
	}
	work = around(p.trace, work, between(trace.Start, trace.Stop))
	work = around(p.cpu, work, between(pprof.StartCPUProfile, pprof.StopCPUProfile))
	work = around(p.memory, work, func(w io.Writer, inner func() error) error {
		runtime.MemProfileRate = 4096 // sampling allocates too little to show at the default rate
		if err := inner(); err != nil {
			return err
		}
		runtime.GC()
		return pprof.Lookup("allocs").WriteTo(w, 0)
	})
	return work()
}

func between(start func(io.Writer) error, stop func()) func(io.Writer, func() error) error {
	return func(w io.Writer, inner func() error) error {
		if err := start(w); err != nil {
			return err
		}
		defer stop()
		return inner()
	}
}

// writeFile leaves path as it was unless write succeeds.
func writeFile(ctx context.Context, path string, write func(io.Writer) error) error {
	file, err := output.Create(ctx, path)
	if err != nil {
		return err
	}
	defer file.Abort()
	if err := write(file); err != nil {
		return err
	}
	return file.Commit()
}
