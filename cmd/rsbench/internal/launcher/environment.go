package launcher

import (
	"errors"
	"fmt"
	"strings"
)

// environment looks up variables. Its methods return a Shard with Count 0 for
// a launcher that is absent.
type environment func(string) string

// shard picks the launcher. count is the user's, or 0.
func (env environment) shard(count int) (Shard, error) {
	s, err := env.launcher()
	switch {
	case err != nil:
		return Shard{}, err
	case s.Count <= 1 && env("JOB_COMPLETION_INDEX") != "":
		return env.kubernetes(count)
	case s.Count == 0 && env("SLURM_JOB_ID") != "":
		return Shard{}, errors.New("this Slurm job is not an array and the command was not started by srun; use sbatch --array, srun or --shard I/COUNT")
	case s.Count == 0:
		return Shard{}, errors.New("no launcher found: none of OMPI_COMM_WORLD_RANK, PMI_RANK, SLURM_ARRAY_TASK_ID, SLURM_PROCID and JOB_COMPLETION_INDEX is set; use --shard I/COUNT")
	case count != 0 && count != s.Count:
		return Shard{}, fmt.Errorf("the count is %d according to %s; to make only some of the parts, use --shard I/%d", s.Count, s.Source, count)
	}
	return s, nil
}

func (env environment) launcher() (Shard, error) {
	mpi, err := env.rank("Open MPI", "OMPI_COMM_WORLD_RANK", "OMPI_COMM_WORLD_SIZE")
	if err == nil && mpi.Count == 0 {
		mpi, err = env.rank("PMI", "PMI_RANK", "PMI_SIZE")
	}
	if err != nil {
		return Shard{}, err
	}
	if env("SLURM_ARRAY_TASK_ID") == "" {
		if mpi.Count > 0 {
			return mpi, nil
		}
		return env.srun()
	}
	// A lone rank splits nothing, and srun may report one in every array task.
	if mpi.Count > 1 {
		mpi.Source += ", ignoring the Slurm array"
		return mpi, nil
	}
	return env.arrayAndSrun()
}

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
	return Shard{array.Index*task.Count + task.Index, array.Count * task.Count, array.Source + " and " + task.Source}, nil
}

func (env environment) srun() (Shard, error) {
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
	return Shard{(id - first) / step, count, "the Slurm array (" + prefix + "ID)"}, nil
}

func (env environment) kubernetes(count int) (Shard, error) {
	if count == 0 {
		return Shard{}, errors.New("a Kubernetes Indexed Job does not publish its size; use --shard auto/COUNT with the Job's completions")
	}
	index, err := env.number("JOB_COMPLETION_INDEX")
	if err != nil {
		return Shard{}, err
	}
	if index >= count {
		return Shard{}, fmt.Errorf("JOB_COMPLETION_INDEX=%d is not below the count; give the Job's completions", index)
	}
	return Shard{index, count, "Kubernetes (JOB_COMPLETION_INDEX)"}, nil
}

// rank reads a launcher that has one variable for the index and one for the count.
func (env environment) rank(launcher, indexVar, countVar string) (Shard, error) {
	if env(indexVar) == "" {
		return Shard{}, nil
	}
	index, err1 := env.number(indexVar)
	count, err2 := env.number(countVar)
	if err := errors.Join(err1, err2); err != nil {
		return Shard{}, err
	}
	if index >= count {
		return Shard{}, fmt.Errorf("%s=%d is not below %s=%d", indexVar, index, countVar, count)
	}
	return Shard{index, count, launcher + " (" + indexVar + ")"}, nil
}

func (env environment) number(name string) (int, error) {
	value := env(name)
	if strings.TrimSpace(value) == "" {
		return 0, fmt.Errorf("%s is not set", name)
	}
	n, ok := natural(value)
	if !ok {
		return 0, fmt.Errorf("%s=%q is not a whole number from 0 to %d", name, value, MaxCount)
	}
	return n, nil
}

func (env environment) numberOr(name string, unset int) (int, error) {
	if env(name) == "" {
		return unset, nil
	}
	return env.number(name)
}
