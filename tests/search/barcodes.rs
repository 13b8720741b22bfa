//! Barcodes, against one full table for each.

use bordure::mem::Verify;
use bordure::search::{Barcodes, Matcher};
use bordure::{Alphabet, ErrorKind, Record, Strand, Strands};
use proptest::prelude::*;

use crate::support::{Guarded, Random, at_every_level, reverse_complement, seeded};
use crate::{Query, naive};

/// The least distance to a stretch of `window` or, with `top` as the identity, to all of it.
fn distances(letters: &[u8], strand: Strand, window: &[u8], top: fn(usize) -> usize) -> Vec<usize> {
    let letters =
        if strand == Strand::Forward { letters.to_vec() } else { reverse_complement(letters) };
    let table = naive::match_table(&Query::new(letters, Alphabet::Dna));
    naive::last_row(&table.iter().collect::<Vec<_>>(), window.iter().copied(), top)
}

proptest! {
    #![proptest_config(seeded(120))]

    #[test]
    fn the_best_two_are_the_twins(seed: u64, count in prop_oneof![1..6_usize, 6..120_usize], max_errors in 0..8_u32, lead in 0..4_u32) {
        let random = &mut Random(seed);
        let (shortest, longest) = random.pick(&[(1, 8), (24, 24), (20, 32), (30, 33), (60, 64)]);
        let (strands, sides) = random.pick(&[
            (Strands::Forward, &[Strand::Forward][..]),
            (Strands::Reverse, &[Strand::Reverse]),
            (Strands::Both, &[Strand::Forward, Strand::Reverse]),
        ]);
        let list: Vec<_> = (0..count).map(|_| {
            let len = shortest + random.below(longest - shortest + 1);
            random.sequence(b"ACGTACGTACGTacguNR", len)
        }).collect();
        let windows: Vec<_> = (0..1 + random.below(2)).map(|_| {
            let (planted, edits, flank) = (&list[random.below(count)], random.below(6), random.below(30));
            let planted = random.mutate(planted, b"ACGTN", edits);
            let planted = match random.below(5) { 0 => Vec::new(), 1 => reverse_complement(&planted), _ => planted };
            Guarded::copy_of(&[random.sequence(b"ACGT", flank), planted, random.sequence(b"ACGT", flank / 2)].concat())
        }).collect();

        let mut claims = Vec::new();
        for (number, letters) in (0_u32..).zip(&list) {
            for (window, text) in (0_u32..).zip(&windows) {
                let least = |strand| distances(letters, strand, text, |_| 0).into_iter().min().unwrap() as u32;
                claims.extend(sides.iter().map(|&strand| (least(strand), number, window, strand)));
            }
        }
        claims.sort();
        let best = claims[0];
        let second = claims.iter().find(|claim| claim.1 != best.1).map(|claim| (claim.1, claim.0));
        let letters = &list[best.1 as usize];
        let called = best.0 <= max_errors.min(letters.len() as u32 - 1) && second.is_none_or(|second| second.1 >= best.0 + lead);

        let records: Vec<_> = list.iter().map(|letters| Record::new("name", letters)).collect();
        let mut buffer = Guarded::dirty(Barcodes::size(&records, strands).unwrap().minimum);
        let barcodes = Barcodes::build(&records, strands, &mut buffer).unwrap();
        at_every_level(|level| {
            let call = barcodes.call(&windows, max_errors, lead);
            let hit = call.best;
            assert_eq!(((hit.distance, hit.pattern, hit.record, hit.strand), call.second), (best, second), "{level}");
            assert_eq!(call.barcode, called.then_some(best.1));
            let stretch = &windows[hit.record as usize][hit.range()];
            assert_eq!(distances(letters, hit.strand, stretch, |column| column).pop(), Some(best.0 as usize));
        });
    }
}

#[test]
fn nothing_is_called_in_nothing() {
    let barcodes = Barcodes::new(&[Record::new("only", "ACGT")], Strands::Both).unwrap();
    for windows in [&[][..], &[""], &["NNNNNN"]] {
        let call = barcodes.call(windows, 100, 0);
        assert_eq!((call.barcode, call.best.distance, call.second), (None, 4, None));
    }
    assert_eq!(barcodes.record(0).unwrap().name, b"only");
    assert!(barcodes.record(0).unwrap().len > 0 && barcodes.record(1).is_none());
}

#[test]
fn a_bad_barcode_is_named_by_its_number() {
    for (letters, kind) in [
        ("", ErrorKind::EmptyPattern),
        ("AC-T", ErrorKind::BadLetter),
        (&"A".repeat(65), ErrorKind::LongBarcode),
    ] {
        let error =
            Barcodes::size(&[Record::new("a", "ACGT"), Record::new("b", letters)], Strands::Both)
                .unwrap_err();
        assert_eq!((error.kind(), error.detail()), (kind, 1));
    }
    assert_eq!(Barcodes::size(&[], Strands::Both).unwrap_err().kind(), ErrorKind::EmptyPattern);
}

#[test]
fn an_image_moves_and_unchecked_damage_is_harmless() {
    let (random, window) = (&mut Random(1), ["ccGATTACAGGcc"]);
    let barcodes = Barcodes::new(
        &[Record::new("a", "GATTACAGG"), Record::new("b", "TTTTGGGG")],
        Strands::Both,
    )
    .unwrap();
    assert_eq!(
        Barcodes::from_bytes(barcodes.image()).unwrap().call(&window, 1, 1).barcode,
        Some(0)
    );
    assert_eq!(Matcher::from_bytes(barcodes.image()).unwrap_err().kind(), ErrorKind::WrongKind);
    let mut opened = 0;
    for _ in 0..2000 {
        let mut image = Guarded::copy_of(barcodes.image());
        for _ in 0..4 {
            let at = 32 + random.below(image.len() - 32);
            image[at] = random.pick(&[0, 1, 0x80, 0xff]);
        }
        if let Ok(damaged) = Barcodes::open(&image, Verify::Structure) {
            opened += 1;
            at_every_level(|_| assert!(damaged.call(&window, 2, 1).best.end <= 13));
        }
    }
    assert!(opened > 500, "only {opened} damaged images were used");
}
