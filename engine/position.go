package engine

import (
	"encoding/binary"
	"fmt"
	"hash/crc32"
	"math/bits"
	"strconv"
)

// StreamVersion names the samples that a seed gives. It goes up whenever a release changes them.
const StreamVersion = 1

const maxIndex = 1 << 63

// A Position is a place in a stream: all that is needed, beside the sampler, to go on from there.
type Position struct {
	Seed, Stream uint64
	Index        uint64 // of the next sample, counted from 0

	// StreamVersion is a field rather than a method MarshalJSON, which would hide the other fields of a struct
	// that embeds a Position.
	StreamVersion VersionTag
}

// A VersionTag holds nothing. In JSON it is written as [StreamVersion], and refuses to be read as another.
// A position without one is from stream version 1.
type VersionTag struct{}

// MarshalJSON writes the stream version.
func (VersionTag) MarshalJSON() ([]byte, error) { return []byte(strconv.Itoa(StreamVersion)), nil }

// UnmarshalJSON refuses another stream version.
func (*VersionTag) UnmarshalJSON(data []byte) error {
	version, err := strconv.ParseUint(string(data), 10, 32)
	if err != nil {
		return invalid("the saved position is damaged: its stream version is no whole number")
	}
	return checkVersion(uint32(version))
}

func checkVersion(version uint32) error {
	if version != StreamVersion {
		return invalid(fmt.Sprintf("the saved position is from stream version %d, not %d: resume with the release that saved it", version, StreamVersion))
	}
	return nil
}

// Position returns where the engine stands.
func (e *Engine[T]) Position() Position {
	return Position{Seed: e.seed, Stream: e.stream, Index: e.index()}
}

// Resume moves the engine to p, taking over its seed and stream number.
func (e *Engine[T]) Resume(p Position) error {
	if p.Index > maxIndex {
		return invalid("a stream ends after 2^63 samples")
	}
	e.seed, e.stream = p.Seed, p.Stream
	e.moveTo(p.Index)
	return nil
}

// SeekTo makes sample number index the next one. It costs at most one block, however far it goes.
func (e *Engine[T]) SeekTo(index uint64) error {
	return e.Resume(Position{Seed: e.seed, Stream: e.stream, Index: index})
}

// Shard cuts n samples into count contiguous parts, whose sizes differ by at most one, and returns the first
// index and the size of part i, counted from 0. After SeekTo(start), the next size samples are that part.
func Shard(n uint64, i, count int) (start, size uint64, err error) {
	if i < 0 || i >= count {
		return 0, 0, invalid(fmt.Sprintf("there is no shard %d of %d: they are counted from 0", i, count))
	}
	cut := func(i int) uint64 {
		hi, lo := bits.Mul64(n, uint64(i))
		quotient, _ := bits.Div64(hi, lo, uint64(count))
		return quotient
	}
	return cut(i), cut(i+1) - cut(i), nil
}

const (
	positionMagic  = "wnw"
	positionFormat = 1
	positionSize   = 36
)

// MarshalBinary encodes p in 36 bytes: "wnw", the format 1 as a byte, and then, little-endian, the stream
// version (4 bytes), the seed, the stream number and the index (8 each), and the IEEE CRC-32 of all that.
func (p Position) MarshalBinary() ([]byte, error) {
	data := binary.LittleEndian.AppendUint32(append([]byte(positionMagic), positionFormat), StreamVersion)
	for _, word := range [...]uint64{p.Seed, p.Stream, p.Index} {
		data = binary.LittleEndian.AppendUint64(data, word)
	}
	return binary.LittleEndian.AppendUint32(data, crc32.ChecksumIEEE(data)), nil
}

// UnmarshalBinary decodes what MarshalBinary wrote. It refuses damaged data, and a position from another
// stream version, whose samples this one would not continue.
func (p *Position) UnmarshalBinary(data []byte) error {
	le := binary.LittleEndian
	switch {
	case len(data) < 4 || string(data[:3]) != positionMagic:
		return invalid("the data is not a saved position")
	case data[3] != positionFormat:
		return invalid(fmt.Sprintf("the saved position has format %d, and this release reads only format %d", data[3], positionFormat))
	case len(data) != positionSize || le.Uint32(data[32:]) != crc32.ChecksumIEEE(data[:32]):
		return invalid("the saved position is damaged")
	}
	if err := checkVersion(le.Uint32(data[4:])); err != nil {
		return err
	}
	*p = Position{Seed: le.Uint64(data[8:]), Stream: le.Uint64(data[16:]), Index: le.Uint64(data[24:])}
	return nil
}
