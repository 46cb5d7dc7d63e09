#!/usr/bin/env bash
# other_systems.sh [BUILT]: builds for ARM Linux and Windows, runs both here, under QEMU and Wine, and
# compares their results with those of the x86-64 build in the folder BUILT. It also type-checks the
# code for macOS. Needs Debian 12 on x86-64, and root if a package is missing.
set -euo pipefail
checkout=$(cd "$(dirname "$0")/../.." && pwd)
parts=$checkout/tests/acceptance/other_systems
target=$checkout/target/other-systems
native=$(realpath -m "${1:-$checkout/target/debug}")
arm=aarch64-unknown-linux-gnu windows=x86_64-pc-windows-gnu macos=aarch64-apple-darwin
crates=(-p alma-host -p alma-plugin-example-mq -p alma-plugin-misbehaving -p alma-tests)
cd "$checkout"

install_packages() {
  local usual_cargo packages=(rustc-web cargo-web rust-web-src gcc-aarch64-linux-gnu libc6-dev-arm64-cross
    qemu-user gcc-mingw-w64-x86-64-win32 wine wine64)
  [ "$(dpkg-query -W -f '${db:Status-Status}\n' "${packages[@]}" 2> /dev/null | grep -cx installed)" != ${#packages[@]} ] || return 0
  # Debian's Rust goes to /usr/bin, and must not hide the one that everything else is built with.
  usual_cargo=$(command -v cargo)
  if [[ :${PATH%%"${usual_cargo%/*}"*} =~ :(/usr)?/bin: && ! $usual_cargo -ef /usr/bin/cargo ]]; then
    echo "Put ${usual_cargo%/*} before /usr/bin on the PATH, or Debian's Rust would replace yours." >&2
    return 1
  fi
  apt-get update -qq
  DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends --no-remove "${packages[@]}"
}

# Debian's Rust comes with the source of its standard library, and so can build for any target.
# Compiling takes far longer than the runs do, hence no optimization. The exception is the hash,
# which each report takes of a whole program.
cross() {
  RUSTC_BOOTSTRAP=1 RUSTC=/usr/bin/rustc CARGO_INCREMENTAL=0 CARGO_TARGET_DIR=$target \
    CARGO_TARGET_AARCH64_UNKNOWN_LINUX_GNU_LINKER=aarch64-linux-gnu-gcc \
    CARGO_TARGET_AARCH64_UNKNOWN_LINUX_GNU_RUNNER=qemu-aarch64 \
    /usr/bin/cargo -Zbuild-std --locked --config profile.dev.debug=false \
    --config profile.dev.opt-level=0 --config profile.dev.package.alma-core.opt-level=0 \
    --config profile.dev.package.sha2.opt-level=3 "$@"
}

install_packages
work=$(mktemp -d)
export QEMU_LD_PREFIX=/usr/aarch64-linux-gnu LC_ALL=C.UTF-8 RUST_BACKTRACE=0
# A Wine of its own, without the optional parts that it would download, or the debugger's window.
export WINEPREFIX=$work/wine WINEDEBUG=-all WINEDLLOVERRIDES='mscoree,mshtml,winemenubuilder.exe,winedbg.exe='
trap 'wineserver --kill 2> /dev/null && wineserver --wait; rm -rf "$work"' EXIT

echo '== building'
[ $# -gt 0 ] || cargo build --locked --target-dir target "${crates[@]}"
cross build --target $arm --target $windows "${crates[@]}"

echo '== x86-64 Linux'
"$parts/runs.sh" "$native" "$work/native"

echo '== ARM Linux, under QEMU'
aarch64-linux-gnu-gcc -shared -fPIC -o "$work/exec_in_qemu.so" "$parts/exec_in_qemu.c"
QEMU_SET_ENV=LD_PRELOAD=$work/exec_in_qemu.so ALMA_KERNEL=neon "$parts/runs.sh" "$target/$arm/debug" "$work/arm" qemu-aarch64
diff -r "$work/native" "$work/arm"

echo '== Windows, under Wine'
x86_64-w64-mingw32-gcc -shared -o "$target/$windows/debug/bcryptprimitives.dll" "$parts/process_prng.c"
mkdir "$WINEPREFIX"
wineserver --persistent
wineboot --init > /dev/null 2>&1
"$parts/runs.sh" "$target/$windows/debug" "$work/windows" wine
diff -r "$work/native" "$work/windows"

echo '== the NEON and portable kernels against their naive twins, optimized, under QEMU'
cross --config profile.dev.package.alma-core.opt-level=3 test --target $arm -p alma-core --lib gf2::tests::every_ | tee "$work/kernels"
grep -q 'every_product_kernel.* ok$' "$work/kernels"

echo '== macOS, types only'
# Nothing is linked, so the C parts need not be compiled.
CC_aarch64_apple_darwin=true AR_aarch64_apple_darwin=true SDKROOT=/ cross check --target $macos "${crates[@]}"
echo 'ARM Linux and Windows give the same bytes as x86-64 Linux.'
