//! The bare Burrows-Wheeler transform.

use bordure::ErrorKind;
use bordure::index::bwt;
use proptest::prelude::*;

use crate::repetitive;
use crate::support::{Guarded, seeded};

fn workspace(len: usize) -> Guarded {
    Guarded::dirty(bwt::size(len).unwrap().minimum)
}

fn transformed(text: &[u8]) -> (Vec<u8>, u64) {
    let mut output = vec![0; text.len()];
    let primary = bwt::transform(text, &mut output, &mut workspace(text.len())).unwrap();
    (output, primary)
}

fn inverted(transform: &[u8], primary: u64) -> Result<Vec<u8>, ErrorKind> {
    let mut text = vec![0; transform.len()];
    let outcome = bwt::invert(transform, primary, &mut text, &mut workspace(transform.len()));
    outcome.map(|()| text).map_err(|error| error.kind())
}

#[test]
fn the_worked_examples_have_their_transforms() {
    for (text, expected) in [("AGAGATGA", "AG$GGTAAA"), ("CTATATTAT", "TTTT$ATCAA"), ("", "$")] {
        let (mut transform, primary) = transformed(text.as_bytes());
        transform.insert(primary as usize, b'$');
        assert_eq!(transform, expected.as_bytes());
    }
}

#[test]
fn repeats_come_back() {
    for text in repetitive(50_000) {
        let (transform, primary) = transformed(&text);
        assert!(inverted(&transform, primary) == Ok(text));
    }
}

#[test]
fn only_true_transforms_are_inverted() {
    let mut accepted = 0;
    for bits in 0..64 {
        let bytes = Vec::from_iter((0..6).map(|at| bits >> at & 1));
        for primary in 0..=7 {
            let in_range = (1..=6).contains(&primary);
            match inverted(&bytes, primary) {
                Ok(text) => {
                    assert_eq!(transformed(&text), (bytes.clone(), primary));
                    accepted += 1;
                }
                Err(kind) if in_range => assert_eq!(kind, ErrorKind::NotATransform),
                Err(kind) => assert_eq!(kind, ErrorKind::OutOfRange),
            }
        }
    }
    assert_eq!(accepted, 64);
}

#[test]
fn wrong_sizes_are_refused() {
    let kinds = [
        bwt::transform(b"AC", &mut [0; 3], &mut workspace(3)).unwrap_err(),
        bwt::invert(b"CA", 1, &mut [0; 1], &mut workspace(2)).unwrap_err(),
        bwt::last_to_first(b"CA", 1, &mut [0; 2]).unwrap_err(),
    ];
    assert_eq!(kinds.map(|error| error.kind()), [ErrorKind::OutOfRange; 3]);
    let short = bwt::transform(b"ACGT", &mut [0; 4], &mut workspace(1)).unwrap_err();
    assert_eq!(short.kind(), ErrorKind::BufferTooSmall);
    assert_eq!(bwt::size(usize::MAX).unwrap_err().kind(), ErrorKind::TooLarge);
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn all_three_agree_with_sorting_the_suffixes(
        text in prop::collection::vec(prop::sample::select(&[0u8, 0, 0, 1, 255][..]), 0..200),
    ) {
        let mut starts = Vec::from_iter(0..=text.len());
        starts.sort_by_key(|&start| &text[start..]);
        let row_of = |start: usize| starts.iter().position(|&other| other == start).unwrap() as u64;
        let before = starts.iter().filter_map(|start| Some(text[start.checked_sub(1)?]));
        let (transform, primary) = transformed(&text);
        prop_assert_eq!((&transform, primary), (&before.collect(), row_of(0)));

        let mut rows = vec![u64::MAX; starts.len()];
        bwt::last_to_first(&transform, primary, &mut rows).unwrap();
        let longer = starts.iter().map(|start| start.checked_sub(1).map_or(0, row_of));
        prop_assert_eq!(rows, longer.collect::<Vec<_>>());
        prop_assert_eq!(inverted(&transform, primary), Ok(text));
    }
}
