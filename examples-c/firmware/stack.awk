# Bounds the stack of each bdr_* call in a Thumb-2 program, along the deepest chain of calls in its code.
# It reads `objdump -dr --no-show-raw-insn` of a link made with --emit-relocs, and fails beyond `budget` bytes.
#
# A frame is all that a function pushes and subtracts from sp. A call through a pointer may reach any function whose
# address is taken and that is not running already. The handler `abort` is the program's own, and counts as nothing.

function fail(message) { print "stack: " message >"/dev/stderr"; failed = 1; exit 1 }

function registers(list,    items, count, i, ends) {
    count = split(list, items, ",")
    for (i in items) if (split(items[i], ends, /-d/) == 2) { sub(/.*d/, "", ends[1]); count += ends[2] - ends[1] }
    return count
}

function deepest(name, pointers,    most, callees, i, depth, target) {
    if (name == "abort") return 0
    if (name in running) return pointers ? 0 : fail(name " is recursive")
    if (name in known) return known[name]
    running[name]
    most = 0
    split(calls[name], callees, " ")
    for (i in callees) {
        if ((depth = deepest(callees[i], pointers)) > most) most = depth
        if (callees[i] in open_ended) open_ended[name]
    }
    if (name in indirect) {
        open_ended[name]
        for (target in taken) if (target in frame && (depth = deepest(target, 1)) > most) most = depth
    }
    delete running[name]
    if (!(name in open_ended)) known[name] = frame[name] + most
    return frame[name] + most
}

BEGIN { FS = "\t" }
/^[0-9a-f]+ <.*>:$/ { here = substr($0, index($0, "<") + 1); sub(/>:$/, "", here); next }
/R_ARM_(ABS32|THM_MOVW_ABS_NC)/ { taken[$NF]; next }
$2 !~ /^[a-z]/ { next }

{ frame[here] += 0 }
$2 ~ /^v?push/ || ($2 ~ /^stmdb/ && $3 ~ /^sp!/) { frame[here] += ($2 ~ /^v/ ? 8 : 4) * registers(substr($3, index($3, "{"))); next }
match($3, /\[sp, #-[0-9]+\]!/) { frame[here] += substr($3, RSTART + 7, RLENGTH - 9); next }
$2 ~ /^sub/ && match($3, /^sp, (sp, )?#/) { frame[here] += substr($3, RLENGTH + 1); next }
$3 ~ /^sp,/ && $2 !~ /^(ldm|stm)/ && !($2 ~ /^add/ && $3 ~ /#[0-9]/) { fail(here " moves sp in an unknown way: " $0) }

$2 ~ /^(blx|bx)/ && $3 != "lr" && $3 !~ /</ { indirect[here]; next }
$2 ~ /^(b|cb)/ && match($3, /<[^+>]*/) {
    callee = substr($3, RSTART + 1, RLENGTH - 1)
    if (callee != here || ($2 == "bl" && $3 !~ /\+/)) calls[here] = calls[here] " " callee
}

END {
    if (failed) exit 1
    for (name in frame) if (name ~ /^bdr_/) {
        bytes = deepest(name, 0)
        printf "stack: at most %5d bytes in %s\n", bytes, name | "sort -k 7"
        if (bytes > worst) worst = bytes
    }
    close("sort -k 7")
    if (!worst || worst > budget) fail("the deepest call takes " worst " bytes, and the budget is " budget)
}
