#!/bin/sh
# Indexes 3.1 Gb, and checks the index's hits against a scan. `make scale` runs it.
# It needs 21 GB of memory, 5 GB of disk and GNU time.
set -eu
programs=build/examples
folder=build/scale
timed() {
    program=$1
    shift
    /usr/bin/time -f "$program $1: %e s, %M KiB at most" "$programs/$program" "$@"
}

$folder/scale 3100000000 $folder/queries.fa data/chrX.fa data/malaria.fa data/ecoli.fa data/ecoli536.fa >$folder/text.fa
tail -n 300 $folder/queries.fa | head -n 10 >$folder/few.fa
timed index build $folder/text.fa $folder/text.bdr
echo "image: $(wc -c <$folder/text.bdr) bytes"

# compare ERRORS QUERIES
compare() {
    timed index locate -k "$1" $folder/text.bdr "$2" >$folder/index.bed
    timed search -k "$1" -f "$2" $folder/text.fa >$folder/scan.bed
    for side in index scan; do sort -o $folder/$side.bed $folder/$side.bed; done
    cmp $folder/index.bed $folder/scan.bed
    awk '$2 >= 2^31 { far++ } $1 != "copy0" { later++ }
        END { print NR " equal hits: " far + 0 " past 2^31 in the first record, " later + 0 " in later ones"; exit !(far && later) }' \
        $folder/index.bed
}
compare 0 $folder/queries.fa
compare 2 $folder/few.fa
rm -r $folder
