#!/bin/sh
# check-symbols.sh HEADER LIBRARY...: each library must define exactly the header's functions, and need
# only the C library's memory functions and abort.
set -eu
declared=$(grep -v '^ *[/*]' "$1" | grep -o 'bdr_[a-z0-9_]*(' | tr -d '(' | sort -u)
[ -n "$declared" ] || { echo "$1 declares nothing" >&2; exit 1; }
shift
for library; do
    case $library in *.so) table=--dynamic ;; *) table=--extern-only ;; esac
    symbols=$("${NM:-nm}" "$table" --format=posix "$library" | grep -v ':$' | sed 's/@[^ ]*//')
    defined=$(echo "$symbols" | awk '$2 !~ /[Uw]/ { print $1 }' | sort -u)
    # The linker itself supplies the offset table's name.
    needed=$(echo "$symbols" | awk '$2 ~ /[Uw]/ && $1 != "_GLOBAL_OFFSET_TABLE_" { print $1 }' | sort -u)
    unexpected=$(printf '%s\n' "$declared" "$defined" | sort | uniq -u
        echo "$needed" | grep -Evx 'memcpy|memmove|memset|memcmp|bcmp|abort' || true)
    [ -z "$unexpected" ] || { printf '%s: wrong symbols:\n%s\n' "$library" "$unexpected" >&2; exit 1; }
    echo "$library: defines $(echo "$defined" | wc -l) bdr_* functions; needs $(echo "$needed" | xargs)"
done
