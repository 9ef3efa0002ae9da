package engine_test

import (
	"bytes"
	"encoding/binary"
	"encoding/gob"
	"encoding/hex"
	"encoding/json"
	"fmt"
	"hash/crc32"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/winnow/winnow/engine"
	"github.com/winnow/winnow/internal/testkit"
)

// savedPosition is format 1 of seed 5, stream 6, index 70001. Every later release must read it.
const savedPosition = "776e77010100000005000000000000000600000000000000711101000000000069273225"

func TestResumeFromSavedPosition(t *testing.T) {
	want := testkit.Draw(t, uniform{}, 70_011, engine.Seed(5), engine.Stream(6))[70_001:]
	data, _ := hex.DecodeString(savedPosition)
	var p engine.Position
	if err := p.UnmarshalBinary(data); err != nil {
		t.Fatal(err)
	}
	e, got := engine.New(uniform{}), make([]float64, 10)
	if err := e.Resume(p); err != nil {
		t.Fatal(err)
	}
	if err := e.Fill(t.Context(), got); err != nil || !slices.Equal(got, want) {
		t.Errorf("got %v, %v; want %v", got, err, want)
	}
}

func TestPositionRefusals(t *testing.T) {
	good, _ := hex.DecodeString(savedPosition)
	for i := range good {
		flipped := slices.Clone(good)
		flipped[i] ^= 4
		if new(engine.Position).UnmarshalBinary(flipped) == nil || new(engine.Position).UnmarshalBinary(good[:i]) == nil {
			t.Errorf("damage at byte %d went unseen", i)
		}
	}
	good[4]++
	binary.LittleEndian.PutUint32(good[32:], crc32.ChecksumIEEE(good[:32]))
	if err := new(engine.Position).UnmarshalBinary(good); err == nil || !strings.Contains(err.Error(), "stream version 2") {
		t.Errorf("another stream version: %v", err)
	}
}

func FuzzPosition(f *testing.F) {
	good, _ := hex.DecodeString(savedPosition)
	f.Add(good)
	f.Fuzz(func(t *testing.T, data []byte) {
		var p engine.Position
		if p.UnmarshalBinary(data) == nil {
			if again, _ := p.MarshalBinary(); !bytes.Equal(again, data) {
				t.Errorf("%x was read as %x", data, again)
			}
		}
	})
}

func TestShardsTile(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		n, count, at := rapid.Uint64().Draw(t, "n"), rapid.IntRange(1, 100).Draw(t, "count"), uint64(0)
		for i := range count {
			start, size, err := engine.Shard(n, i, count)
			if err != nil || start != at || size-n/uint64(count) > 1 {
				t.Fatalf("shard %d is %d from %d, %v", i, size, start, err)
			}
			at += size
		}
		if at != n {
			t.Fatalf("the shards hold %d", at)
		}
	})
}

func TestPositionThroughJSONAndGob(t *testing.T) {
	want := engine.Position{Seed: 5, Stream: 6, Index: 70001}
	var got engine.Position
	released, _ := hex.DecodeString("137f06010108506f736974696f6e01ff8000000028ff800024" + savedPosition)
	if err := gob.NewDecoder(bytes.NewReader(released)).Decode(&got); err != nil || got != want {
		t.Errorf("gob: got %v, %v", got, err)
	}

	type checkpoint struct {
		engine.Position
		Sum float64
	}
	const fields = `{"Seed":5,"Stream":6,"Index":70001,`
	if data, err := json.Marshal(checkpoint{want, 2.5}); err != nil || string(data) != fields+`"StreamVersion":1,"Sum":2.5}` {
		t.Errorf("wrote %s, %v", data, err)
	}
	for version, refusal := range map[string]string{
		``: "", `"StreamVersion":1,`: "", `"StreamVersion":2,`: "stream version 2", `"StreamVersion":"x",`: "damaged",
	} {
		var c checkpoint
		err := json.Unmarshal([]byte(fields+version+`"Sum":2.5}`), &c)
		if refusal == "" && (err != nil || c != checkpoint{want, 2.5}) || refusal != "" && !strings.Contains(fmt.Sprint(err), refusal) {
			t.Errorf("with %s: got %v, %v", version, c, err)
		}
	}
}
