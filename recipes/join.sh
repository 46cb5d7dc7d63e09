#!/usr/bin/env bash
# Joins shards into the file that one run would have written: join.sh results.csv SHARD.csv...
set -euo pipefail
exec alma-host join --output "$1" -- "${@:2}"
