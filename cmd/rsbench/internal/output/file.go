package output

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"sync"
)

// A File is output that takes the place of its path only on Commit. Until then
// the data goes to a hidden file in the same folder. Devices, FIFOs and open
// descriptors such as /dev/stdout cannot be replaced and are written directly.
//
// A replaced file keeps its mode and, where permitted, its owner. Other hard
// links to it keep the old contents.
type File struct {
	ctx    context.Context
	name   string // as the user gave it
	file   *os.File
	target string      // what file is renamed to; empty if it is written directly
	stop   func() bool // detaches from ctx

	mu   sync.Mutex
	done bool
}

// Create starts a File. Defer Abort, and call Commit after the last Write.
// Cancelling ctx aborts it, and interrupts a wait for a FIFO's reader.
func Create(ctx context.Context, path string) (*File, error) {
	f := &File{ctx: ctx, name: path}
	var err error
	if f.file, f.target, err = open(ctx, path); err != nil {
		return nil, f.explain(err)
	}
	f.mu.Lock() // Abort may run before stop is assigned
	defer f.mu.Unlock()
	f.stop = context.AfterFunc(ctx, f.Abort)
	return f, nil
}

// Write is unbuffered. After an error the File is aborted.
func (f *File) Write(p []byte) (int, error) {
	n, err := f.file.Write(p)
	if err != nil {
		f.Abort()
	}
	return n, f.explain(err)
}

// Commit puts the data on disk and in place. If it fails, the path is as it was.
func (f *File) Commit() error {
	f.mu.Lock()
	defer f.mu.Unlock()
	if f.done {
		return f.explain(fs.ErrClosed)
	}
	f.done = true
	f.stop()
	if f.target == "" {
		return f.explain(f.close())
	}
	err := f.replace()
	if err != nil {
		f.discard()
	}
	return f.explain(err)
}

func (f *File) replace() error {
	if err := f.file.Sync(); err != nil && !errors.Is(err, errors.ErrUnsupported) {
		return err
	}
	if err := f.file.Close(); err != nil {
		return err
	}
	if err := f.ctx.Err(); err != nil { // syncing can take long
		return err
	}
	return os.Rename(f.file.Name(), f.target)
}

// Abort discards what was written. It does nothing after Commit or Abort, and
// may be called from any goroutine.
func (f *File) Abort() {
	f.mu.Lock()
	defer f.mu.Unlock()
	if !f.done {
		f.done = true
		f.stop()
		f.discard()
	}
}

// discard ignores errors: the one that led here is the one to report.
func (f *File) discard() {
	_ = f.close()
	if f.target != "" {
		_ = os.Remove(f.file.Name())
	}
}

func (f *File) close() error {
	if f.file == os.Stdout || f.file == os.Stderr {
		return nil
	}
	return f.file.Close()
}

// explain puts the user's name for the file in place of the temporary one.
func (f *File) explain(err error) error {
	if err == nil {
		return nil
	}
	if f.ctx.Err() != nil {
		err = f.ctx.Err()
	}
	return fmt.Errorf("cannot write %q: %w", f.name, withoutPath(err))
}

func withoutPath(err error) error {
	if e, ok := errors.AsType[*fs.PathError](err); ok {
		return e.Err
	}
	if e, ok := errors.AsType[*os.LinkError](err); ok {
		return e.Err
	}
	return err
}
