// Package launcher finds out which part of a split job this process is.
package launcher

import (
	"fmt"
	"strconv"
	"strings"
)

// Placeholder stands for the shard's number in a file name.
const Placeholder = "{shard}"

// MaxCount is the largest number of shards.
const MaxCount = 1<<31 - 1

// A Shard is part Index, counted from 0, of Count parts.
type Shard struct {
	Index, Count int
	// Source names the launcher and its variables. It is empty for I/COUNT.
	Source string
	// Ignored names the launchers around that one. Each of their tasks makes the same parts.
	Ignored []string
}

// Parse reads the value of --shard: I/COUNT, auto or auto/COUNT.
//
// With auto, the first of these that getenv shows is used: Open MPI, PMI, a
// Slurm job array, srun, a Kubernetes Indexed Job. Several srun tasks inside an
// array split their array task's part. Kubernetes does not publish a count, so
// it needs auto/COUNT; for the others COUNT must be what the launcher reports.
func Parse(spec string, getenv func(string) string) (Shard, error) {
	s, err := parse(spec, getenv)
	if err != nil {
		return Shard{}, fmt.Errorf("--shard %q: %w", spec, err)
	}
	return s, nil
}

func parse(spec string, getenv func(string) string) (Shard, error) {
	left, right, hasCount := strings.Cut(spec, "/")
	count, ok := natural(right)
	if hasCount && (!ok || count == 0) {
		return Shard{}, fmt.Errorf("the count must be a whole number from 1 to %d", MaxCount)
	}
	if strings.TrimSpace(left) == "auto" {
		return environment(getenv).shard(count)
	}
	index, ok := natural(left)
	if !ok || !hasCount {
		return Shard{}, fmt.Errorf("want I/COUNT (such as 0/4), auto or auto/COUNT")
	}
	if index >= count {
		return Shard{}, fmt.Errorf("shards are counted from 0, so the last is %d/%d", count-1, count)
	}
	return Shard{Index: index, Count: count}, nil
}

// Ranks returns how many processes share this one's standard output by way of mpirun or srun, or 0 if neither started it.
func Ranks(getenv func(string) string) int {
	env := environment(getenv)
	s, _ := env.mpi()
	if s.Count == 0 {
		s, _ = env.srun()
	}
	return s.Count
}

// natural parses a whole number from 0 to MaxCount.
func natural(s string) (int, bool) {
	n, err := strconv.ParseUint(strings.TrimSpace(s), 10, 31)
	if err != nil {
		return 0, false
	}
	return int(n), true
}

// String returns I/COUNT.
func (s Shard) String() string { return fmt.Sprintf("%d/%d", s.Index, s.Count) }

// Expand replaces each Placeholder in name by the index, padded with zeros to
// the width of the last one so that the names sort in the order of the parts.
func (s Shard) Expand(name string) string {
	width := len(strconv.Itoa(s.Count - 1))
	return strings.ReplaceAll(name, Placeholder, fmt.Sprintf("%0*d", width, s.Index))
}
