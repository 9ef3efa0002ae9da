package main

import (
	"bytes"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/winnow/winnow/internal/testkit"
)

// process prepares rsbench as a child, after some shell commands.
func process(t *testing.T, before, line string) (*exec.Cmd, *bytes.Buffer) {
	cmd := exec.CommandContext(t.Context(), "sh", append([]string{"-c", before + `exec "$0" "$@"`, os.Args[0]}, strings.Fields(line)...)...)
	stderr := new(bytes.Buffer)
	cmd.Env, cmd.Stderr = append(os.Environ(), asCommand+"=1"), stderr
	return cmd, stderr
}

func TestFailuresLeaveTheOldFile(t *testing.T) {
	for name, c := range map[string]struct {
		before, target string
		status         int
	}{
		"full disk": {"trap '' XFSZ; ulimit -f 100; ", "normal", exitFailure},
		"sampling":  {"", "--pdf exp(-x^2/2) --proposal cauchy --bound 1e30", exitFailure},
		"interrupt": {"", "normal", exitInterrupted},
	} {
		t.Run(name, func(t *testing.T) {
			dir := t.TempDir()
			path := filepath.Join(dir, "out.txt")
			if err := os.WriteFile(path, []byte("old"), 0o600); err != nil {
				t.Fatal(err)
			}
			cmd, stderr := process(t, c.before, "sample -n 1e9 --seed 1 -o "+path+" "+c.target)
			if err := cmd.Start(); err != nil {
				t.Fatal(err)
			}
			if c.status == exitInterrupted {
				for entries, _ := os.ReadDir(dir); len(entries) < 2; entries, _ = os.ReadDir(dir) {
					time.Sleep(time.Millisecond)
				}
				if err := cmd.Process.Signal(os.Interrupt); err != nil {
					t.Fatal(err)
				}
			}
			err := cmd.Wait()
			entries, _ := os.ReadDir(dir)
			if data, _ := os.ReadFile(path); string(data) != "old" || len(entries) != 1 || cmd.ProcessState.ExitCode() != c.status {
				t.Errorf("%v, %s: the folder holds %v, and the file %.20q", err, stderr, entries, data)
			}
		})
	}
}

// The reader is slow at first, so that all buffers fill, and then goes away.
func TestStreamsInBoundedMemoryToAClosingPipe(t *testing.T) {
	testkit.SkipUnderRace(t)
	cmd, stderr := process(t, "", "sample normal -n 1e15 --seed 1 --workers 1024")
	out := testkit.Must(cmd.StdoutPipe())
	if err := cmd.Start(); err != nil {
		t.Fatal(err)
	}
	time.Sleep(300 * time.Millisecond)
	testkit.Must(io.CopyN(io.Discard, out, 200<<20))
	status, err := os.ReadFile("/proc/" + strconv.Itoa(cmd.Process.Pid) + "/status")
	if err != nil {
		t.Fatal(err)
	}
	if peak := testkit.Must(strconv.Atoi(string(regexp.MustCompile(`VmHWM:\s*(\d+)`).FindSubmatch(status)[1]))); peak > 64<<10 {
		t.Errorf("peak memory is %d KiB", peak)
	}
	out.Close()
	if err := cmd.Wait(); err != nil || stderr.Len() > 0 {
		t.Errorf("a closed pipe gave %v and %q", err, stderr)
	}
}

func TestBatchScriptRedoesOnePart(t *testing.T) {
	dir, script := t.TempDir(), testkit.Must(filepath.Abs("../../examples/cluster/sample.sbatch"))
	if err := os.Symlink(testkit.Must(os.Executable()), filepath.Join(dir, "rsbench")); err != nil {
		t.Fatal(err)
	}
	const job = "normal -n 1000 --seed 1 --shard 17/100"
	cmd := exec.CommandContext(t.Context(), "sh", append([]string{script}, strings.Fields(job)...)...)
	cmd.Dir = dir
	cmd.Env = []string{asCommand + "=1", "PATH=" + dir, "SLURM_ARRAY_TASK_ID=0", "SLURM_ARRAY_TASK_MIN=0", "SLURM_ARRAY_TASK_MAX=0"}
	log, err := cmd.CombinedOutput()
	if part, _ := os.ReadFile(filepath.Join(dir, "part-17.f64")); err != nil || string(part) != succeed(t, "", "sample --format f64 "+job) {
		t.Errorf("part 17 has %d bytes: %v, %s", len(part), err, log)
	}
}
