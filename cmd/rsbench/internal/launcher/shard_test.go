package launcher

import (
	"fmt"
	"strings"
	"testing"
)

// vars makes a getenv from "A=1 B=2", where @ abbreviates SLURM_ARRAY_TASK_.
func vars(list string) func(string) string {
	m := map[string]string{}
	for _, pair := range strings.Fields(strings.ReplaceAll(list, "@", "SLURM_ARRAY_TASK_")) {
		name, value, _ := strings.Cut(pair, "=")
		m[name] = value
	}
	return func(name string) string { return m[name] }
}

const (
	array = "SLURM_JOB_ID=9 @ID=3 @MIN=1 @MAX=4 @COUNT=4 @STEP=1 "
	step  = "SLURM_STEP_ID=0 SLURM_NTASKS=2 SLURM_STEP_NUM_TASKS=2 SLURM_STEP_TASKS_PER_NODE=2 SLURM_JOB_NUM_NODES=1 "
	ompi  = "OMPI_COMM_WORLD_RANK=1 OMPI_COMM_WORLD_SIZE=3 "
)

func TestParse(t *testing.T) {
	for _, c := range []struct{ spec, env, want, source string }{
		{"3/8", ompi, "3/8", ""},
		{"08/010", "", "8/10", ""},
		{"auto", ompi + "PMI_RANK=0 PMI_SIZE=2 SLURM_PROCID=0 SLURM_NTASKS=2", "1/3", "Open MPI"},
		{"auto/3", ompi, "1/3", "Open MPI"},
		{"auto", "PMI_RANK=4 PMI_SIZE=5", "4/5", "PMI"},
		{"auto", ompi + array, "1/3", "Open MPI (OMPI_COMM_WORLD_RANK) [the Slurm array]"},
		{"auto", ompi + "JOB_COMPLETION_INDEX=1", "1/3", "[the Kubernetes Indexed Job]"},
		{"auto", array + step + "SLURM_PROCID=1 SLURM_GTIDS=0,1 PMI_RANK=1 PMI_SIZE=2", "5/8", "and srun (SLURM_PROCID) []"},
		{"auto", array + step + "SLURM_PROCID=0 SLURM_GTIDS=0,1 PMI_RANK=0 PMI_SIZE=2 PMI_JOBID=9.0", "4/8", "and srun"},
		{"auto", array + step + "SLURM_PROCID=1 PMI_RANK=1 PMI_SIZE=2 MPI_LOCALNRANKS=1", "1/2", "[the Slurm array]"},
		// Submitted from inside a step.
		{"auto", array + step + "SLURM_PROCID=0 SLURM_GTIDS=0", "2/4", "array"},
		{"auto", array + step + "SLURM_PROCID=0 SLURM_GTIDS=0 PMI_RANK=1 PMI_SIZE=2", "2/4", "array"},
		{"auto", array + step + "SLURM_PROCID=0 SLURM_STEP_NUM_NODES=2 SLURM_STEP_TASKS_PER_NODE=1(x2)", "2/4", "array"},
		{"auto", array + step + "SLURM_PROCID=1 PMI_RANK=6 PMI_SIZE=7 PMI_JOBID=3.0", "5/8", "and srun"},
		{"auto", array + "PMI_RANK=0 PMI_SIZE=1", "2/4", "array"},
		{"auto", array + "SLURM_PROCID=0 SLURM_NTASKS=1", "2/4", "array"},
		{"auto", array + "SLURM_PROCID=0 SLURM_NTASKS=8", "2/4", "array"},
		{"auto", array + "SLURM_PROCID=0", "2/4", "array"},
		{"auto", array + "SLURM_PROCID=1 SLURM_NTASKS=8 SLURM_STEP_NUM_TASKS=2", "5/8", "and srun"},
		{"auto", "@ID=20 @MIN=10 @MAX=25 @STEP=5 @COUNT=4", "2/4", "array"},
		{"auto", "SLURM_JOB_ID=9 SLURM_STEP_ID=0 SLURM_PROCID=0 SLURM_NTASKS=3", "0/3", "srun"},
		{"auto/6", "JOB_COMPLETION_INDEX=5", "5/6", "Kubernetes"},
	} {
		s, err := Parse(c.spec, vars(c.env))
		if err != nil || s.String() != c.want || !strings.Contains(fmt.Sprint(s.Source, " ", s.Ignored), c.source) {
			t.Errorf("%s with %s: %v from %q, %v; want %s from %s", c.spec, c.env, s, s.Source, err, c.want, c.source)
		}
	}
}

func TestParseErrors(t *testing.T) {
	for _, c := range []struct{ spec, env, want string }{
		{"", "", "I/COUNT"},
		{"3", "", "I/COUNT"},
		{"-1/4", "", "I/COUNT"},
		{"4/4", "", "last is 3/4"},
		{"0/0", "", "from 1"},
		{"0/99999999999", "", "from 1"},
		{"auto", "", "no launcher"},
		{"auto/4", ompi, "count is 3"},
		{"auto", "PMI_RANK=1", "PMI_SIZE is not set"},
		{"auto", "PMI_RANK=x PMI_SIZE=2", `PMI_RANK="x"`},
		{"auto", "PMI_RANK=2 PMI_SIZE=2", "not below"},
		{"auto", "@ID=1 @MIN=1 @MAX=7 @COUNT=3", "not contiguous"},
		{"auto", "@ID=9 @MIN=1 @MAX=7", "does not fit"},
		{"auto", "SLURM_JOB_ID=9 SLURM_PROCID=0 SLURM_NTASKS=4", "not started by srun"},
		{"auto", step + "SLURM_JOB_ID=9 SLURM_PROCID=0 SLURM_GTIDS=0", "not started by srun"},
		{"auto", "JOB_COMPLETION_INDEX=0", "auto/COUNT"},
		{"auto/2", "JOB_COMPLETION_INDEX=2", "not below"},
	} {
		if _, err := Parse(c.spec, vars(c.env)); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s with %s: %v; want %q", c.spec, c.env, err, c.want)
		}
	}
}

func TestExpand(t *testing.T) {
	for count, want := range map[int]string{8: "7/p7", 10: "7/p7", 11: "07/p07", 1000: "007/p007"} {
		if got := (Shard{Index: 7, Count: count}).Expand("{shard}/p{shard}"); got != want {
			t.Errorf("7/%d: %s, want %s", count, got, want)
		}
	}
}

func FuzzParse(f *testing.F) {
	f.Add("1/2", "")
	f.Add("auto", array+"SLURM_PROCID=1 SLURM_STEP_NUM_TASKS=2")
	f.Add("auto/3", ompi)
	f.Fuzz(func(t *testing.T, spec, env string) {
		if s, err := Parse(spec, vars(env)); err == nil && (s.Index < 0 || s.Index >= s.Count) {
			t.Fatal(s)
		}
	})
}
