#!/bin/sh
# embed.sh NAME IMAGE: prints C that puts an image in flash, as NAME and NAME_size.
set -eu
echo "#include <stddef.h>"
echo "const unsigned char $1[] __attribute__((aligned(64))) = {"
od -An -v -tu1 "$2" | sed 's/[0-9][0-9]*/&,/g'
echo "};"
echo "const size_t $1_size = sizeof $1;"
