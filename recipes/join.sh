#!/usr/bin/env bash
# Joins shards into the file that one run would have written: join.sh results.csv SHARD.csv...
set -euo pipefail
output=$1
shift

{
  head -n 1 "$1"
  for shard in "$@"; do tail -n +2 "$shard"; done | sort -t, -k1,1n
} > "$output.joining"
mv "$output.joining" "$output"
