//! `edit/*`, `affine/*` and `local/*`: pairs of sequences, each aligned with a CIGAR. `sweep/*` and
//! `sweep150/*` do the same over all divergences, and run only when they are asked for.

mod aligners;
mod pairs;

use std::time::Instant;

use aligners::{Aligner, Scores};
use pairs::{Pair, Shape};

use crate::bench::{Bench, Contestant};
use crate::ours;

const AFFINE: Scores = [0, 4, 6, 2];
const LOCAL: Scores = [2, 4, 4, 2];
/// A peer that needs more seconds than this for a round is timed on the pairs that it does by then.
const PATIENCE: f64 = 0.5;

type Run = fn(&mut Bench, &str, &[Pair]);

/// Each row's name, its kind, its pairs, and how many keep the fastest peer busy for 0.05 to 0.5 s.
const ROWS: [(&str, Run, Shape, usize); 12] = [
    ("edit/10", tiny, Shape::copy(10, 100), 100_000),
    ("edit/150", edit, Shape::copy(150, 50), 50_000),
    ("edit/1k", edit, Shape::copy(1000, 50), 5000),
    ("edit/10k-close", edit, Shape::copy(10_000, 10), 1500),
    ("edit/10k", edit, Shape::copy(10_000, 100), 40),
    ("edit/100k", edit, Shape::copy(100_000, 100), 2),
    ("affine/150", affine, Shape::copy(150, 50), 20_000),
    ("affine/1k", affine, Shape::copy(1000, 50), 1000),
    ("affine/10k-close", affine, Shape::copy(10_000, 10), 250),
    ("affine/10k", affine, Shape::copy(10_000, 100), 5),
    ("affine/100k", huge, Shape::copy(100_000, 100), 1),
    ("local/150", local, Shape::part(150, 400, 50), 2000),
];

pub fn run(bench: &mut Bench) {
    for (row, run, shape, count) in ROWS {
        if bench.wants(row) {
            run(bench, row, &shape.draw(&bench.data, count));
        }
    }
    sweep(bench, "sweep", 10_000);
    sweep(bench, "sweep150", 150);
}

fn sweep(bench: &mut Bench, family: &str, len: usize) {
    let divergences = [0, 1, 3, 10, 20, 30, 50, 100, 200, 300, 400];
    let mut shapes: Vec<_> = (divergences.into_iter())
        .map(|rate| ((rate as f64 / 10.0).to_string(), Shape::copy(len, rate), len * rate / 1000))
        .collect();
    shapes.push(("unrelated".into(), Shape::Unrelated { len }, len / 2));
    shapes.push(("unequal".into(), Shape::part(len / 2, len, 50), len / 2));
    for (kind, run, weight) in [("edit", edit as Run, 4), ("affine", affine, 40)] {
        for (name, shape, edits) in &shapes {
            let row = format!("{family}/{kind}/{name}");
            if bench.names(&row) {
                // Roughly a wavefront's nanoseconds, until a whole matrix takes fewer.
                let cost = 1000 + 2 * len + weight * edits.min(&1200).pow(2);
                run(bench, &row, &shape.draw(&bench.data, (80_000_000 / cost).max(2)));
            }
        }
    }
}

fn tiny(bench: &mut Bench, row: &str, pairs: &[Pair]) {
    race(bench, row, pairs, aligners::ours_edit(pairs), vec![aligners::edlib()]);
}

fn edit(bench: &mut Bench, row: &str, pairs: &[Pair]) {
    let peers = vec![aligners::wfa2_edit(false), aligners::wfa2_edit(true), aligners::edlib()];
    race(bench, row, pairs, aligners::ours_edit(pairs), peers);
}

fn affine(bench: &mut Bench, row: &str, pairs: &[Pair]) {
    let peers = vec![
        aligners::wfa2(false, AFFINE),
        aligners::wfa2(true, AFFINE),
        aligners::ksw2(AFFINE),
        aligners::parasail("parasail scan", "nw_trace_scan", AFFINE, &pairs[0]),
        aligners::parasail("parasail striped", "nw_trace_striped", AFFINE, &pairs[0]),
    ];
    race(bench, row, pairs, aligners::ours(ours::BDR_GLOBAL, AFFINE, pairs), peers);
}

/// Each of the other peers would need 10 GB or more.
fn huge(bench: &mut Bench, row: &str, pairs: &[Pair]) {
    let peers = vec![aligners::wfa2(true, AFFINE)];
    race(bench, row, pairs, aligners::ours(ours::BDR_GLOBAL, AFFINE, pairs), peers);
}

fn local(bench: &mut Bench, row: &str, pairs: &[Pair]) {
    let peers = vec![
        aligners::ssw(LOCAL),
        aligners::parasail("parasail scan", "sw_trace_scan", LOCAL, &pairs[0]),
        aligners::parasail("parasail striped", "sw_trace_striped", LOCAL, &pairs[0]),
    ];
    race(bench, row, pairs, aligners::ours(ours::BDR_LOCAL, LOCAL, pairs), peers);
}

/// Compares the scores pair by pair, which also shows who is slow, and then times everyone.
fn race(
    bench: &mut Bench,
    row: &str,
    pairs: &[Pair],
    (bytes, mut ours): (usize, Aligner),
    mut peers: Vec<Aligner>,
) {
    let scores: Vec<_> = pairs.iter().map(&mut ours.score).collect();
    let mut counts = Vec::new();
    for peer in &mut peers {
        let (began, mut done) = (Instant::now(), 0);
        while done == 0 || (done < pairs.len() && began.elapsed().as_secs_f64() < PATIENCE) {
            let (ours, theirs) = (scores[done], (peer.score)(&pairs[done]));
            if ours != theirs {
                let how = format!("pair {done}: ours {ours}, {} {theirs}", peer.name);
                return bench.disagree(row, &how);
            }
            done += 1;
        }
        counts.push(done);
    }
    // The peers that got furthest do every pair, and so check every score.
    let most = counts.iter().copied().max();
    let mut contestants = vec![contestant(ours, pairs)];
    for (peer, count) in peers.into_iter().zip(counts) {
        contestants.push(if Some(count) == most {
            contestant(peer, pairs)
        } else {
            contestant(peer, &pairs[..count]).sampled(count as f64 / pairs.len() as f64)
        });
    }
    bench.row_of(row, pairs.len(), bytes, contestants);
}

/// Its digest changes with any one wrong score.
fn contestant(mut aligner: Aligner, pairs: &[Pair]) -> Contestant<'_> {
    Contestant::new(aligner.name, move || {
        (pairs.iter().map(&mut aligner.score)).fold(0, |digest: u64, score| {
            digest.wrapping_mul(0x100_0000_01b3).wrapping_add_signed(score)
        })
    })
}
