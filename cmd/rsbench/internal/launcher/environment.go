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
	case env("JOB_COMPLETION_INDEX") != "":
		s.Ignored = append(s.Ignored, "the Kubernetes Indexed Job")
	}
	return s, nil
}

func (env environment) launcher() (Shard, error) {
	mpi, err := env.mpi()
	inArray := env("SLURM_ARRAY_TASK_ID") != ""
	switch {
	case err != nil:
		return Shard{}, err
	case inArray && mpi.Count > 1:
		mpi.Ignored = append(mpi.Ignored, "the Slurm array")
		return mpi, nil
	case inArray: // a lone rank splits nothing
		return env.arrayAndSrun()
	case mpi.Count > 0:
		return mpi, nil
	}
	return env.srun()
}

func (env environment) mpi() (Shard, error) {
	s, err := env.rank("Open MPI", "OMPI_COMM_WORLD_RANK", "OMPI_COMM_WORLD_SIZE")
	if err != nil || s.Count > 0 || env.pmiIsSrun() {
		return s, err
	}
	return env.rank("PMI", "PMI_RANK", "PMI_SIZE")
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
	return Shard{Index: index, Count: count, Source: "Kubernetes (JOB_COMPLETION_INDEX)"}, nil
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
	return Shard{Index: index, Count: count, Source: launcher + " (" + indexVar + ")"}, nil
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
