#!/bin/sh
# check-datasets.sh: holds both stores of `datasets` to a brute force, on the 16 bacterial strains of `make data`.
set -eu
export LC_ALL=C
k=31
set -- data/strains/*.fa
[ $# = 16 ] || { echo "data/strains/ lacks the 16 strains; run 'make data'" >&2; exit 1; }
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

# Every fourth strain keeps only its repeats.
min_counts=1,1,1,2,1,1,1,2,1,1,1,2,1,1,1,2

# The queries: 10 lines in every 4,000 of each strain, and of a phage that none of them is.
awk '!/^>/ && FNR % 4000 >= 100 && FNR % 4000 < 110 { if (FNR % 4000 == 100) print ">query" ++queries; print }' \
    "$@" examples-c/data/lambda.fa >"$scratch/queries.fa"

build/examples/datasets -k $k --min-count $min_counts "$scratch/queries.fa" "$@" >"$scratch/colours"
build/examples/datasets -k $k --min-count $min_counts --store bloom --rate 0.01 "$scratch/queries.fa" "$@" >"$scratch/bloom"

# The brute force uses nothing of the library: it looks up every word of every strain among the queries' words.
awk -v k=$k -v min_counts=$min_counts '
    BEGIN { split(min_counts, least, ","); other["A"] = "T"; other["C"] = "G"; other["G"] = "C"; other["T"] = "A" }
    function turned(word,    at, result) {
        for (at = k; at > 0; at--) result = result other[substr(word, at, 1)]
        return result
    }
    FNR == 1 { file[set = files++] = FILENAME }
    /^>/ { text = ""; if (!set) name[++queries] = substr($1, 2); next }
    { text = substr(text, length(text) - k + 2 > 1 ? length(text) - k + 2 : 1) toupper($0); last = length(text) - k + 1 }
    !set {
        for (at = 1; at <= last; at++) {
            if ((word = substr(text, at, k)) ~ /[^ACGT]/) continue
            if (!(word in number)) number[word] = number[turned(word)] = ++words
            kmer[queries, ++kmers[queries]] = number[word]
        }
        next
    }
    { for (at = 1; at <= last; at++) if (substr(text, at, k) in number) seen[set, number[substr(text, at, k)]]++ }
    END {
        for (query = 1; query <= queries; query++) for (set = 1; set < files; set++) {
            held = 0
            for (at = 1; at <= kmers[query]; at++) {
                pair = set SUBSEP kmer[query, at]
                if (pair in seen && seen[pair] >= least[set]) held++
            }
            if (kmers[query]) printf "%s\t%s\t%.6g\t%d\t%d\n", name[query], file[set], held / kmers[query], held, kmers[query]
        }
    }
' "$scratch/queries.fa" "$@" >"$scratch/truth"

awk -F '\t' -v OFS='\t' '$4 > 0 { print $1, $2, $3 }' "$scratch/truth" | diff - "$scratch/colours"
echo "colours: all $(wc -l <"$scratch/colours") shares are exact"

awk -F '\t' '
    NR == FNR { share[$1, $2] = $3; next }
    { extra = int(share[$1, $2] * $5 + 0.5) - $4; if (extra < 0) missed++; wrong[$2] += extra; absent[$2] += $5 - $4; held += $4 }
    END {
        for (set in wrong) if (wrong[set] / absent[set] > worst) worst = wrong[set] / absent[set]
        print "bloom:", missed + 0, "shares too low, with", held, "k-mers held; the worst rate of false positives is", worst
        exit !(held > 100000 && missed == 0 && worst < 0.0115)
    }
' "$scratch/bloom" "$scratch/truth"
