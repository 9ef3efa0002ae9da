package output

import (
	"context"
	"io"
	"slices"

	"github.com/winnow/winnow/engine"
)

// wideValue is the size above which the blocks that wait for their turn would take too much memory once encoded.
// No number is that long, but a label can be.
const wideValue = 32

// Stream writes the header and the next n samples of e, which its workers encode in parallel. It tells progress how
// many each write held. If the first block fails, nothing is written.
func Stream[T engine.Value](ctx context.Context, w io.Writer, header []byte, e *engine.Engine[T], n uint64, encoder *Encoder[T], progress func(samples int)) error {
	write := func(data []byte, values int) error {
		if header != nil {
			data, header = append(header, data...), nil
		}
		_, err := w.Write(data)
		progress(values / encoder.dim)
		return err
	}
	if n == 0 {
		return write(nil, 0)
	}
	if encoder.MaxRowBytes() > wideValue*encoder.dim {
		return streamWide(ctx, e, n, encoder, write)
	}
	type encoded struct {
		data   []byte
		values int
		err    error
	}
	free := make(chan []byte, 256) // unlike a sync.Pool, it leaves no garbage
	encode := func(_ uint64, xs []T) encoded {
		var data []byte
		select {
		case data = <-free:
		default:
		}
		if room := len(xs) / encoder.dim * encoder.MaxRowBytes(); cap(data) < room {
			data = make([]byte, room)
		}
		return encoded{encoder.Append(data[:0], xs), len(xs), encoder.Check(xs)}
	}
	return engine.Reduce(ctx, e, n, encode, func(block encoded) error {
		if block.err != nil {
			return block.err
		}
		defer func() { free <- block.data }()
		return write(block.data, block.values)
	})
}

// streamWide encodes a few samples at a time, just before they are written.
func streamWide[T engine.Value](ctx context.Context, e *engine.Engine[T], n uint64, encoder *Encoder[T], write func([]byte, int) error) error {
	var data []byte
	return e.Each(ctx, n, func(xs []T) error {
		for part := range slices.Chunk(xs, 512*encoder.dim) {
			data = encoder.Append(data[:0], part)
			if err := write(data, len(part)); err != nil {
				return err
			}
		}
		return nil
	})
}
