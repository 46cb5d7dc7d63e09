#!/usr/bin/env bash
# Builds dist/alma-VERSION-TARGET.tar.gz for this system, and prints its path. The Python wheel and
# the source distribution are built beside it, which needs Python 3.
set -euo pipefail
cd "$(dirname "$0")/.."

cargo build --quiet --release --locked
built=${CARGO_TARGET_DIR:-target}/release
case "$(uname -s)" in
  Darwin) program=alma-host prefix=lib suffix=.dylib ;;
  MINGW* | MSYS* | CYGWIN*) program=alma-host.exe prefix='' suffix=.dll ;;
  *) program=alma-host prefix=lib suffix=.so ;;
esac
host=$built/$program
name=alma-$("$host" --version | cut -d' ' -f2)-$(rustc -vV | sed -n 's/^host: //p')

stage=$(mktemp -d)
trap 'rm -rf "$stage"' EXIT
root=$stage/$name
mkdir -p "$root"/{bin,lib,share/{alma,man/man1,bash-completion/completions,zsh/site-functions,fish/vendor_completions.d}}
cp "$host" "$root/bin"
for plugin in m2ma suba nba ltl example_mq; do
  cp "$built/${prefix}alma_plugin_$plugin$suffix" "$root/lib"
done
cp -R README.md configs docs examples recipes "$root/share/alma"
"$host" man > "$root/share/man/man1/alma-host.1"
"$host" completions bash > "$root/share/bash-completion/completions/alma-host"
"$host" completions zsh > "$root/share/zsh/site-functions/_alma-host"
"$host" completions fish > "$root/share/fish/vendor_completions.d/alma-host.fish"

mkdir -p dist
tar -czf "dist/$name.tar.gz" -C "$stage" "$name"

# Clusters run old systems. Zig links the wheel against glibc 2.17, whichever this machine has.
linking=()
[ "$(uname -s)" != Linux ] || linking=(--zig --compatibility manylinux2014)
if ! command -v maturin > /dev/null || ! python3 -c 'import ziglang' 2> /dev/null; then
  python3 -m venv "$stage/python"
  PATH=$stage/python/bin:$stage/python/Scripts:$PATH
  python -m pip install --quiet 'maturin[zig]>=1.9.4,<2' >&2
fi
maturin build --quiet --locked --release ${linking[@]+"${linking[@]}"} --out dist >&2
maturin sdist --out dist >&2
echo "dist/$name.tar.gz"
