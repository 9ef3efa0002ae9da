package main

import (
	"compress/gzip"
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/winnow/winnow/internal/testkit"
)

func TestLaunchersAreNamed(t *testing.T) {
	const (
		mpi   = "OMPI_COMM_WORLD_RANK=1 OMPI_COMM_WORLD_SIZE=2 "
		array = "SLURM_JOB_ID=9 SLURM_ARRAY_TASK_ID=2 SLURM_ARRAY_TASK_MIN=1 SLURM_ARRAY_TASK_MAX=3 "
	)
	toFile := "--shard auto -o " + filepath.Join(t.TempDir(), "part-{shard}")
	for _, c := range []struct{ env, flags, says, warns string }{
		{mpi, toFile, "part 1/2, according to Open MPI", ""},
		{array, "--shard auto", "part 1/3, according to the Slurm array", ""},
		{mpi + array, toFile, "part 1/2", "warning: the Slurm array is ignored"},
		{mpi + "JOB_COMPLETION_INDEX=4", toFile, "part 1/2", "warning: the Kubernetes Indexed Job is ignored"},
		{mpi, "--shard auto", "part 1/2", "warning: 2 ranks write to standard output"},
		{mpi, "", "", "warning: 2 ranks write to standard output"},
	} {
		t.Run(c.env, func(t *testing.T) {
			for pair := range strings.FieldsSeq(c.env) {
				name, value, _ := strings.Cut(pair, "=")
				t.Setenv(name, value)
			}
			o := rsbench(t, "", "sample normal --seed 1 "+c.flags)
			if o.status != 0 || !strings.Contains(o.stderr, c.says) || !strings.Contains(o.stderr, c.warns) || strings.Contains(o.stderr, "warning") != (c.warns != "") {
				t.Errorf("got %+v, want %q and %q", o, c.says, c.warns)
			}
		})
	}
}

func TestFilesHoldWhatTheirNamesSay(t *testing.T) {
	const line = "sample normal -n 20000 --seed 1 "
	dir := t.TempDir()
	for name, format := range map[string]string{"a.csv.gz": "csv", "a.NPY.GZ": "npy", "a.gz": "text"} {
		succeed(t, "", line+"-o "+filepath.Join(dir, name))
		file := testkit.Must(os.Open(filepath.Join(dir, name)))
		got, err := io.ReadAll(testkit.Must(gzip.NewReader(file)))
		if err := errors.Join(err, file.Close()); err != nil || string(got) != succeed(t, "", line+"--format "+format) {
			t.Errorf("%s is not compressed %s: %v", name, format, err)
		}
	}
	for _, name := range []string{"a.npz", "a.csv.xz", "a.xlsx", "a.json.gz"} {
		o := rsbench(t, "", line+"-o "+filepath.Join(dir, name))
		if _, err := os.Stat(filepath.Join(dir, name)); err == nil || o.status != exitUsage || !strings.Contains(o.stderr, ".npy") {
			t.Errorf("%s: got %+v", name, o)
		}
	}
}

func TestColumnsAreNamedAfterTheVariables(t *testing.T) {
	for _, kind := range []string{"--pdf", "--pmf"} {
		if got := succeed(t, "", "sample --seed 1 --format csv --vars k --min 0 "+kind+" 0.5^k"); !strings.HasPrefix(got, "k\n") {
			t.Errorf("%s: got %q", kind, got)
		}
	}
}
