package output

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func save(ctx context.Context, path, data string) error {
	f, err := Create(ctx, path)
	if err != nil {
		return err
	}
	defer f.Abort()
	if _, err := f.Write([]byte(data)); err != nil {
		return err
	}
	return f.Commit()
}

// wantOnly checks that path holds data and is alone in its folder.
func wantOnly(t *testing.T, path, data string) {
	t.Helper()
	got, err := os.ReadFile(path)
	entries, _ := os.ReadDir(filepath.Dir(path))
	if err != nil || string(got) != data || len(entries) != 1 {
		t.Errorf("got %q, %v among %v; want only %q", got, err, entries, data)
	}
}

func TestCommitAndAbort(t *testing.T) {
	path := filepath.Join(t.TempDir(), strings.Repeat("n", 255))
	check(t, save(t.Context(), path, "older"))
	check(t, save(t.Context(), path, "old"))
	for _, interrupt := range []bool{false, true} {
		ctx, cancel := context.WithCancel(t.Context())
		f, err := Create(ctx, path)
		check(t, err)
		_, err = f.Write([]byte("new"))
		check(t, err)
		if interrupt {
			cancel()
		} else {
			f.Abort()
		}
		if err := f.Commit(); err == nil || errors.Is(err, context.Canceled) != interrupt {
			t.Errorf("interrupt %v: Commit = %v", interrupt, err)
		}
		cancel()
		wantOnly(t, path, "old")
	}
}

func TestCreateErrors(t *testing.T) {
	dir := t.TempDir()
	locked := filepath.Join(dir, "locked")
	check(t, os.WriteFile(locked, []byte("old"), 0o444))
	for path, want := range map[string]string{
		"": "empty", dir: "directory", dir + "/new/": "directory", dir + "/no/f": "does not exist",
		locked: "read-only", dir + "/" + strings.Repeat("n", 300): "name",
	} {
		if _, err := Create(t.Context(), path); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: %v, want %q", path, err, want)
		}
	}
	wantOnly(t, locked, "old")
}

func TestClosedPipe(t *testing.T) {
	r, w, err := os.Pipe()
	if err != nil {
		t.Skip(err)
	}
	defer w.Close()
	check(t, r.Close())
	if _, err := w.Write([]byte("x")); !IsClosedPipe(err) || IsClosedPipe(os.ErrPermission) || IsClosedPipe(nil) {
		t.Errorf("write gave %v", err)
	}
}
