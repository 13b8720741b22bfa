//! `barcodes/96`: the best of 96 barcodes within 4 edits, in the first 150 bases of real nanopore reads.

use sassy::Searcher;
use sassy::profiles::Iupac;

use crate::bench::{Bench, Contestant};
use crate::data::Data;
use crate::ours::*;

const ERRORS: u32 = 4;
const WINDOW: usize = 150;
const PASSES: usize = 10;

/// Of the best barcode, or the first of several.
fn digest(best: Option<(u32, u32)>) -> u64 {
    best.map_or(0, |(distance, barcode)| 1 + u64::from(barcode) * 8 + u64::from(distance))
}

pub fn run(bench: &mut Bench) {
    if !bench.wants("barcodes/96") {
        return;
    }
    let list = Data::new("examples-c/data".as_ref()).records("ont-barcodes.fa");
    let reads = bench.data.records("nanopore.fq");
    let windows =
        reads.iter().map(|read| &read[..read.len().min(WINDOW)]).collect::<Vec<_>>().repeat(PASSES);

    let record = |letters: &Vec<u8>| bdr_record {
        sequence: letters.as_ptr().cast(),
        sequence_len: letters.len(),
        ..Default::default()
    };
    let records: Vec<_> = list.iter().map(record).collect();
    let (first, count, options) = (records.as_ptr(), records.len(), std::ptr::null());
    let (mut barcodes, mut call) = (bdr_barcodes::default(), bdr_barcode_call::default());
    // SAFETY: the records are live, and the image outlives its view.
    let image = unsafe {
        let image = Memory::sized(|size| bdr_barcodes_size(first, count, options, size));
        check(bdr_barcodes_build(first, count, options, image.start, image.size, &mut barcodes));
        image
    };
    let mut ours = |window: &&[u8]| {
        let window = bdr_sequence { letters: window.as_ptr().cast(), len: window.len() };
        // SAFETY: one live window.
        check(unsafe { bdr_barcodes_call(&barcodes, &window, 1, ERRORS, 0, &mut call) });
        digest((call.barcode != BDR_NO_BARCODE).then_some((call.best.distance, call.barcode)))
    };

    let mut searcher = Searcher::<Iupac>::new_fwd().without_trace();
    let encoded = searcher.encode_patterns(&list);
    let mut sassy = |window: &&[u8]| {
        let hits = searcher.search_encoded_patterns(&encoded, window, ERRORS as usize);
        digest(hits.iter().map(|hit| (hit.cost as u32, hit.pattern_idx as u32)).min())
    };
    let contestants = vec![
        Contestant::new("bordure", || windows.iter().map(&mut ours).sum()),
        Contestant::new("sassy", || windows.iter().map(&mut sassy).sum()),
    ];
    bench.row("barcodes/96", image.size, contestants);
}
