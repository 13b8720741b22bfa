//! The bare LZ77 parse, and string attractors.

use std::collections::HashMap;

use bordure::ErrorKind;
use bordure::index::lz77::{self, Phrase};
use bordure::index::{attractor, bwt, suffix_array};

use crate::repetitive;
use crate::support::{Guarded, Random};

fn texts() -> Vec<Vec<u8>> {
    let mut random = Random(77);
    let drawn = (0..300).map(|round| {
        let letters = random.pick::<&[u8]>(&[b"A", b"AC", b"ACGT", b"\0\xffabcdef"]);
        random.sequence(letters, round % 60)
    });
    drawn.chain(repetitive(200)).collect()
}

#[test]
fn each_copy_is_the_longest_and_the_text_comes_back() {
    for text in texts() {
        let suffixes = suffix_array::of(&text).unwrap();
        let mut workspace = Guarded::dirty(lz77::size(text.len()).unwrap().minimum);
        let phrases: Vec<_> = lz77::factor(&text, &suffixes, &mut workspace).unwrap().collect();
        let mut start = 0;
        for phrase in &phrases {
            let rest = &text[start..text.len() - 1];
            let shared =
                |source: usize| text[source..].iter().zip(rest).take_while(|(a, b)| a == b).count();
            assert_eq!(phrase.len as usize, (0..start).map(shared).max().unwrap_or(0));
            start += phrase.len as usize + 1;
        }
        let mut decoded = Guarded::dirty(text.len());
        assert_eq!(lz77::decode(phrases, &mut decoded), Ok(text.len()));
        assert_eq!(*decoded, text);
    }
}

#[test]
fn bad_phrases_and_arrays_are_refused() {
    let phrase = |source, len| Phrase { source, len, letter: b'A' };
    let refusal = |phrases: &[Phrase]| {
        let error = lz77::decode(phrases.to_vec(), &mut [0; 8]).unwrap_err();
        (error.kind(), error.detail())
    };
    assert_eq!(refusal(&[phrase(0, 0), phrase(1, 1)]), (ErrorKind::BadPhrase, 1));
    assert_eq!(refusal(&[phrase(0, 0), phrase(0, 7)]), (ErrorKind::BufferTooSmall, 9));
    assert_eq!(
        refusal(&[phrase(0, 0), phrase(0, !0), phrase(5, 1)]),
        (ErrorKind::BufferTooSmall, !0)
    );

    let mut workspace = Guarded::dirty(1024);
    for suffixes in [&[0, 1][..], &[0, 1, 3]] {
        assert_eq!(
            lz77::factor(b"ACA", suffixes, &mut workspace).unwrap_err().kind(),
            ErrorKind::OutOfRange
        );
    }
    let error = attractor::uncovered(b"ACA", &[2, 0, 1], &[0, 3], &mut workspace).unwrap_err();
    assert_eq!((error.kind(), error.detail()), (ErrorKind::OutOfRange, 1));
}

#[test]
fn suffixes_in_no_order_still_give_phrases_that_decode() {
    let mut random = Random(5);
    for text in texts() {
        let suffixes: Vec<_> = text.iter().map(|_| random.below(text.len()) as u32).collect();
        let mut workspace = Guarded::dirty(attractor::size(text.len()).unwrap().minimum);
        let mut decoded = vec![0; text.len()];
        lz77::decode(lz77::factor(&text, &suffixes, &mut workspace).unwrap(), &mut decoded)
            .unwrap();
        assert_eq!(decoded, text);
        let missed = attractor::uncovered(&text, &suffixes, &[], &mut workspace).unwrap();
        assert!(missed.is_none_or(|word| word.end <= text.len()));
    }
}

/// The shortest words that no occurrence covers a position of.
fn shortest_uncovered<'a>(text: &'a [u8], positions: &[u64]) -> Vec<&'a [u8]> {
    let of_length = |len: usize| {
        let mut covered = HashMap::new();
        for (start, word) in (0..).zip(text.windows(len)) {
            *covered.entry(word).or_insert(false) |=
                positions.iter().any(|at| (start..start + len as u64).contains(at));
        }
        Vec::from_iter(covered.into_iter().filter(|entry| !entry.1).map(|entry| entry.0))
    };
    (1..=text.len()).map(of_length).find(|words| !words.is_empty()).unwrap_or_default()
}

#[test]
fn both_attractors_attract_and_the_checker_agrees_with_brute_force() {
    let (mut random, mut verdicts) = (Random(2018), [0; 2]);
    for text in texts() {
        let suffixes = suffix_array::of(&text).unwrap();
        let mut workspace = Guarded::dirty(attractor::size(text.len()).unwrap().minimum);
        let from_lz77: Vec<_> =
            attractor::from_lz77(&text, &suffixes, &mut workspace).unwrap().collect();
        let from_runs: Vec<_> =
            attractor::from_runs(&text, &suffixes, &mut workspace).unwrap().collect();
        assert_eq!(from_lz77.len(), lz77::of(&text).unwrap().len());
        let mut transform = vec![0; text.len()];
        let primary = bwt::transform(&text, &mut transform, &mut Guarded::dirty(4096)).unwrap();
        let halves: [_; 2] = transform.split_at(primary as usize).into();
        assert_eq!(from_runs.len(), halves.iter().flat_map(|half| half.chunk_by(u8::eq)).count());

        for mut positions in [from_lz77, from_runs] {
            assert!(positions.is_sorted() && shortest_uncovered(&text, &positions).is_empty());
            for _ in 0..3 {
                let expected = shortest_uncovered(&text, &positions);
                match attractor::uncovered(&text, &suffixes, &positions, &mut workspace).unwrap() {
                    None => assert!(expected.is_empty()),
                    Some(word) => assert!(expected.contains(&&text[word])),
                }
                verdicts[usize::from(expected.is_empty())] += 1;
                if !positions.is_empty() {
                    positions.swap_remove(random.below(positions.len()));
                }
            }
        }
    }
    assert!(verdicts.iter().all(|&count| count > 300));
}
