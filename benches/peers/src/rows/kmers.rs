//! `kmers/count` and `unitigs/malaria`: whole processes, and their peak memory.

use std::cell::Cell;
use std::fs;
use std::hash::{DefaultHasher, Hash, Hasher};

use crate::bench::{Bench, Contestant};
use crate::process::{FOLDER, measured, number};

const K: usize = 31;

pub fn run(bench: &mut Bench) {
    if bench.wants("kmers/count") {
        let text = bench.data.path("chrX.fa").display().to_string();
        let totals = |report: String, labels: [&str; 2]| {
            let [distinct, total] = labels.map(|label| {
                let line = report.lines().find(|line| line.trim_start().starts_with(label));
                number(line.and_then(|line| line.split_whitespace().last()).expect("it reports"))
            });
            distinct << 32 | total
        };
        let ours = |peak: &_| {
            totals(
                measured(&format!("build/examples/kmers -k {K} --stats {text}"), peak),
                ["distinct", "total"],
            )
        };
        // Like ours, it writes no result.
        let kmc = format!("kmc -hp -t1 -k{K} -ci1 -fm -w {text} {FOLDER}/kmc {FOLDER}");
        let theirs = |peak: &_| {
            totals(measured(&kmc, peak), ["No. of unique k-mers", "Total no. of k-mers"])
        };
        compare(bench, "kmers/count", ours, "KMC", theirs);
    }
    if bench.wants("unitigs/malaria") {
        let text = bench.data.path("malaria.fa").display().to_string();
        let ours = |peak: &_| {
            let graph = measured(&format!("build/examples/unitigs -k {K} {text}"), peak);
            digest(graph.lines().filter_map(|line| line.strip_prefix("S\t")?.split('\t').nth(1)))
        };
        let bcalm = format!(
            "bcalm -in {text} -kmer-size {K} -abundance-min 1 -nb-cores 1 -out {FOLDER}/bcalm -out-tmp {FOLDER}"
        );
        let theirs = |peak: &_| {
            measured(&bcalm, peak);
            let fasta = fs::read_to_string(format!("{FOLDER}/bcalm.unitigs.fa"))
                .expect("it has written them");
            digest(fasta.lines().filter(|line| !line.starts_with('>')))
        };
        compare(bench, "unitigs/malaria", ours, "BCALM 2", theirs);
    }
}

fn compare(
    bench: &mut Bench,
    row: &str,
    ours: impl Fn(&Cell<usize>) -> u64,
    peer: &'static str,
    theirs: impl Fn(&Cell<usize>) -> u64,
) {
    let [our_peak, their_peak] = [0, 0].map(Cell::new);
    ours(&our_peak);
    let contestants = vec![
        Contestant::new("bordure", || ours(&our_peak)),
        Contestant::new(peer, || theirs(&their_peak)),
    ];
    bench.row(row, our_peak.get(), contestants);
    println!(
        "    peak memory: ours {} MB, {peer} {} MB",
        our_peak.get() / 1_000_000,
        their_peak.get() / 1_000_000
    );
}

/// Of the unitigs in any order and on either strand. A cycle may start anywhere, so only its length counts.
fn digest<'a>(unitigs: impl Iterator<Item = &'a str>) -> u64 {
    unitigs.map(str::as_bytes).fold(0, |sum, unitig| {
        // Of A, C, G and T, bit 1 tells the pairs apart.
        let complement = |&base: &u8| base ^ if base & 2 == 0 { b'A' ^ b'T' } else { b'C' ^ b'G' };
        let (reversed, mut hasher) =
            (unitig.iter().rev().map(complement).collect::<Vec<_>>(), DefaultHasher::new());
        if unitig.ends_with(&unitig[..K - 1]) {
            unitig.len().hash(&mut hasher)
        } else {
            unitig.min(&reversed).hash(&mut hasher)
        }
        sum.wrapping_add(hasher.finish())
    })
}
