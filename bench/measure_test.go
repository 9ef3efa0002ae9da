package main

import (
	"io"
	"math/rand/v2"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"
)

// paced is a runner that claims a fixed time per sample, and logs its name whenever it is timed.
type paced struct {
	runner
	name string
	ns   int
	log  *[]string
}

func (p paced) run(steps int) (timing, error) {
	*p.log = append(*p.log, p.name)
	return timing{elapsed: time.Duration(p.ns * steps), samples: steps}, nil
}

// pacedContender draws normal samples for j, at a pace that depends on the setting.
func pacedContender(j job, by string, log *[]string, paces map[string]int, settings ...string) contender {
	return contender{j, by, "paced", settings, func(setting string) (runner, error) {
		return paced{filling(bufferSize, loop(normalLoop)(rand.NewPCG(1, 2))), by, paces[setting], log}, nil
	}}
}

func newContest() *contest { return &contest{rounds: 3, each: time.Millisecond, progress: io.Discard} }

func TestContestTunesChecksAndInterleaves(t *testing.T) {
	var log []string
	paces := map[string]int{"slow": 30, "fast": 10, "fair": 20}
	c := newContest()
	results := c.run([]contender{
		pacedContender(normal.job, "a", &log, paces, "slow", "fast", "fair"),
		pacedContender(gamma.job, "wrong", &log, paces, "fast"),
		pacedContender(normal.job, "b", &log, paces, "slow"),
	})
	if len(results) != 2 || results[0].setting != "fast" || !slices.Equal(results[0].ns, []float64{10, 10, 10}) {
		t.Errorf("results: %+v", results)
	}
	if len(c.faults) != 1 || !strings.Contains(c.faults[0], "wrong") {
		t.Errorf("faults: %q", c.faults)
	}
	if order := strings.Join(slices.Compact(log), ""); order != "ababab" {
		t.Errorf("timed in the order %s", order)
	}
}

func TestMissingPeersAreNamedAndSkipped(t *testing.T) {
	absent := filepath.Join(t.TempDir(), "absent")
	t.Setenv("CC", absent)
	t.Setenv("PYTHON", absent)
	l := newLauncher()
	defer l.stop()
	c := newContest()
	if results := c.run((kind{outside: linePeers}).contenders(l)); len(results) > 0 || len(c.faults) > 0 {
		t.Errorf("results %v, faults %q", results, c.faults)
	}
	for _, peer := range []string{byUnuran, byGSL, byNumPy, bySciPy} {
		if n := strings.Count(strings.Join(c.skipped, "\n"), peer+" is not available"); n != 1 {
			t.Errorf("%s is named %d times in %q", peer, n, c.skipped)
		}
	}
}

func TestEveryRowHasItsContenders(t *testing.T) {
	for _, r := range allRows() {
		picked := matching(allRows(), regexp.MustCompile("^"+r.name+"$"))
		contenders := needed(allContenders(newLauncher()), picked)
		if len(picked) != 1 || !slices.ContainsFunc(contenders, r.own.picks) || !slices.ContainsFunc(contenders, r.against.picks) {
			t.Errorf("row %s is not unique or lacks a side", r.name)
		}
	}
}
