#!/usr/bin/env bash
# Programs written against a release keep working. For each release, against today's libraries:
#   api     each public item is still there, as it was
#   rust    its host, plugins and benchmarks compile, and its libraries' tests and documented examples pass
#   python  its Python tests pass, with the package that `python3` finds
# Arguments choose among these checks.
set -euo pipefail
cd "$(dirname "$0")/../.."
releases=(870e5a2 fa5bc96)
checks=" ${*:-api rust python} "
# The notebook is slow, and the version that the command prints is no promise.
python_tests='not notebook and not test_statuses_and_version'
# This one expects an edge for the empty word to be refused, and such edges are read now.
obsolete_test=what_is_no_such_automaton_is_refused_with_its_cause
checkout=$PWD
work=$checkout/target/releases
# The shared target folder has the dependencies.
export CARGO_TARGET_DIR=${CARGO_TARGET_DIR:-$checkout/target}

# Only the libraries that a release has, of those that there are today.
libraries_of() {
  git ls-tree --name-only "$1" alma-core alma-plugin-api alma-oracles alma-run
}

# Every release is unpacked in the same place, so that today's libraries are built once for all of them.
unpack() {
  rm -rf "$work/source"
  mkdir -p "$work/source"
  git archive "$1" | tar -x -m -C "$work/source"
  cp Cargo.lock "$work/source"
  # With a version of their own, the old crates are not built over today's.
  sed -i.old -E "s/^version = \"(.*)\"/version = \"\\1+$1\"/" "$work/source/Cargo.toml"
}

# Writes rustdoc's JSON for the libraries of the workspace in $1 to the folder $2, with further flags for rustdoc.
describe() {
  # A stable rustdoc writes JSON only with this variable. Given to cargo, it would rebuild the dependencies.
  printf '#!/bin/sh\nRUSTC_BOOTSTRAP=1 exec rustdoc "$@"\n' > "$work/rustdoc"
  chmod +x "$work/rustdoc"
  rm -rf "$CARGO_TARGET_DIR"/doc/alma_*.json "$2"
  RUSTDOC=$work/rustdoc RUSTDOCFLAGS="-Z unstable-options --output-format json --cap-lints allow ${*:3}" \
    cargo doc --quiet --workspace --lib --no-deps --manifest-path "$1/Cargo.toml"
  mkdir "$2"
  for library in $(libraries_of HEAD); do
    [ ! -d "$1/$library" ] || mv "$CARGO_TARGET_DIR/doc/${library//-/_}.json" "$2"
  done
}

check_api() {
  describe "$work/source" "$work/api-$1"
  python3 tests/acceptance/public_api.py "$work/api-$1" "$work/api-today"
}

# Makes the old workspace one in which the libraries are today's, and a crate `users` has their old tests.
check_rust() (
  libraries=$(libraries_of "$1")
  cd "$work/source"
  mkdir -p users/src users/tests
  cat > users/Cargo.toml << END
[package]
name = "users"
edition.workspace = true
version.workspace = true

[dependencies]
alma-core.path = "$checkout/alma-core"
alma-oracles.path = "$checkout/alma-oracles"
alma-plugin-api.path = "$checkout/alma-plugin-api"
alma-run.path = "$checkout/alma-run"
proptest = { version = "1", default-features = false, features = ["std"] }
roxmltree = "0.20"
serde.workspace = true
serde_json.workspace = true
tempfile.workspace = true
unicode-width = "0.2"
END
  for library in $libraries; do
    [ ! -d "$library/tests" ] || cp -R "$library/tests/." users/tests
    # Each example of the old docs becomes one of this crate's.
    # shellcheck disable=SC2016
    find "$library/src" -name '*.rs' | sort | xargs awk '
      match($0, /^ *\/\/[\/!] ?/) {
        line = substr($0, RLENGTH + 1)
        fence = line ~ /^```/
        if (open || fence) print "//! " line
        if (fence) open = !open
      }' >> users/src/lib.rs
    rm -r "$library"
    sed -i.old "s|path = \"$library\"|path = \"$checkout/$library\"|" Cargo.toml
  done
  sed -i.old -e '/^default-members/d' \
    -e 's|^members = .*|members = ["alma-host", "benches", "plugins/*", "tests/misbehaving", "users"]|' Cargo.toml
  # Only checking the plugins leaves today's libraries in place. Deprecated names are what is tested.
  cargo check --quiet --workspace 2> check.log || { cat check.log >&2 && exit 1; }
  cargo test --quiet --no-fail-fast -p users --config profile.dev.package.alma-core.opt-level=1 -- --skip "$obsolete_test"
)

check_python() {
  [ -d "$work/source/alma-python" ] || return 0
  if python3 -c 'import alma' 2> /dev/null; then
    (cd "$work/source" && python3 -m pytest --quiet -k "$python_tests")
  else
    echo 'NOT CHECKED: python3 lacks the package alma, which tests/acceptance/python.sh installs.' >&2
  fi
}

if [ "$(git rev-parse --is-shallow-repository)" = true ] && ! git cat-file -e "${releases[0]}" 2> /dev/null && ! git fetch --quiet --unshallow; then
  echo "NOT CHECKED: this shallow clone lacks commit ${releases[0]}, and cannot fetch it." >&2
  exit
fi
mkdir -p "$work"
# A deprecated alias may be hidden from the docs, but what a release hid was never promised.
[[ $checks != *' api '* ]] || describe "$checkout" "$work/api-today" --document-hidden-items
for release in "${releases[@]}"; do
  unpack "$release"
  for check in api python rust; do
    [[ $checks != *" $check "* ]] || "check_$check" "$release"
  done
  echo "What was written against $release still works."
done
