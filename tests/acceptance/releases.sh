#!/usr/bin/env bash
# Programs written against the first release keep working. Against today's alma-core and
# alma-plugin-api, that commit's tests and documented examples must pass, and its host, oracles,
# plugins and benchmarks must compile.
set -euo pipefail
cd "$(dirname "$0")/../.."
release=870e5a2
checkout=$PWD
work=$checkout/target/first-release

if [ "$(git rev-parse --is-shallow-repository)" = true ] && ! git cat-file -e "$release" 2> /dev/null && ! git fetch --quiet --unshallow; then
  echo "NOT CHECKED: this shallow clone lacks commit $release, and cannot fetch it." >&2
  exit
fi
rm -rf "$work"
mkdir -p "$work/old"
git archive "$release" alma-core alma-plugin-api | tar -x -C "$work/old"
git archive "$release" Cargo.toml alma-host alma-oracles benches plugins tests/misbehaving | tar -x -C "$work"
cp Cargo.lock "$work"

# The old workspace, in which the two libraries are today's.
sed -i.old -E -e 's|^members = .*|members = ["alma-host", "alma-oracles", "benches", "plugins/*", "tests/misbehaving", "users"]|' \
  -e '/^default-members/d' -e 's|^exclude = .*|exclude = ["old"]|' \
  -e 's#path = "(alma-core|alma-plugin-api)"#path = "../../\1"#' "$work/Cargo.toml"
mkdir -p "$work/users/src"
mv "$work/old/alma-core/tests" "$work/users"
cat > "$work/users/Cargo.toml" << 'END'
[package]
name = "users"
edition.workspace = true

[dependencies]
alma-core.workspace = true
alma-plugin-api.workspace = true
proptest = { version = "1", default-features = false, features = ["std"] }
serde.workspace = true
serde_json.workspace = true
END
# Each example of the old docs becomes one of this crate's.
# shellcheck disable=SC2016
find "$work/old" -name '*.rs' | sort | xargs awk '
  match($0, /^ *\/\/[\/!] ?/) {
    line = substr($0, RLENGTH + 1)
    fence = line ~ /^```/
    if (open || fence) print "//! " line
    if (fence) open = !open
  }' > "$work/users/src/lib.rs"

# The shared target folder has the dependencies. Only checking the plugins leaves today's in place.
export CARGO_TARGET_DIR=${CARGO_TARGET_DIR:-$checkout/target}
cd "$work"
cargo check --quiet --workspace
cargo test --quiet -p users
echo 'What was written against the first release still works.'
