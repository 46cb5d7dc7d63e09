#!/usr/bin/env bash
# Converts a batch as a Slurm job array, a shard for each task. The array must run from 1 to N:
#   sbatch --array=1-32 recipes/slurm.sbatch BATCH --from suba -a
#   recipes/join.sh results.csv results-*-of-32.csv
# A task that runs out of time resumes when the array is submitted again.
#SBATCH --job-name=alma-convert
#SBATCH --cpus-per-task=4
#SBATCH --mem-per-cpu=2G
#SBATCH --time=04:00:00
set -euo pipefail

output="results-$SLURM_ARRAY_TASK_ID-of-$SLURM_ARRAY_TASK_COUNT.csv"
[ -e "$output" ] || exec alma-host convert "$@" --threads "$SLURM_CPUS_PER_TASK" \
  --shard "$SLURM_ARRAY_TASK_ID/$SLURM_ARRAY_TASK_COUNT" --output "$output"
