#!/bin/sh
# `make demo`: searches, aligns and indexes phage lambda with the example programs.
set -eu
mkdir -p build/demo
cp examples-c/data/lambda.fa build/demo/lambda.fa
cd build/demo
PATH=../examples:$PATH

# show COMMENT COMMAND...
show() {
    printf '\n# %s\n' "$1"
    shift
    echo "\$ $*"
    "$@"
}

printf '>read\nTCATAACTTAATGTTTTATTTAAAATACCCTCTGAAAAGAAAGGTAACGACAGGTGCTGAAGGGAGCGAGGC\n' >read.fa
printf '>cos\nGGGCGGCGACCT\n>gene_N\nATGGATGCACAAACACGCCGCCGC\n' >probes.fa

show "The five EcoRI sites" search --forward GAATTC lambda.fa
show "A primer with mistakes, on either strand" search -k 3 GATGAGTTCGTCTCCGTACACTGG lambda.fa
show "A noisy read against the whole genome" align --mode local --pretty read.fa lambda.fa
show "An FM-index, saved to a file" index build lambda.fa lambda.bdr
show "The same file, mapped back and queried" index locate lambda.bdr probes.fa
show "The CPU level that all this ran at" search --version
