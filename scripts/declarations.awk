# Turns bordure.h into a C file that compiles only against a header with the same constants, layouts and functions.
# No struct has implicit padding, so each offset is the sum of the sizes before it.

BEGIN {
    split("char 1 uint8_t 1 uint16_t 2 int32_t 4 uint32_t 4 int64_t 8 uint64_t 8 double 8", plain)
    for (i = 1; i in plain; i += 2) wide[plain[i]] = narrow[plain[i]] = plain[i + 1]
    split("pointer size_t bdr_progress", word)
    for (i in word) { wide[word[i]] = 8; narrow[word[i]] = 4 }

    print "/* What a release declared. It compiles only against a bordure.h that keeps all of it. Made by `make freeze`. */"
    print "#include <bordure.h>\n"
    print "/* Bytes where pointers have 64 bits, then where they have 32. */"
    print "#define BYTES(wide, narrow) (sizeof(void *) == 8 ? wide : narrow)"
    print "#define SIZE(record, wide, narrow) _Static_assert(sizeof(record) == BYTES(wide, narrow), #record);"
    print "#define FIELD(record, field, type, wide, narrow) \\"
    print "    _Static_assert(offsetof(record, field) == BYTES(wide, narrow) && \\"
    print "                   __builtin_types_compatible_p(__typeof__(((record *)0)->field), type), #record \".\" #field);"
    print "#define CONSTANT(name, value) _Static_assert(name == value, #name);"
    print "/* A function or a macro must exist, and declaring it again must change nothing. */"
    print "#define FUNCTION(name) extern __typeof__(name) name;\n"
}

/^ *(\/\*|\*)/ || /^#define BDR_VERSION_/ { next }
continued { print; continued = continued == "macro" ? (/\\$/ ? "macro" : "") : (/;$/ ? "" : "function"); next }

/^#define BDR_[A-Z_]*BOUND/ {
    name = $2
    sub(/\(.*/, "", name)
    printf "#ifndef %s\n#error %s\n#endif\n%s\n", name, name, $0
    continued = /\\$/ ? "macro" : ""
    next
}
/^#define BDR_/ { print "CONSTANT(" $2 ", " $3 ")"; next }

/^typedef struct/ { record = $3; wide[record] = narrow[record] = grows = 0; next }
record && /^}/ {
    if (!grows) print "SIZE(" record ", " wide[record] ", " narrow[record] ")"
    record = ""
    next
}
record {
    match($0, /[a-z0-9_]+(\[[0-9]+\])?;$/)
    type = substr($0, 5, RSTART - 5)
    sub(/ $/, "", type)
    parts = split(substr($0, RSTART, RLENGTH - 1), field, /[][]/)
    count = parts > 1 ? field[2] : 1
    unit = type ~ /\*/ ? "pointer" : type
    sub(/^struct /, "", unit)
    if (!(unit in wide)) { print "line " NR ": unknown type " unit >"/dev/stderr"; exit 1 }
    if (field[1] == "size" && !wide[record]) grows = 1
    if (field[1] !~ /^(reserved|opaque)$/)
        print "FIELD(" record ", " field[1] ", " type (parts > 1 ? "[" count "]" : "") ", " wide[record] ", " narrow[record] ")"
    wide[record] += count * wide[unit]
    narrow[record] += count * narrow[unit]
    next
}

/^typedef/ { print; next }
match($0, /bdr_[a-z0-9_]*\(/) {
    print "FUNCTION(" substr($0, RSTART, RLENGTH - 1) ")\n" $0
    continued = /;$/ ? "" : "function"
}
