//! The r-index and the LZ77 index, on what they are for: many similar genomes.

use std::cell::RefCell;
use std::ops::ControlFlow;

use bordure::index::{Index, IndexKind, IndexOptions, lz77};
use bordure::mem::Verify;
use bordure::{Alphabet, ErrorKind, Strands};

use crate::support::{Guarded, Random, at_every_level};
use crate::{assert_answers, image_of, repetitive, scan, unnamed};

const KINDS: [IndexKind; 2] = [IndexKind::RIndex, IndexKind::Lz77];

fn dna(kind: IndexKind) -> IndexOptions<'static> {
    IndexOptions::new(Alphabet::Dna).kind(kind)
}

/// Copies with so many changes each: of one ancestor, or each of the one before.
fn strains(copies: usize, len: usize, changes: usize, in_a_line: bool) -> Vec<Vec<u8>> {
    let mut random = Random(len as u64);
    let mut strains = vec![random.sequence(b"ACGT", len)];
    for last in 0..copies - 1 {
        strains.push(random.mutate(&strains[if in_a_line { last } else { 0 }], b"ACGT", changes));
    }
    strains
}

#[test]
fn strains_are_searched_and_read_back() {
    let mut random = Random(8);
    for strains in [strains(60, 2000, 3, false), strains(200, 700, 1, true), repetitive(3000)] {
        let draw = |len: usize| {
            let strain = &strains[random.below(strains.len())];
            &strain[random.below(strain.len() - len)..][..len]
        };
        let queries = [2, 5, 9, 10, 11, 20, 21, 36, 75, 76, 150, 600].map(draw);
        let records = unnamed(&strains);
        let expected = scan(&records, Alphabet::Dna, &queries, Strands::Both);
        let [runs, parse] = KINDS.map(|kind| Index::new(&records, &dna(kind)).unwrap());
        at_every_level(|_| assert_answers(&runs, &queries, Strands::Both, &expected));
        assert_answers(&parse, &queries, Strands::Both, &expected);
        for (record, strain) in (0..).zip(&strains) {
            let start = record as usize % 7 * 50;
            let mut letters = vec![0; strain.len() - start];
            parse.extract(record, start as u64, &mut letters).unwrap();
            assert!(letters == strain[start..]);
        }
        assert_eq!(runs.extract(0, 0, &mut [0]).unwrap_err().kind(), ErrorKind::Unsupported);
    }
}

#[test]
fn their_size_follows_the_runs_and_the_phrases() {
    let strains = strains(400, 10_000, 10, false);
    let build = |kind| Index::new(&unnamed(&strains), &dna(kind)).unwrap();
    let (fm, [runs, parse]) = (build(IndexKind::Fm), KINDS.map(build));
    assert!(runs.image().len() as u64 <= 14 * runs.piece_count().unwrap());
    assert!(runs.image().len() < fm.image().len() && 4 * parse.image().len() < fm.image().len());
    assert_eq!(fm.piece_count(), None);

    let text: Vec<_> =
        strains.iter().flat_map(|strain| strain.iter().chain(b"$")).copied().collect();
    assert_eq!(parse.piece_count(), Some(lz77::of(&text).unwrap().len() as u64));
}

#[test]
fn a_buffer_between_the_two_sizes_builds_or_tells_the_size_needed() {
    let strains = strains(20, 1000, 2, false);
    for options in KINDS.map(dna) {
        let records = unnamed(&strains);
        let size = Index::size(&records, &options).unwrap();
        let needs = |size: usize| {
            let error = Index::build(&records, &options, &mut Guarded::dirty(size)).unwrap_err();
            assert_eq!(error.kind(), ErrorKind::BufferTooSmall);
            error.detail() as usize
        };
        let needed = needs(size.minimum);
        assert_eq!((needs(size.minimum - 8), needs(needed - 8)), (size.minimum, needed));
        assert!(needed < size.preferred);
        let mut buffer = Guarded::dirty(needed);
        assert!(
            *Index::build(&records, &options, &mut buffer).unwrap().image()
                == *image_of(&records, &options)
        );
    }
}

#[test]
fn progress_rises_to_its_total_and_can_cancel() {
    let strains = strains(20, 1000, 2, false);
    for options in KINDS.map(dna) {
        let reports = RefCell::new(Vec::new());
        let cancel_last = |done, total| {
            reports.borrow_mut().push(done);
            if done == total { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        };
        let error = Index::new(&unnamed(&strains), &options.progress(&cancel_last)).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Cancelled);
        assert!(reports.borrow().len() > 4 && reports.borrow().is_sorted());
    }
}

#[test]
fn damage_that_is_not_checked_for_does_no_harm() {
    let (mut random, strains) = (Random(13), strains(8, 300, 4, true));
    let queries = [&b"AC"[..], b"T", &strains[1][5..12], &strains[3][90..190]];
    for options in KINDS.map(dna) {
        let (sound, mut opened) = (image_of(&unnamed(&strains), &options), 0);
        for _ in 0..1500 {
            let image = crate::images::damaged(&mut random, &sound);
            let Ok(index) = Index::open(&image, Verify::Structure) else { continue };
            opened += 1;
            if let Ok(hits) = index.locate_batch(&queries, Strands::Both) {
                // An image this small can stand for billions of hits.
                assert!(hits.take(50_000).all(|hit| hit.pattern < 4));
            }
            let is_read = index.extract(3, 100, &mut [0; 150]).is_ok();
            assert!(!is_read || index.kind() == IndexKind::Lz77);
        }
        assert!(opened > 700);
    }
}
