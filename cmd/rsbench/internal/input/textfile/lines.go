package textfile

import (
	"bufio"
	"bytes"
	"fmt"
	"strconv"
	"unicode/utf8"
)

// splitLines cuts at LF, CR LF, CR and the Unicode line and paragraph
// separators. It remembers how far it has searched, so that a long line which
// arrives in small pieces still takes linear time.
func splitLines() bufio.SplitFunc {
	searched, afterCR := 0, false
	return func(data []byte, atEOF bool) (int, []byte, error) {
		start := 0
		if afterCR && len(data) > 0 && data[0] == '\n' {
			start = 1
		}
		for i := max(start, searched); i < len(data); i++ {
			end := i
			switch b := data[i]; {
			case b == '\n' || b == '\r':
			case b == 0: // binary data may never end its line
				return 0, nil, fmt.Errorf("%w: it holds a zero byte; if it is text, name its --encoding", ErrBinary)
			case b&^1 == 0xa8 && i-start >= 2 && data[i-2] == 0xe2 && data[i-1] == 0x80:
				end -= 2
			default:
				continue
			}
			searched, afterCR = 0, data[i] == '\r'
			return i + 1, data[start:end], nil
		}
		if searched = len(data); atEOF && start < len(data) {
			searched = 0
			return len(data), data[start:], nil
		}
		return 0, nil, nil
	}
}

// IsComment reports whether a line is a remark: a run of "#", alone or followed
// by a space. Values such as #1, ##ing and #N/A are not remarks.
func IsComment(line []byte) bool {
	line = bytes.TrimSpace(line)
	if len(line) == 0 || line[0] != '#' {
		return false
	}
	line = bytes.TrimLeft(line, "#")
	return len(line) == 0 || line[0] == ' '
}

// Quote returns the start of a value, quoted for a message.
func Quote(value []byte) string {
	n := 40
	if len(value) <= n {
		return strconv.Quote(string(value))
	}
	for n > 0 && !utf8.RuneStart(value[n]) {
		n--
	}
	return strconv.Quote(string(value[:n]) + "…")
}
