package output

import (
	"cmp"
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
)

// open returns the file to write to and the path, if any, to rename it to.
func open(ctx context.Context, path string) (file *os.File, target string, err error) {
	if path == "" {
		return nil, "", errors.New("the name is empty")
	}
	old, err := os.Stat(path)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, "", err
	}
	exists := err == nil
	if exists && old.IsDir() || os.IsPathSeparator(path[len(path)-1]) {
		return nil, "", errors.New("it names a directory; add a file name")
	}
	target, descriptor := follow(path)
	if exists && descriptor {
		// Opening it again would lose its position, and fails for a socket.
		for _, std := range []*os.File{os.Stdout, os.Stderr} {
			if info, err := std.Stat(); err == nil && os.SameFile(info, old) {
				return std, "", nil
			}
		}
	}
	if descriptor || exists && !old.Mode().IsRegular() {
		file, err = openDirect(ctx, path)
		return file, "", err
	}
	if !exists {
		file, err = createBeside(target, 0o666)
	} else {
		file, err = createReplacement(target, old)
	}
	return file, target, err
}

// follow resolves symbolic links, dangling ones too. It stops at the name of an
// open descriptor. Paths are not cleaned: after a link, ".." is not lexical.
func follow(path string) (target string, descriptor bool) {
	for range 255 { // Stat has ruled out a loop
		dir, _ := filepath.Split(path)
		real, _ := filepath.EvalSymlinks(dir)
		if real == "/dev/fd" || strings.HasPrefix(real, "/proc/") && strings.HasSuffix(real, "/fd") {
			return path, true
		}
		link, err := os.Readlink(path)
		if err != nil {
			break
		}
		if path = link; !filepath.IsAbs(link) {
			path = dir + link
		}
	}
	return path, false
}

// openDirect gives up when ctx ends, since opening a FIFO waits for a reader.
func openDirect(ctx context.Context, path string) (*os.File, error) {
	type result struct {
		file *os.File
		err  error
	}
	opened := make(chan result)
	go func() {
		file, err := os.OpenFile(path, os.O_WRONLY|os.O_APPEND, 0)
		select {
		case opened <- result{file, err}:
		case <-ctx.Done():
			_ = file.Close()
		}
	}()
	select {
	case r := <-opened:
		return r.file, r.err
	case <-ctx.Done():
		return nil, ctx.Err()
	}
}

func createReplacement(target string, old fs.FileInfo) (*os.File, error) {
	// A rename asks only for permission on the folder, so ask about the file here.
	mode := old.Mode().Perm()
	if mode&0o222 == 0 {
		return nil, fmt.Errorf("it is read-only: %w", fs.ErrPermission)
	}
	probe, err := os.OpenFile(target, os.O_WRONLY, 0)
	if err != nil {
		return nil, err
	}
	_ = probe.Close()
	file, err := createBeside(target, mode)
	if err != nil {
		return nil, err
	}
	keepOwner(file, old)
	_ = file.Chmod(mode) // undoes the umask; some file systems have no modes
	return file, nil
}

// createBeside uses a name of fixed length, which fits however long target's is.
func createBeside(target string, mode fs.FileMode) (*os.File, error) {
	dir, _ := filepath.Split(target)
	file, err := os.OpenFile(dir+".rsbench-"+rand.Text()+".tmp", os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return nil, fmt.Errorf("the folder %q does not exist", cmp.Or(dir, "."))
	case err != nil:
		return nil, fmt.Errorf("no file can be created in the folder %q: %w", cmp.Or(dir, "."), withoutPath(err))
	}
	return file, nil
}
