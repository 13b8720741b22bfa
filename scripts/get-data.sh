#!/bin/sh
# get-data.sh FOLDER [NAME]: unpacks real sequences from Debian's packages, without installing those.
set -eu
mkdir -p "$1"
data=$(cd "$1" && pwd)
only=${2:-}
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

# get NAME PACKAGE FILE
get() {
    [ "${only:-$1}" = "$1" ] && [ ! -e "$data/$1" ] || return 0
    if [ ! -d "$2" ]; then
        apt-get download -qq -o APT::Sandbox::User="$(id -un)" "$2" ||
            { echo "Cannot download $2. Has 'apt-get update' been run?" >&2; exit 1; }
        dpkg-deb --extract "$2"_*.deb "$2"
    fi
    gzip -dc "$(find "$2" -name "$3" | head -n 1)" >"$data/$1.part"
    mv "$data/$1.part" "$data/$1"
    echo "$1"
}

get chrX.fa smalt-examples hs37chrXtrunc.fa.gz
get malaria.fa smalt-examples genome_1.fa.gz
get ecoli.fa ragout-examples MG1655-K12.fasta.gz
get ecoli536.fa bowtie-examples NC_008253.fna.gz
get proteins.fa mmseqs2-examples DB.fasta.gz
get queries.fa mmseqs2-examples QUERY.fasta.gz
get nanopore.fq qcat-examples barcode_1k.fastq.gz
get nanopore-plain.fq qcat-examples nobarcode_1k.fastq.gz
get short-reads.fq unicycler-data short_reads_1.fastq.gz
