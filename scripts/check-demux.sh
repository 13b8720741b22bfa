#!/bin/sh
# check-demux.sh: holds demux to its accuracy on the real nanopore reads of `make data`.
set -eu
twelve=$(mktemp)
trap 'rm -f "$twelve"' EXIT
head -n 24 examples-c/data/ont-barcodes.fa >"$twelve"

build/examples/demux "$twelve" data/nanopore.fq | awk '
    NR == FNR { if (FNR % 4 == 1) { name = substr($1, 2); sub(/.*truebc=/, ""); truth[name] = $1 + 0 }; next }
    $2 != "-" { if (substr($2, 8) + 0 == truth[$1]) right++; else wrong++ }
    END { print right + 0, "right and", wrong + 0, "wrong of", FNR; exit !(right >= 750 && wrong <= 1) }
' data/nanopore.fq -

build/examples/demux "$twelve" data/nanopore-plain.fq | awk '
    $2 != "-" { called++ }
    END { print called + 0, "called of", NR, "without a barcode"; exit !(NR > 0 && called == 0) }
'
