//! The indexes of many genomes, beside our own FM-index: 1,000 copies of 100 kb, each with 0.1% of changes.

use super::index::{Ours, digest, sequence};
use crate::bench::{Bench, Contestant};
use crate::data::draw;
use crate::ours::*;
use crate::random::Random;

const COPIES: usize = 1000;
const LEN: usize = 100_000;
const QUERIES: usize = 2000;

pub fn run(bench: &mut Bench) {
    let kinds = [("r-index", BDR_INDEX_R), ("lz77", BDR_INDEX_LZ77)];
    let rows = |name| ["build", "count", "locate"].map(|job| format!("{name}/{job}"));
    if !kinds.iter().flat_map(|kind| rows(kind.0)).any(|row| bench.wants(&row)) {
        return;
    }
    let (genome, mut random) = (bench.data.genome("ecoli.fa"), Random(1000));
    let ancestor = draw(&mut random, &genome, LEN);
    let strains: Vec<_> =
        (0..COPIES).map(|_| random.mutate(ancestor, b"ACGT", LEN / 1000)).collect();
    let strains: Vec<_> = strains.iter().map(Vec::as_slice).collect();
    let queries: Vec<_> = (0..QUERIES)
        .map(|query| sequence(draw(&mut random, strains[query % COPIES], 36)))
        .collect();
    let count = |index: &Ours| {
        let mut counts = vec![0; QUERIES];
        index.count_into(&queries, &mut counts);
        digest(counts)
    };
    let fm = Ours::of_kind(&strains, BDR_INDEX_FM);
    println!("(the FM-index of this collection takes {} bytes)", fm.index.image_size);
    for (name, kind) in kinds {
        let (index, [building, counting, locating]) = (Ours::of_kind(&strains, kind), rows(name));
        let mut row = |row: &str, ours: &dyn Fn() -> u64, baseline: &dyn Fn() -> u64| {
            if bench.wants(row) {
                let contestants = vec![
                    Contestant::new("bordure", ours),
                    Contestant::new("our FM-index", baseline),
                ];
                bench.row(row, index.index.image_size, contestants);
            }
        };
        let build = |kind| count(&Ours::of_kind(&strains, kind));
        row(&building, &|| build(kind), &|| build(BDR_INDEX_FM));
        row(&counting, &|| count(&index), &|| count(&fm));
        row(&locating, &|| index.locate(&queries), &|| fm.locate(&queries));
    }
}
