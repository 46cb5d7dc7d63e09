#!/usr/bin/env bash
# Converts a batch in shards under GNU parallel, and joins them into the rows of one run:
#   recipes/parallel.sh SHARDS results.csv BATCH --from suba -a
# For more machines, put parallel's options in PARALLEL, as in PARALLEL='--sshlogin node1,node2
# --workdir .' on a shared file system. After an interruption, run it again.
set -euo pipefail
shards=$1 output=$2
shift 2

mkdir -p "$output.shards"
# A shard that is complete for this very batch is kept, and an unfinished one resumes.
seq "$shards" | parallel --quote --halt soon,fail=1 \
  alma-host convert "$@" --threads 1 --shard "{}/$shards" --output "$output.shards/{}-of-$shards.csv"
alma-host join --output "$output" -- "$output.shards"/*-of-"$shards".csv
rm -r "$output.shards"
