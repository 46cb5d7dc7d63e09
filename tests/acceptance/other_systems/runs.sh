#!/usr/bin/env bash
# runs.sh BUILT RESULTS [EMULATOR]: uses the programs in the folder BUILT, and leaves in the folder
# RESULTS only what must be the same on every system.
set -euo pipefail
checkout=$(cd "$(dirname "$0")/../../.." && pwd)
built=$1 results=$2 emulator=("${@:3}")

# A name that a shell would split, and that is not ASCII.
folder="$results.in use é"
mkdir "$results" "$folder"
cd "$folder"
cp "$checkout"/configs/inputs/* "$checkout"/configs/example-mq.toml "$checkout"/tests/stored/* .
find "$built" -maxdepth 1 -type f \( -name '*alma_plugin_*.so' -o -name '*.dll' -o -name 'line-oracle*' \) -exec cp {} . \;
program=$built/alma-host
[ -e "$program" ] || program=$program.exe

host() { timeout 900 "${emulator[@]}" "$program" "$@"; }

# learn NAME DIMENSION FLAGS: keeps the model, and the report's counts.
learn() {
  local name=$1 dimension=$2
  shift 2
  echo "$name"
  host "$@" --threads 2 --output "$name.json" --report report.json 2> errors || { cat errors; return 1; }
  grep -q "^  \"dimension\": $dimension,$" report.json || { cat report.json; return 1; }
  cp "$name.json" "$results"
  grep -E '^  "(status|dimension|[a-z]+_queries|cache_hits)"' report.json > "$results/$name.counts"
}

# The second run must find the first one's answers, and come to the same model.
learn_twice() {
  learn "$@" --cache "$1.sqlite"
  learn "$1-resumed" "${@:2}" --cache "$1.sqlite"
  grep -q '"cache_hits": [1-9]' report.json
  cmp "$1.json" "$1-resumed.json"
}

# ends NAME STATUS PHRASE FLAGS
ends() {
  local name=$1 expected=$2 phrase=$3 status=0
  shift 3
  echo "$name"
  host "$@" > said 2>&1 || status=$?
  [ $status = "$expected" ] && grep -q "$phrase" said && return
  echo "expected status $expected and \"$phrase\", got status $status and: $(cat said)"
  return 1
}

# Large enough for the blocked kernels, and for more than one strip of them.
host generate m2ma --dimension 300 --letters 2 --seed 1 --output random.json
cp random.json "$results"
learn dense 300 --plugin m2ma --input random.json
learn suba 21 --plugin suba --input abbb.txt
learn nba 6 --plugin nba --input response.hoa
learn_twice built-in 3 --plugin m2ma --input paper.txt

# One name finds the library on every system.
library=(--plugin ./libalma_plugin_example_mq.so --config example-mq.toml --set oracle.from_end=5 --tests 500)
learn_twice library 6 "${library[@]}"
learn_twice isolated 6 "${library[@]}" --isolate
cmp library.json isolated.json

for behaviour in honest exit hang; do
  printf 'plugin = "process"\nalphabet = ["a", "b"]\n[oracle]\ncommand = ["./line-oracle", "%s"]\nworkers = 2\n' $behaviour > $behaviour.toml
done
learn_twice process 33 --config honest.toml --tests 500
ends failing-process 3 'cannot go on' --config exit.toml
ends hanging-process 3 timeout_seconds --config hang.toml --set oracle.timeout_seconds=2 --set oracle.retries=0

faulty=(--plugin ./libalma_plugin_misbehaving.so --set 'alphabet=["a", "b"]' --tests 500)
ends panic 3 'out of cheese' "${faulty[@]}" --set oracle.fault=panic
ends crash 3 'a b' "${faulty[@]}" --set oracle.fault=segfault --isolate
learn printing 3 "${faulty[@]}" --set oracle.fault=print --isolate

echo 'standard streams'
host minimize response.hoa > "$results/minimal.txt"
printf 'a b\r\nb\r\n' | host query model-1.txt > "$results/answers.txt"
ends verdict 1 . empty sparse-model-1.json
cp said "$results/verdict.txt"
