package main

import (
	"time"

	"github.com/winnow/winnow/engine"
)

// A local is a runner in this process.
type local struct {
	// step does one step and returns the number of samples. If kept is not nil, it appends samples to it.
	step        func(kept *[]float64) (int, error)
	evaluations int
}

func (l *local) run(steps int) (timing, error) {
	l.evaluations = 0
	samples, start := 0, time.Now()
	for range steps {
		n, err := l.step(nil)
		if err != nil {
			return timing{}, err
		}
		samples += n
	}
	return timing{time.Since(start), samples, l.evaluations}, nil
}

func (l *local) draw(n int) ([]float64, error) {
	kept := make([]float64, 0, n)
	for len(kept) < n {
		if _, err := l.step(&kept); err != nil {
			return nil, err
		}
	}
	return kept[:n], nil
}

func (l *local) close() {}

// filling returns a runner whose step fills one reused buffer of the given size.
func filling[T engine.Value](size int, fill func(buf []T) error) *local {
	buf := touched[T](size)
	return &local{step: func(kept *[]float64) (int, error) {
		err := fill(buf)
		// A large buffer is checked from end to end, not just at its front.
		keep(kept, buf, max(1, size/checkSize))
		return size, err
	}}
}

// keep appends every stride-th sample to kept, unless that is nil.
func keep[T engine.Value](kept *[]float64, xs []T, stride int) {
	for i := 0; kept != nil && i < len(xs); i += stride {
		*kept = append(*kept, float64(xs[i]))
	}
}

// touched returns a buffer whose pages exist, since the first touch costs far more than a sample.
func touched[T engine.Value](size int) []T {
	buf := make([]T, size)
	for i := range buf {
		buf[i] = 1
	}
	return buf
}
