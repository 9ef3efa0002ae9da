package main

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"runtime"
	"slices"
	"time"
)

// A result is what was measured for one contender.
type result struct {
	contender
	setting     string
	ns          []float64 // per sample, in each round
	evaluations float64   // per sample
}

func (r result) median() float64 { return median(r.ns) }

// spread returns half the range of the middle half of the rounds, relative to the median.
func (r result) spread() float64 {
	s := slices.Sorted(slices.Values(r.ns))
	return (s[len(s)-1-len(s)/4] - s[len(s)/4]) / 2 / r.median()
}

func median(xs []float64) float64 {
	s := slices.Sorted(slices.Values(xs))
	return (s[(len(s)-1)/2] + s[len(s)/2]) / 2
}

// A contest times contenders, and keeps track of those that it could not time.
type contest struct {
	rounds   int
	each     time.Duration // how long one measurement should take
	progress io.Writer

	skipped, faults []string
}

// An entry is a contender that is open at one of its settings.
type entry struct {
	result
	runner runner
	step   time.Duration // the latest estimate
}

// run tunes, checks and times the contenders, and returns the results of those that got through.
func (c *contest) run(contenders []contender) []result {
	var results []result
	for _, large := range []bool{false, true} {
		var entries []*entry
		for _, con := range contenders {
			if con.job.large != large {
				continue
			}
			if e := c.tune(con); e != nil && c.check(e) {
				entries = append(entries, e)
			} else if e != nil {
				e.runner.close()
			}
		}
		for round := 0; round < c.rounds && len(entries) > 0; round++ {
			fmt.Fprintf(c.progress, "round %d of %d, %d contenders\n", round+1, c.rounds, len(entries))
			entries = c.round(entries, c.each)
		}
		for _, e := range entries {
			results = append(results, e.result)
			e.runner.close()
		}
	}
	return results
}

// verify checks the samples of every contender at the two ends of its grid of settings, and returns how many passed.
// It leaves out the large jobs, whose setup would take as long as all the rest.
func (c *contest) verify(contenders []contender) (passed int) {
	for _, con := range contenders {
		if con.job.law == nil || con.job.large {
			continue
		}
		if n := len(con.settings); n > 2 {
			con.settings = []string{con.settings[0], con.settings[n-1]}
		}
		for _, e := range c.open(con) {
			if c.check(e) {
				passed++
			}
			e.runner.close()
		}
	}
	return passed
}

func (c *contest) open(con contender) []*entry {
	var entries []*entry
	for _, setting := range con.settings {
		e := &entry{result: result{contender: con, setting: setting}}
		var err error
		if e.runner, err = con.open(setting); c.passes(e, err) {
			entries = append(entries, e)
		}
	}
	return entries
}

// heat is the time of one measurement while settings are compared.
const heat = 1500 * time.Microsecond

// tune returns a contender at its fastest setting, or nil. Heats halve the field, so that the close
// calls get the most time. Their times are then thrown away, because the winner's are biased low.
func (c *contest) tune(con contender) *entry {
	entries := c.open(con)
	for len(entries) > 1 {
		entries = c.round(c.round(c.round(entries, heat), heat), heat)
		// Noise only ever adds time, so the best of a few short runs says the most.
		slices.SortFunc(entries, func(a, b *entry) int { return cmp.Compare(slices.Min(a.ns), slices.Min(b.ns)) })
		half := (len(entries) + 1) / 2
		for _, e := range entries[half:] {
			e.runner.close()
		}
		entries = entries[:half]
	}
	if len(entries) == 0 {
		return nil
	}
	entries[0].ns = nil
	return entries[0]
}

func (c *contest) check(e *entry) bool {
	if e.job.law == nil {
		return true
	}
	xs, err := e.runner.draw(checkSize)
	if err == nil {
		err = e.job.law.check(xs)
	}
	return c.passes(e, err)
}

// round times each entry once, and drops those that fail.
func (c *contest) round(entries []*entry, d time.Duration) []*entry {
	return slices.DeleteFunc(entries, func(e *entry) bool {
		if c.passes(e, e.measure(d)) {
			return false
		}
		e.runner.close()
		return true
	})
}

func (e *entry) measure(d time.Duration) error {
	// Nobody is to pay for the garbage of the one before, or for the caches that it left cold.
	runtime.GC()
	if e.step < d {
		if _, err := e.run(d / 8); err != nil {
			return err
		}
	}
	t, err := e.run(d)
	if err != nil {
		return err
	}
	e.ns = append(e.ns, t.nsPerSample())
	e.evaluations = float64(t.evaluations) / float64(t.samples)
	return nil
}

// run runs for about d, or for one step if that takes longer.
func (e *entry) run(d time.Duration) (timing, error) {
	steps := 1
	if e.step > 0 {
		steps = max(1, int(d/e.step))
	}
	t, err := e.runner.run(steps)
	e.step = t.elapsed / time.Duration(steps)
	return t, err
}

// passes records err, if there is one.
func (c *contest) passes(e *entry, err error) bool {
	switch {
	case err == nil:
		return true
	case !errors.Is(err, errMissing):
		c.faults = append(c.faults, fmt.Sprintf("%s, %s: %v", e.job.name, e.describe(), err))
	case !slices.Contains(c.skipped, err.Error()):
		c.skipped = append(c.skipped, err.Error())
	}
	return false
}

func (r result) describe() string {
	if r.setting == "" {
		return r.label()
	}
	return r.label() + " (" + r.setting + ")"
}
