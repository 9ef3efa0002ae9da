package weights

import (
	"errors"
	"fmt"
	"strings"

	"github.com/winnow/winnow/cmd/rsbench/internal/input/number"
	"github.com/winnow/winnow/cmd/rsbench/internal/input/textfile"
)

// pageBytes is the size of a page of labels. Pages are never copied as the table
// grows, and no label spans two.
const pageBytes = 1 << 20

// labels collects the outcomes.
type labels struct {
	pages []string
	page  strings.Builder
	ends  []uint32
	bytes int
}

func (l *labels) add(label []byte) error {
	switch l.bytes += len(label); {
	case len(label) == 0:
		return errors.New("the outcome is missing")
	case len(label) > MaxLabelBytes:
		return fmt.Errorf("the outcome %s is longer than the limit of %d bytes", textfile.Quote(label), MaxLabelBytes)
	case l.bytes > MaxOutcomeBytes:
		return fmt.Errorf("the outcomes together exceed the limit of %d MiB", MaxOutcomeBytes>>20)
	case l.page.Len()+len(label) >= pageBytes:
		l.pages = append(l.pages, l.page.String())
		l.page.Reset()
		l.page.Grow(pageBytes)
	}
	l.page.Write(label)
	l.ends = append(l.ends, uint32(len(l.pages)*pageBytes+l.page.Len()))
	return nil
}

func (l *labels) outcomes(mark number.Mark) *Outcomes {
	return &Outcomes{pages: append(l.pages, l.page.String()), ends: l.ends, mark: mark}
}
