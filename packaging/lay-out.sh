#!/bin/sh
# lay-out.sh FOLDER LIBDIR PREFIX: copies what `make` built into FOLDER, for use from PREFIX or, if that is empty, from
# wherever it is moved. VERSION and SONAME are in the environment; without a soname there is no shared library.
set -eu
umask 022
folder=$1 libdir=${2%/} prefix=$3
case $libdir in /* | *..* | "") echo "LIBDIR must be a path inside PREFIX, such as lib64" >&2 && exit 1 ;; esac
libraries=$folder/$libdir
up=$(echo "$libdir" | sed 's|[^/][^/]*|..|g')
pointer_bytes=$(echo __SIZEOF_POINTER__ | ${CC:-cc} -E -P -x c - | tr -d '[:space:]')

mkdir -p "$folder/include" "$folder/share/doc/bordure" "$libraries/pkgconfig" "$libraries/cmake/bordure"
install -m 644 include/bordure.h include/bordure.hpp "$folder/include"
install -m 644 LICENSE "$folder/share/doc/bordure"
install -m 644 build/libbordure.a "$libraries"
if [ -n "$SONAME" ]; then
    install -m 755 "build/$SONAME" "$libraries/libbordure.so.$VERSION"
    ln -sf "libbordure.so.$VERSION" "$libraries/$SONAME"
    ln -sf "$SONAME" "$libraries/libbordure.so"
fi

for template in packaging/*.cmake.in; do
    sed "s|@VERSION@|$VERSION|; s|@SONAME@|$SONAME|; s|@UP@|$up|; s|@POINTER_BYTES@|$pointer_bytes|" "$template" \
        >"$libraries/cmake/bordure/$(basename "$template" .in)"
done

[ -n "$prefix" ] || prefix="\${pcfiledir}/../$up"
cat >"$libraries/pkgconfig/bordure.pc" <<END
prefix=$(printf '%s\n' "$prefix" | sed 's/ /\\ /g')
includedir=\${prefix}/include
libdir=\${prefix}/$libdir

Name: bordure
Description: Matchers, aligners and indexes for biological sequences that never allocate
Version: $VERSION
Cflags: -I\${includedir}
Libs: -L\${libdir} -lbordure
END
