package textfile

import (
	"io"
	"os"
)

// Open opens the named file, or stdin for "-". Closing the result leaves stdin open.
func Open(name string, stdin io.Reader) (io.ReadCloser, error) {
	if name == "-" {
		return io.NopCloser(stdin), nil
	}
	return os.Open(name)
}
