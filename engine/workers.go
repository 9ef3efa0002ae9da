package engine

import (
	"context"
	"runtime"
	"runtime/debug"
	"runtime/pprof"
	"strconv"
	"sync"
	"sync/atomic"

	"golang.org/x/sync/errgroup"
)

const (
	// maxTake is the most blocks that a worker takes at once: enough to make the shared counter cheap,
	// and few enough that the workers finish together.
	maxTake = 8
	// window is the most blocks that may be under way or waiting for their turn to be merged.
	window = 128
)

// A crew makes the whole blocks of one call, up to but not including end.
type crew[T Value] struct {
	e         *Engine[T]
	sink      sink[T]
	end, take uint64
	lead      uint64 // how far the workers may run ahead of merging

	// cutoff is the first sample of the earliest block that failed. Earlier blocks still finish, so the
	// error that the caller sees does not depend on scheduling.
	cutoff atomic.Uint64
	_      [64]byte // keeps the counter below off the cache line that everyone reads
	next   atomic.Uint64

	mu         sync.Mutex
	err        error
	ofSampler  bool
	panicked   *WorkerPanic
	progressed sync.Cond
	finished   [window]bool
	merged     uint64 // blocks before this one have been merged
	merging    bool
}

func (e *Engine[T]) runWorkers(ctx context.Context, s sink[T], first, end uint64) error {
	workers := min(uint64(e.workerCount()), end-first)
	c := &crew[T]{e: e, sink: s, end: end, merged: first, lead: min(window, 4*maxTake*workers)}
	c.take = min(max((end-first)/(8*workers), 1), maxTake)
	if s.merge != nil {
		c.take = min(c.take, max(c.lead/(2*workers), 1))
	}
	c.next.Store(first)
	c.cutoff.Store(e.start(end))
	c.progressed.L = &c.mu

	labelled := func(worker uint64) {
		labels := pprof.Labels("winnow.worker", strconv.FormatUint(worker, 10), "winnow.stream", strconv.FormatUint(e.stream, 10))
		pprof.Do(ctx, labels, c.work)
	}
	if workers == 1 {
		labelled(0)
	} else {
		var group errgroup.Group
		for worker := range workers {
			group.Go(func() error {
				c.guard(func() { labelled(worker) })
				return nil // the crew keeps the error of the earliest block, not the first in time
			})
		}
		_ = group.Wait()
	}

	if p := c.panicked; p != nil && p.Value == nil {
		runtime.Goexit()
	} else if p != nil {
		panic(p)
	}
	e.moveTo(c.cutoff.Load())
	if c.ofSampler {
		e.remember(ctx, c.err)
	}
	return c.err
}

// guard runs f, and stops the crew if it panics or calls runtime.Goexit.
func (c *crew[T]) guard(f func()) {
	returned := false
	defer func() {
		if returned {
			return
		}
		p := &WorkerPanic{Value: recover(), Stack: debug.Stack()}
		c.fail(0, context.Canceled, false)
		c.mu.Lock()
		defer c.mu.Unlock()
		if c.panicked == nil {
			c.panicked = p
		}
	}()
	f()
	returned = true
}

func (c *crew[T]) work(ctx context.Context) {
	b := newBlock(ctx, c.e.kernel, &c.cutoff)
	var buf []T
	if c.sink.dst == nil {
		kept := c.e.buffer(c.e.dim << c.e.full)
		defer c.e.spare.Put(kept)
		buf = *kept
	}
	for ok := true; ok; {
		first := c.next.Add(c.take) - c.take
		block, end := first, min(first+c.take, c.end)
		if first >= end || !c.awaitRoom(first, end) {
			break
		}
		for block < end && c.make(b, block, buf) {
			block++
		}
		c.merge(ctx, first, block)
		ok = block == end
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	b.release(&c.e.counters)
}

// make makes one block and visits it, and reports whether that went well.
func (c *crew[T]) make(b *Block, block uint64, buf []T) bool {
	start := c.e.start(block)
	if c.sink.dst != nil {
		buf = c.sink.part(c.e.layout, block)
	} else {
		size := c.e.values(start, c.e.start(block+1))
		buf = buf[:size:size]
	}
	err := c.e.fillBlock(b, block, buf)
	ofSampler := err != nil
	if err == nil && c.sink.visit != nil {
		err = c.sink.visit(start, buf)
	}
	if err != nil {
		c.fail(block, err, ofSampler)
	}
	return err == nil
}

func (c *crew[T]) fail(block uint64, err error, ofSampler bool) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if start := c.e.start(block); start < c.cutoff.Load() {
		c.cutoff.Store(start)
		c.err, c.ofSampler = err, ofSampler
		c.progressed.Broadcast()
	}
}

func (c *crew[T]) wanted(block uint64) bool { return c.e.start(block) < c.cutoff.Load() }

// awaitRoom holds back a worker that is too far ahead, and reports whether its blocks are still wanted.
func (c *crew[T]) awaitRoom(first, end uint64) bool {
	if c.sink.merge != nil {
		c.mu.Lock()
		defer c.mu.Unlock()
		for end > c.merged+c.lead && c.wanted(first) {
			c.progressed.Wait()
		}
	}
	return c.wanted(first)
}

// merge marks blocks as finished. Whichever worker finds the next block in order finished merges it, and
// those after it, while the others go back to work.
func (c *crew[T]) merge(ctx context.Context, first, end uint64) {
	if c.sink.merge == nil {
		return
	}
	c.mu.Lock()
	for block := first; block < end; block++ {
		c.finished[block%window] = true
	}
	for !c.merging && c.finished[c.merged%window] && c.wanted(c.merged) {
		block := c.merged
		c.merging = true
		c.mu.Unlock()
		err := ctx.Err()
		if err == nil {
			err = c.sink.merge(block)
		}
		if err != nil {
			c.fail(block, err, false)
			return
		}
		c.mu.Lock()
		c.finished[block%window], c.merging = false, false
		c.merged++
		c.progressed.Broadcast()
	}
	c.mu.Unlock()
}
