//! The word graph and its compaction.

use std::cell::{Cell, RefCell};
use std::collections::{BTreeMap, BTreeSet};
use std::ops::ControlFlow;

use bordure::formats::{Dot, Format};
use bordure::index::{Index, IndexKind, IndexOptions};
use bordure::mem::Verify;
use bordure::{Alphabet, ErrorKind, Record, Strands};
use proptest::prelude::*;

use crate::support::{Guarded, Random, lambda, seeded};
use crate::{assert_answers, repetitive, scan, unnamed};

const KINDS: [IndexKind; 2] = [IndexKind::Dawg, IndexKind::Cdawg];

fn build(words: &[impl AsRef<[u8]>], alphabet: Alphabet, kind: IndexKind) -> Index<'static> {
    Index::new(&unnamed(words), &IndexOptions::new(alphabet).kind(kind)).unwrap()
}

fn measure(words: &[impl AsRef<[u8]>], kind: IndexKind) -> (usize, usize) {
    let size = build(words, Alphabet::Bytes, kind).graph_size().unwrap();
    (size.states as usize, size.edges as usize)
}

/// States and edges of both kinds, from the definition: a state is a set of ways to finish a word.
fn naive_sizes(words: &[Vec<u8>]) -> [(usize, usize); 2] {
    let mut futures = BTreeMap::from([(&b""[..], BTreeSet::new())]);
    for (number, word) in words.iter().enumerate() {
        for end in 0..=word.len() {
            for start in 0..=end {
                futures.entry(&word[start..end]).or_default().insert((number, &word[end..]));
            }
        }
    }
    let start = futures[&b""[..]].clone();
    let mut sizes = [(0, 0); 2];
    for state in futures.into_values().collect::<BTreeSet<_>>() {
        let next: BTreeSet<_> = state.iter().map(|(_, rest)| rest.first()).collect();
        let is_kept = state == start || next.len() > 1 || next.contains(&None);
        for size in &mut sizes[..1 + usize::from(is_kept)] {
            *size = (size.0 + 1, size.1 + next.iter().flatten().count());
        }
    }
    sizes
}

#[test]
fn the_worked_examples_are_found() {
    for kind in KINDS {
        for (text, query, starts) in [
            ("CTATATTAT", "TA", &[1, 3, 6][..]),
            ("AGATACGATATATAC", "ATATA", &[7, 9]),
            ("AAAAAAA", "AAAAAA", &[0, 1]),
            ("NNN", "A", &[]),
            ("", "A", &[]),
        ] {
            let index = build(&[text], Alphabet::Dna, kind);
            let hits = index.locate(query, Strands::Forward).unwrap();
            assert!(hits.map(|hit| hit.start).collect::<BTreeSet<_>>().iter().eq(starts));
        }
        let index = build(&[lambda()], Alphabet::Dna, kind);
        let hits = index.locate("GAATTC", Strands::Forward).unwrap().map(|hit| hit.start);
        assert_eq!(BTreeSet::from_iter(hits), [21225, 26103, 31746, 39167, 44971].into());
        assert_eq!(measure(&[""; 0], kind), (1, 0));
    }
}

#[test]
fn every_short_word_has_its_minimal_automaton() {
    for len in 0..=6 {
        for number in 0..3u32.pow(len) {
            let word = [(0..len).map(|at| (number / 3u32.pow(at) % 3) as u8).collect::<Vec<_>>()];
            assert_eq!(KINDS.map(|kind| measure(&word, kind)), naive_sizes(&word), "{word:?}");
        }
    }
}

#[test]
fn the_worst_words_reach_the_bounds() {
    let run = "b".repeat(98);
    assert_eq!(measure(&[format!("a{run}b")], IndexKind::Dawg).0, 2 * 100 - 1);
    assert_eq!(measure(&[format!("a{run}c")], IndexKind::Dawg).1, 3 * 100 - 4);
    assert_eq!(measure(&[format!("b{run}b")], IndexKind::Cdawg).0, 100 + 1);
    assert_eq!(measure(&[format!("b{run}c")], IndexKind::Cdawg).1, 2 * 100 - 2);
}

#[test]
fn repeats_and_many_records_build_without_quadratic_time() {
    let mut random = Random(5);
    let short = (0..20_000).map(|_| random.sequence(b"ACGT", 6)).collect();
    for words in repetitive(120_000).into_iter().map(|text| vec![text]).chain([short]) {
        let query = &words[0][..5];
        let windows = words.iter().flat_map(|word| word.windows(5));
        let expected = windows.filter(|&window| window == query).count();
        for kind in KINDS {
            let index = build(&words, Alphabet::Dna, kind);
            assert_eq!(index.locate(query, Strands::Forward).unwrap().count(), expected);
        }
    }
}

#[test]
fn a_short_buffer_is_told_the_size_that_gives_the_same_image() {
    let genome = lambda();
    for (kind, alphabet) in KINDS.into_iter().zip([Alphabet::Dna, Alphabet::Protein]) {
        let records = [Record::new("", &genome[..3000]), Record::new("", "MALWMRLLPLKDE")];
        let options = IndexOptions::new(alphabet).kind(kind);
        let size = Index::size(&records, &options).unwrap();
        let attempt = |len: usize| {
            (Index::build(&records, &options, &mut Guarded::dirty(len)))
                .map(|index| index.image().to_vec())
                .map_err(|error| (error.kind(), error.detail() as usize))
        };
        assert_eq!(attempt(size.minimum - 8), Err((ErrorKind::BufferTooSmall, size.preferred)));
        let (_, needed) = attempt(size.minimum).unwrap_err();
        assert!(needed < size.preferred);
        assert_eq!(attempt(needed - 8), Err((ErrorKind::BufferTooSmall, needed)));
        assert_eq!(attempt(needed).unwrap(), Index::new(&records, &options).unwrap().image());
    }
}

#[test]
fn a_text_past_the_limit_is_refused() {
    let megabyte = vec![b'A'; 1 << 20];
    for kind in KINDS {
        let records = vec![Record::new("", &megabyte); kind.longest_text() >> 20];
        let error = Index::size(&records, &IndexOptions::default().kind(kind)).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::TooLarge);
    }
}

#[test]
fn progress_rises_to_its_total_and_can_cancel_at_any_report() {
    let words = [lambda(), lambda()];
    let options = IndexOptions::new(Alphabet::Dna).kind(IndexKind::Cdawg);
    let reports = RefCell::new(Vec::new());
    let note = |done, total| {
        reports.borrow_mut().push((done, total));
        ControlFlow::Continue(())
    };
    Index::new(&unnamed(&words), &options.progress(&note)).unwrap();
    let reports = reports.into_inner();
    assert!(reports.len() > 4 && reports.is_sorted());
    assert_eq!(reports.iter().position(|(done, total)| done == total), Some(reports.len() - 1));
    for last in 1..=reports.len() {
        let calls = Cell::new(0);
        let cancel = |_, _| {
            calls.set(calls.get() + 1);
            if calls.get() == last { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        };
        let error = Index::new(&unnamed(&words), &options.progress(&cancel)).unwrap_err();
        assert_eq!((error.kind(), calls.get()), (ErrorKind::Cancelled, last));
    }
}

#[test]
fn small_graphs_are_drawn() {
    let draw = |words: &[&str], kind| {
        let index = build(words, Alphabet::Dna, kind);
        let text = Dot::of_index(&index).map(|dot| String::from_utf8(dot.to_vec()).unwrap());
        text.map_err(|error| error.kind())
    };
    let compact = draw(&["acac", "C"], IndexKind::Cdawg).unwrap();
    for line in [
        "0 -> 1 [label=\"AC\"]",
        "1 -> 2 [label=\"AC\"]",
        "3 [shape=doublecircle, xlabel=\"#0 #1\"]",
    ] {
        assert!(compact.contains(line), "{compact}");
    }
    assert_eq!(draw(&["ACAC"], IndexKind::Dawg).unwrap().matches("[label=").count(), 5);
    assert_eq!(draw(&["ACAC"], IndexKind::Fm), Err(ErrorKind::Unsupported));
    assert_eq!(draw(&[&"A".repeat(1024)], IndexKind::Dawg), Err(ErrorKind::TooLarge));
}

#[test]
fn damage_that_is_not_checked_for_does_no_harm() {
    let (mut random, mut opened) = (Random(9), 0);
    let words = [0, 40, 3, 25].map(|len| random.sequence(b"AACCGGTTN", len));
    let queries = [&b"AC"[..], b"T", &words[1][5..12], &words[3][..]];
    for kind in KINDS {
        let sound = build(&words, Alphabet::Dna, kind);
        for _ in 0..1500 {
            let mut image = Guarded::copy_of(sound.image());
            for _ in 0..random.pick(&[1, 3, 20]) {
                let at = 4 * random.below(image.len() / 4);
                let values = [0, 1, u32::MAX, random.below(100) as u32, random.word() as u32];
                image[at..at + 4].copy_from_slice(&random.pick(&values).to_le_bytes());
            }
            let Ok(index) = Index::open(&image, Verify::Structure) else { continue };
            opened += 1;
            if let Ok(total) = index.count_batch(&queries, Strands::Both, &mut [0; 4]) {
                let hits = index.locate_batch(&queries, Strands::Both).unwrap();
                assert_eq!(hits.map(|hit| u64::from(hit.pattern < 4)).sum::<u64>(), total);
            }
            if let Ok(dot) = Dot::of_index(&index) {
                assert!(dot.to_vec().ends_with(b"}\n"));
            }
        }
    }
    assert!(opened > 1000);
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn sets_of_words_have_their_minimal_automata(seed: u64, letters in 1..12usize) {
        let mut random = Random(seed);
        let words: Vec<_> = (0..1 + random.below(5))
            .map(|_| {
                let len = 1 + random.below(16);
                random.sequence(&b"abcdefghijkl"[..letters], len)
            })
            .collect();
        prop_assert_eq!(KINDS.map(|kind| measure(&words, kind)), naive_sizes(&words));
    }

    #[test]
    fn hits_are_those_of_a_scan(seed: u64, choice in 0..5usize) {
        let (mut random, bytes) = (Random(seed), Vec::from_iter(0..=255));
        let (alphabet, letters, strands) = [
            (Alphabet::Dna, &b"ACGTACGTacguN"[..], Strands::Both),
            (Alphabet::Dna, b"AAAT", Strands::Both),
            (Alphabet::Protein, b"ACDEFGHIKLMNPQRSTVWYaaaa-", Strands::Forward),
            (Alphabet::Bytes, b"\0\xff", Strands::Forward),
            (Alphabet::Bytes, &bytes, Strands::Forward),
        ][choice];
        let mut words = vec![letters.to_vec()];
        for _ in 0..random.below(12) {
            let (len, earlier) = (random.below(120), random.below(words.len()));
            let (fresh, copy) =
                (random.sequence(letters, len), random.mutate(&words[earlier], letters, len % 3));
            words.push(if random.below(2) == 0 { fresh } else { copy });
        }
        let joined = words.concat();
        let queries: Vec<_> = (0..20)
            .map(|number| {
                let start = random.below(joined.len());
                let len = 1 + random.below((2 * number + 1).min(joined.len() - start));
                random.mutate(&joined[start..start + len], letters, usize::from(len > 3 && number % 3 == 0))
            })
            .collect();
        let expected = scan(&unnamed(&words), alphabet, &queries, strands);
        for kind in KINDS {
            let image = Guarded::copy_of(build(&words, alphabet, kind).image());
            let index = Index::open(&image, Verify::Checksum).unwrap();
            assert_answers(&index, &queries, strands, &expected);
        }
    }
}
