#!/bin/sh
#SBATCH --job-name=winnow
#SBATCH --array=1-4
#SBATCH --cpus-per-task=1

# Each task of the array writes one part. The arguments are those of 'rsbench sample', and must hold a seed:
#
#   sbatch sample.sbatch 'gamma(2.5)' -n 1e9 --seed 42
#   cat part-*.f64 > all.f64
#
# They come last, so that they override the flags below. To redo one part:
#
#   sbatch --array=0 sample.sbatch 'gamma(2.5)' -n 1e9 --seed 42 --shard 2/4
exec rsbench sample --workers "${SLURM_CPUS_PER_TASK:-1}" --shard auto -o 'part-{shard}.f64' "$@"
