package launcher

import (
	"errors"
	"fmt"
	"os"
	"regexp"
	"strings"
)

func (env environment) arrayAndSrun() (Shard, error) {
	array, err := env.array()
	if err != nil {
		return Shard{}, err
	}
	task, err := env.srun()
	if err != nil || task.Count <= 1 {
		return array, err
	}
	if array.Count > MaxCount/task.Count {
		return Shard{}, fmt.Errorf("%d array tasks of %d srun tasks are more than %d shards", array.Count, task.Count, MaxCount)
	}
	return Shard{Index: array.Index*task.Count + task.Index, Count: array.Count * task.Count, Source: array.Source + " and " + task.Source}, nil
}

func (env environment) srun() (Shard, error) {
	if env.inheritedStep() {
		return Shard{}, nil
	}
	if env("SLURM_STEP_NUM_TASKS") != "" {
		return env.rank("srun", "SLURM_PROCID", "SLURM_STEP_NUM_TASKS")
	}
	// A batch script is told that it is task 0 of SLURM_NTASKS, yet runs alone.
	_, inStep := natural(env("SLURM_STEP_ID"))
	inJob := env("SLURM_JOB_ID") != ""
	if inJob && !inStep && env("SLURM_PROCID") == "0" {
		return Shard{}, nil
	}
	return env.rank("srun", "SLURM_PROCID", "SLURM_NTASKS")
}

func (env environment) array() (Shard, error) {
	const prefix = "SLURM_ARRAY_TASK_"
	id, err1 := env.number(prefix + "ID")
	first, err2 := env.number(prefix + "MIN")
	last, err3 := env.number(prefix + "MAX")
	step, err4 := env.numberOr(prefix+"STEP", 1)
	if err := errors.Join(err1, err2, err3, err4); err != nil {
		return Shard{}, err
	}
	if step == 0 || id < first || id > last || last-first == MaxCount {
		return Shard{}, fmt.Errorf("%sID=%d does not fit the array %d-%d:%d", prefix, id, first, last, step)
	}
	span := (last-first)/step + 1
	count, err := env.numberOr(prefix+"COUNT", span)
	if err != nil {
		return Shard{}, err
	}
	if count != span || (id-first)%step != 0 || (last-first)%step != 0 {
		return Shard{}, fmt.Errorf("the Slurm array is not contiguous (%d tasks from %d to %d, step %d); submit one range, or use --shard $%sID/COUNT", count, first, last, step, prefix)
	}
	return Shard{Index: (id - first) / step, Count: count, Source: "the Slurm array (" + prefix + "ID)"}, nil
}

// inheritedStep reports whether this is a batch script that was submitted from inside an srun step, and so has
// the variables of that step. They then contradict those that Slurm has set anew.
func (env environment) inheritedStep() bool {
	if env("SLURM_PROCID") != "0" {
		return false
	}
	stepNodes, _ := natural(env("SLURM_STEP_NUM_NODES"))
	if jobNodes, ok := natural(env("SLURM_JOB_NUM_NODES")); ok && stepNodes > jobNodes {
		return true
	}
	// A list such as 4(x2),3 begins with the tasks on the node of task 0.
	onFirstNode, _, _ := strings.Cut(strings.ReplaceAll(env("SLURM_STEP_TASKS_PER_NODE"), "(", ","), ",")
	if onFirstNode == "" && env("SLURM_JOB_NUM_NODES") == "1" {
		onFirstNode = env("SLURM_STEP_NUM_TASKS")
	}
	if tasks, _ := natural(onFirstNode); tasks > 1 && env("SLURM_GTIDS") == "0" {
		return true
	}
	return isBatchScript(env("SLURM_TASK_PID"))
}

// isBatchScript asks the title of the daemon that started a task, such as "slurmstepd: [12.batch]". That settles
// what the variables cannot: a step of one task on each node.
func isBatchScript(pid string) bool {
	if _, ok := natural(pid); !ok {
		return false
	}
	status, _ := os.ReadFile("/proc/" + pid + "/status")
	_, rest, _ := strings.Cut(string(status), "PPid:")
	parent, _, _ := strings.Cut(strings.TrimSpace(rest), "\n")
	title, _ := os.ReadFile("/proc/" + parent + "/cmdline")
	return strings.HasPrefix(string(title), "slurmstepd: [") && strings.Contains(string(title), ".batch")
}

var stepName = regexp.MustCompile(`^\d+\.\d+$`)

// pmiIsSrun reports whether the variables of PMI were set by srun, here or in a step that submitted this job. They
// then say nothing new. MPICH's and Intel's mpiexec, which start their helpers by srun, set MPI_LOCALNRANKS.
func (env environment) pmiIsSrun() bool {
	tasks := env("SLURM_STEP_NUM_TASKS")
	if tasks == "" && env("SLURM_STEP_ID") != "" {
		tasks = env("SLURM_NTASKS")
	}
	return env("MPI_LOCALNRANKS") == "" && tasks != "" && (env("PMI_SIZE") == tasks || stepName.MatchString(env("PMI_JOBID")))
}
