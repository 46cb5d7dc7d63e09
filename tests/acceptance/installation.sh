#!/usr/bin/env bash
# Installs the host in every documented way, and uses each copy away from the checkout: the commands
# of the README and of the manual, the release archive, the wheel, and the recipes for shards.
set -euo pipefail
checkout=$(cd "$(dirname "$0")/../.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
# Every build shares its intermediate files with the others, and still leaves its results where the
# manual says. The way of installing is on test here, so nothing is optimized.
export CARGO_BUILD_BUILD_DIR=$checkout/target/installation CARGO_PROFILE_RELEASE_OPT_LEVEL=0
unset CARGO_TARGET_DIR

# The `sh` blocks of a page, in which `<!-- file: NAME -->` before any block writes it to that file.
commands_of() {
  awk '/^<!-- file: / { file = $3; next }
       /^```/ && open { if (file) print "END_OF_FILE"; open = keep = 0; file = ""; next }
       /^```/ { open = 1; keep = file || $0 == "```sh"; if (file) print "cat > " file " <<'\''END_OF_FILE'\''"; next }
       keep' "$1"
}

# Takes the folder of a host, and flags for new-plugin.
learns_with_a_new_plugin() (
  host=$1/alma-host
  shift
  cd "$(mktemp -d -p "$work")"
  "$host" new-plugin my-mq "$@"
  cd my-mq
  cargo build --quiet --release
  [ "$("$host" --plugin target/release/libmy_mq.so --config run.toml -d)" = 3 ]
)

# Takes what pip is to install, into a new environment.
learns_from_python() (
  cd "$(mktemp -d -p "$work")"
  python3 -m venv environment
  environment/bin/pip install --quiet "$1"
  environment/bin/python - "$work/clone/target/release/libalma_plugin_example_mq.so" << 'END'
import sys, zlib, alma
assert alma.learn(lambda word: zlib.crc32("".join(word).encode()) & 1, "ab").model.dimension == 33
assert alma.learn({"modulus": 7}, "ab", plugin=sys.argv[1]).model.dimension == 7
END
  [ "$(environment/bin/alma-host --plugin ltl --set oracle.formula=GFa --isolate -d)" = 3 ]
)

echo '== the README, word for word, in a fresh clone'
git clone --quiet "$checkout" "$work/clone"
export CARGO_INSTALL_ROOT=$work/from-checkout PATH=$work/from-checkout/bin:$PATH
# The caller has run the tests already.
(cd "$work/clone" && commands_of README.md | grep -v '^cargo test' > "$work/page.sh" && bash -e "$work/page.sh" > /dev/null)

# This comes before the wheel, which can then reuse most of what pip has compiled.
echo '== pip install from a git URL'
learns_from_python "git+file://$work/clone"

echo '== the release archive'
mkdir "$work/archive"
tar -xzf "$work/clone/$("$work/clone/scripts/release.sh")" -C "$work/archive" --strip-components 1
[ "$("$work/archive/bin/alma-host" --config "$work/archive/share/alma/configs/example-mq.toml" -d)" = 13 ]
"$work/archive/bin/alma-host" --version | grep -qF "($(git -C "$work/clone" rev-parse HEAD | cut -c1-7))"
[ "$(find "$work/archive/lib" -type f | wc -l)" = 5 ]
grep -q new-plugin "$work/archive/share/man/man1/alma-host.1" "$work/archive/share/bash-completion/completions/alma-host"

echo '== the wheel'
learns_from_python "$work"/clone/dist/alma_m2ma-*-cp39-abi3-*manylinux_2_17_*.whl

echo '== the source distribution'
learns_from_python "$work"/clone/dist/alma_m2ma-*.tar.gz

echo '== cargo install from a git URL, and from the packaged crates'
cargo install --quiet --locked --git "file://$work/clone" alma-host --root "$work/from-git"
learns_with_a_new_plugin "$work/from-git/bin" --api "file://$work/clone"
learns_with_a_new_plugin "$work/from-git/bin" --lasso --api "$work/clone"
(cd "$work/clone" && cargo package --quiet --workspace --no-verify)
mkdir "$work/crates"
patches=()
for crate in alma-core alma-oracles alma-plugin-api alma-run alma-host; do
  tar -xzf "$work/clone/target/package/$crate"-[0-9]*.crate -C "$work/crates"
  [ $crate = alma-host ] || patches+=(--config "patch.crates-io.$crate.path='$(echo "$work/crates/$crate"-[0-9]*)'")
done
cargo install --quiet --path "$work/crates"/alma-host-[0-9]* "${patches[@]}" --root "$work/from-crates"

echo '== the manual, with no checkout and no crates left'
rm -rf "$work/clone" "$work/crates"
learns_with_a_new_plugin "$work/from-crates/bin" --lasso
for page in plugins machines commands omega ltl clusters pictures reading; do
  mkdir "$work/$page"
  commands_of "$checkout/docs/$page.md" > "$work/page.sh"
  (cd "$work/$page" && bash -e "$work/page.sh" > /dev/null)
done

echo '== shards, under GNU parallel and as Slurm starts them'
cd "$work"
batch=("$checkout/configs/inputs/recipe.txt" --from nba -a)
alma-host convert "${batch[@]}" --output whole.csv
"$checkout/recipes/parallel.sh" 7 'in parallel.csv' "${batch[@]}"
cmp whole.csv 'in parallel.csv'
for task in 1 2 3; do
  SLURM_ARRAY_TASK_ID=$task SLURM_ARRAY_TASK_COUNT=3 SLURM_CPUS_PER_TASK=1 bash "$checkout/recipes/slurm.sbatch" "${batch[@]}"
done
"$checkout/recipes/join.sh" array.csv results-*-of-3.csv
cmp whole.csv array.csv
echo 'Every way of installing works.'
