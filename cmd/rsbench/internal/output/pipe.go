package output

import (
	"errors"
	"io"
	"runtime"
	"syscall"
)

// IsClosedPipe reports whether a write failed because its reader went away, as
// head does. On Unix a program sees that error for standard output only if it
// ignores SIGPIPE.
func IsClosedPipe(err error) bool {
	const errorBrokenPipe, errorNoData = syscall.Errno(109), syscall.Errno(232)
	if runtime.GOOS == "windows" && (errors.Is(err, errorBrokenPipe) || errors.Is(err, errorNoData)) {
		return true
	}
	return errors.Is(err, syscall.EPIPE) || errors.Is(err, io.ErrClosedPipe)
}
