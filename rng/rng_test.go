package rng_test

import (
	"crypto/sha256"
	"encoding/binary"
	"fmt"
	"math/rand/v2"
	"os"
	"strconv"
	"strings"
	"testing"

	"github.com/winnow/winnow/kernels"
	"github.com/winnow/winnow/rng"
)

func words(key rng.Key, k kernels.Kernel, n int) []uint64 {
	var s rng.Source
	s.Reset(key, k)
	dst := make([]uint64, n)
	s.Words(dst)
	return dst
}

func TestLanesMatchNumPy(t *testing.T) {
	text, err := os.ReadFile("testdata/numpy_sfc64.txt")
	if err != nil || len(text) == 0 {
		t.Fatal("no known answers: ", err)
	}
	for line := range strings.Lines(string(text)) {
		var row []uint64
		for _, field := range strings.Fields(line) {
			n, err := strconv.ParseUint(field, 10, 64)
			if err != nil {
				t.Fatal(err)
			}
			row = append(row, n)
		}
		key, lane, want := rng.Key{Seed: row[0], Stream: row[1], Block: row[2]}, int(row[3]), row[4:]
		for _, k := range kernels.Available() {
			got := words(key, k, 16*len(want))
			for i := range want {
				if got[16*i+lane] != want[i] {
					t.Fatalf("%v, key %v, lane %d, word %d: got %d, want %d", k, key, lane, i, got[16*i+lane], want[i])
				}
			}
		}
	}
}

// This hash must never change.
func TestGoldenStream(t *testing.T) {
	s, hash := rng.New(1, 2), sha256.New()
	for range 100_000 {
		hash.Write(binary.LittleEndian.AppendUint64(nil, s.Uint64()))
	}
	if got := fmt.Sprintf("%x", hash.Sum(nil)[:16]); got != "8ee74c258b767a5c0e8d99ea30c06e81" {
		t.Errorf("hash is %s", got)
	}
}

func TestCallsShareOneSequence(t *testing.T) {
	key, r := rng.Key{Seed: 9}, rand.New(rand.NewPCG(1, 1))
	for _, k := range kernels.Available() {
		var s rng.Source
		s.Reset(key, k)
		for want := words(key, k, 50_000); len(want) > 500; {
			ws, us := make([]uint64, r.IntN(200)), make([]float64, r.IntN(200))
			s.Words(ws)
			ws = append(ws, s.Uint64())
			s.Uniforms(us)
			us = append(us, s.Float64())
			for i, w := range ws {
				if w != want[i] {
					t.Fatalf("%v: a word is out of order", k)
				}
			}
			for i, u := range us {
				if u != kernels.Uniform(want[len(ws)+i]) {
					t.Fatalf("%v: a uniform is out of order", k)
				}
			}
			want = want[len(ws)+len(us):]
		}
	}
}

// Keys whose parts have the same sum, or are swapped, must not meet.
func TestNeighbouringKeysDiffer(t *testing.T) {
	seen := map[uint64]rng.Key{}
	for i := range uint64(16 * 16 * 16) {
		key := rng.Key{Seed: i % 16, Stream: i / 16 % 16, Block: i / 256}
		for _, w := range words(key, kernels.Kernel{}, 32) {
			if other, ok := seen[w]; ok {
				t.Fatalf("%v and %v share a word", key, other)
			}
			seen[w] = key
		}
	}
}

func ExampleNew() {
	r := rand.New(rng.New(42, 0))
	fmt.Println(r.Perm(5))
	// Output: [4 3 1 2 0]
}
