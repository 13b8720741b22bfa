#!/bin/sh
# cross-cargo.sh TARGET STANDARD-CRATES COMMAND [ARGUMENT...]: runs Cargo for another target.
#
# It uses the target's standard library if rustup has installed that. Otherwise Debian's toolchain
# builds STANDARD-CRATES (core, or std) from source.
set -eu
target=$1 crates=$2 command=$3
shift 3
if [ -d "$("${RUSTC:-rustc}" --print target-libdir --target "$target")" ]; then
    exec "${CARGO:-cargo}" "$command" --target "$target" "$@"
elif [ -x /usr/bin/cargo ] && [ -d /usr/lib/rustlib/src/rust/library ]; then
    export RUSTC=/usr/bin/rustc RUSTDOC=/usr/bin/rustdoc RUSTC_BOOTSTRAP=1
    exec /usr/bin/cargo "$command" -Zbuild-std="$crates" --target "$target" "$@"
fi
echo "Rust cannot build for $target yet. Run 'rustup target add $target'," >&2
echo "or install Debian's rustc-web, cargo-web and rust-web-src." >&2
exit 1
