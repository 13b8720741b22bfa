#!/bin/sh
# get-data.sh FOLDER [NAME]: unpacks real sequences from Debian's packages, without installing those.
# NAME is one file, or one folder of them.
set -eu
mkdir -p "$1"
data=$(cd "$1" && pwd)
only=${2:-}
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

# get NAME PACKAGE FILE
get() {
    case $1 in "${only:-$1}" | "$only"/*) ;; *) return 0 ;; esac
    [ ! -e "$data/$1" ] || return 0
    if [ ! -d "$2" ]; then
        apt-get download -qq -o APT::Sandbox::User="$(id -un)" "$2" ||
            { echo "Cannot download $2. Has 'apt-get update' been run?" >&2; exit 1; }
        dpkg-deb --extract "$2"_*.deb "$2"
    fi
    mkdir -p "$(dirname "$data/$1")"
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

# strains SPECIES STRAIN...
strains() {
    species=$1
    shift
    for strain; do get "strains/$species-$strain.fa" ragout-examples "$strain.fasta.gz"; done
}

strains ecoli DH1 MG1655-K12
strains hpylori ELS37 G27 Gambia94_24 Puno120 SJM180
strains saureus COL JKD6008 N315 RF122 USA300_FPR3757
strains vcholerae H1 O1_Inaba O1_biovar O395
