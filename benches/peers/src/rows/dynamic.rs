//! The dynamic FM-index, with the ordinary one as its baseline: an edit against a rebuild, and queries.

use std::time::Instant;

use super::index::{Ours, digest, sequence};
use crate::bench::{Bench, Contestant};
use crate::data::draw;
use crate::ours::*;
use crate::random::Random;

const EDITS: usize = 20_001;
const QUERIES: usize = 100_000;
const QUERY_LEN: usize = 36;

pub fn run(bench: &mut Bench) {
    let rows = ["dynamic/edit", "dynamic/count", "dynamic/count-batch", "dynamic/locate"];
    if !rows.iter().any(|row| bench.wants(row)) {
        return;
    }
    let (mut text, mut random) = (bench.data.genome("ecoli.fa"), Random(2009));
    let built = Ours::of_kind(&[&text], BDR_INDEX_DYNAMIC);
    let fm = Ours::new(&text);
    let drawn: Vec<_> =
        (0..QUERIES).flat_map(|_| draw(&mut random, &text, QUERY_LEN)).copied().collect();
    let queries: Vec<_> = drawn.chunks(QUERY_LEN).collect();
    let batch: Vec<_> = queries.iter().map(|query| sequence(query)).collect();

    let count_batch = |index: &Ours| {
        let mut counts = vec![0; QUERIES];
        index.count_into(&batch, &mut counts);
        digest(counts)
    };
    let workloads: [&dyn Fn(&Ours) -> u64; 3] =
        [&|index| index.count(&queries), &count_batch, &|index| index.locate(&batch)];
    for (row, work) in rows[1..].iter().zip(workloads) {
        if bench.wants(row) {
            let contestants = vec![
                Contestant::new("bordure", || work(&built)),
                Contestant::new("FM-index", || work(&fm)),
            ];
            bench.row_of(row, QUERIES, built.index.image_size, contestants);
        }
    }
    if bench.wants(rows[0]) {
        edit(bench, rows[0], &built.index, &mut text, &mut random);
    }
}

/// Times each of many single-letter edits by itself, and then rebuilds from the edited text.
fn edit(bench: &mut Bench, row: &str, from: &bdr_index, text: &mut Vec<u8>, random: &mut Random) {
    let options = bdr_editor_options {
        size: size_of::<bdr_editor_options>() as u32,
        letters: (text.len() + EDITS) as u64,
        records: 1,
        ..Default::default()
    };
    let (mut editor, mut index) = (bdr_editor::default(), bdr_index::default());
    // SAFETY: the index is live, and the buffer is kept as long as the editor and its view.
    let buffer = unsafe {
        let buffer = Memory::sized(|size| bdr_editor_size(from, &options, size));
        check(bdr_editor_start(from, &options, buffer.start, buffer.size, &mut editor));
        buffer
    };
    let (mut seconds, mut places) = (Vec::new(), Vec::new());
    for _ in 0..EDITS {
        let at = random.below(text.len());
        let operation = random.pick(&[BDR_EDIT_INSERT, BDR_EDIT_DELETE, BDR_EDIT_SUBSTITUTE]);
        let allowed = |letter: &&u8| operation != BDR_EDIT_SUBSTITUTE || **letter != text[at];
        let letter = random.pick(&Vec::from_iter(b"ACGT".iter().filter(allowed).copied()));
        let edit = bdr_edit {
            size: size_of::<bdr_edit>() as u32,
            operation,
            position: at as u64,
            letters: (&raw const letter).cast(),
            len: 1,
            ..Default::default()
        };
        let start = Instant::now();
        // SAFETY: the editor was started, and the letter is live.
        check(unsafe { bdr_editor_edit(&mut editor, &edit) });
        seconds.push(start.elapsed().as_secs_f64());
        match operation {
            BDR_EDIT_INSERT => text.insert(at, letter),
            BDR_EDIT_DELETE => drop(text.remove(at)),
            _ => text[at] = letter,
        }
        places.push(at);
    }
    // SAFETY: as above.
    check(unsafe { bdr_editor_view(&editor, &mut index) });
    let (bytes, edited) = (buffer.size, Ours { index, _buffer: buffer });

    let rebuild = || {
        let start = Instant::now();
        (Ours::new(text), start.elapsed().as_secs_f64())
    };
    let mut rebuilds: Vec<_> = (0..5).map(|_| rebuild()).collect();
    rebuilds.sort_by(|a, b| a.1.total_cmp(&b.1));
    let (rebuilt, rebuild_seconds) = &rebuilds[2];
    // Later edits have moved each place by some tens of letters, so the words are laid well around it.
    let starts =
        places.iter().flat_map(|at| (at.saturating_sub(180)..at + 180).step_by(QUERY_LEN / 2));
    let batch: Vec<_> =
        starts.filter_map(|start| text.get(start..start + QUERY_LEN)).map(sequence).collect();
    if edited.locate(&batch) != rebuilt.locate(&batch) {
        return bench.disagree(row, "the edited index and the rebuilt one locate differently");
    }
    seconds.sort_by(f64::total_cmp);
    let [median, rare, slowest] = [EDITS / 2, EDITS * 99 / 100, EDITS - 1].map(|at| seconds[at]);
    bench.timed(row, bytes, median, ("FM-index rebuild", *rebuild_seconds));
    let [median, rare, slowest] = [median, rare, slowest].map(|seconds| seconds * 1e6);
    println!(
        "  an edit in µs: median {median:.1}, 99th percentile {rare:.1}, slowest {slowest:.0}"
    );
}
