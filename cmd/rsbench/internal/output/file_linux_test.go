package output

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"syscall"
	"testing"
	"time"
)

func TestModes(t *testing.T) {
	defer syscall.Umask(syscall.Umask(0o027))
	path := filepath.Join(t.TempDir(), "f")
	for _, want := range []os.FileMode{0o640, 0o606} {
		check(t, save(t.Context(), path, "x"))
		info, err := os.Stat(path)
		check(t, err)
		if info.Mode() != want {
			t.Errorf("mode %v, want %v", info.Mode(), want)
		}
		check(t, os.Chmod(path, 0o606))
	}
}

func TestSymlink(t *testing.T) {
	dir := t.TempDir()
	check(t, os.Mkdir(dir+"/sub", 0o777))
	check(t, os.Symlink("sub/f", dir+"/link"))
	for _, data := range []string{"dangling", "existing"} {
		check(t, save(t.Context(), dir+"/link", data))
		wantOnly(t, dir+"/sub/f", data)
	}
}

func TestFailedWrite(t *testing.T) {
	path := filepath.Join(t.TempDir(), "f")
	check(t, save(t.Context(), path, "old"))
	f, err := Create(t.Context(), path)
	check(t, err)
	check(t, f.file.Close()) // stands for a full disk
	if _, err := f.Write([]byte("new")); err == nil || f.Commit() == nil {
		t.Error("a failed write was committed")
	}
	wantOnly(t, path, "old")
}

func TestDescriptorIsAppendedTo(t *testing.T) {
	path := filepath.Join(t.TempDir(), "f")
	check(t, save(t.Context(), path, "a"))
	held, err := os.OpenFile(path, os.O_WRONLY|os.O_APPEND, 0)
	check(t, err)
	defer held.Close()
	check(t, save(t.Context(), fmt.Sprint("/dev/fd/", held.Fd()), "b"))
	wantOnly(t, path, "ab")
}

func TestFIFO(t *testing.T) {
	path := filepath.Join(t.TempDir(), "fifo")
	check(t, syscall.Mkfifo(path, 0o666))
	saved := make(chan error)
	go func() { saved <- save(t.Context(), path, "data") }()
	if got, err := os.ReadFile(path); string(got) != "data" {
		t.Errorf("read %q, %v", got, err)
	}
	check(t, <-saved)

	ctx, cancel := context.WithTimeout(t.Context(), 20*time.Millisecond)
	defer cancel()
	if _, err := Create(ctx, path); !errors.Is(err, context.DeadlineExceeded) {
		t.Errorf("with no reader: %v", err)
	}
}
