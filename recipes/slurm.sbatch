#!/usr/bin/env bash
# Converts a batch as a Slurm job array, a shard for each task. The array must run from 1 to N:
#   sbatch --array=1-32 recipes/slurm.sbatch BATCH --from suba -a
#   alma-host join results-*-of-32.csv --output results.csv
# When the array is submitted again, complete shards are kept and unfinished ones resume. To submit
# only some tasks, say how many there are in all: SHARDS=32 sbatch --array=3,7 ...
#SBATCH --job-name=alma-convert
#SBATCH --cpus-per-task=4
#SBATCH --mem-per-cpu=2G
#SBATCH --time=04:00:00
set -euo pipefail

shard=$SLURM_ARRAY_TASK_ID shards=${SHARDS:-$SLURM_ARRAY_TASK_COUNT}
exec alma-host convert "$@" --threads "$SLURM_CPUS_PER_TASK" \
  --shard "$shard/$shards" --output "results-$shard-of-$shards.csv"
