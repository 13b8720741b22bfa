#!/bin/sh
# isolate.sh ARCHIVE OBJECT: links Rust's static library into one object that defines only bdr_*.
#
# Left as it is, the archive would let Rust's compiler_builtins replace the program's own memset and
# maths functions, and would clash with any other Rust archive in the same link. --unique keeps each
# function in its own section, so that the program's --gc-sections drops what it does not call.
set -eu
roots=$("${NM:-nm}" -g --defined-only "$1" 2>/dev/null | awk '$3 ~ /^bdr_/ { print "-u", $3 }')
# shellcheck disable=SC2086 # one word for each flag
"${LD:-ld}" -r --gc-sections --unique $roots -o "$2" "$1"
"${OBJCOPY:-objcopy}" --wildcard --keep-global-symbol='bdr_*' --strip-debug \
    --remove-section=.llvmbc --remove-section=.llvmcmd "$2"
"${OBJCOPY:-objcopy}" --discard-locals "$2"
