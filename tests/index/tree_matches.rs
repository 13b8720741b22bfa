//! Matching statistics and maximal matches, against comparing every pair of positions.

use bordure::index::{Index, Match, MatchOptions, TreeView};
use bordure::{Alphabet, ErrorKind, Strand};

use crate::support::{Guarded, reverse_complement};
use crate::tree_reference::{builds, cases, letters};
use crate::unnamed;

type Text = Vec<Option<u8>>;

fn shared(left: &[Option<u8>], right: &[Option<u8>]) -> usize {
    left.iter().zip(right).take_while(|(left, right)| left.is_some() && left == right).count()
}

/// The maximal matches of a query that is already on its strand, each with whether it is unique.
fn maximal(texts: &[Text], query: &Text, min_len: usize, strand: Strand) -> Vec<(Match, bool)> {
    let mut matches = Vec::new();
    for (record, text) in (0..).zip(texts) {
        for (start, along) in
            (0..text.len()).flat_map(|start| (0..query.len()).map(move |along| (start, along)))
        {
            let len = shared(&text[start..], &query[along..]);
            if len >= min_len
                && (start.min(along) == 0 || shared(&text[start - 1..], &query[along - 1..]) == 0)
            {
                let count = |text: &Text| {
                    text.windows(len).filter(|&word| word == &query[along..][..len]).count()
                };
                let is_unique = count(query) == 1 && texts.iter().map(count).sum::<usize>() == 1;
                let along =
                    if strand == Strand::Forward { along } else { query.len() - along - len };
                let [start, query_start, len] = [start, along, len].map(|number| number as u64);
                matches.push((Match { start, query_start, len, record, strand }, is_unique));
            }
        }
    }
    matches.sort_by_key(|(found, _)| order(found));
    matches
}

fn order(found: &Match) -> (u32, u64, u64, u64) {
    (found.record, found.start, found.query_start, found.len)
}

#[test]
fn matching_statistics_are_the_longest_words_that_occur() {
    for (alphabet, sequences, query) in cases(240) {
        let texts: Vec<_> = sequences.iter().map(|sequence| letters(alphabet, sequence)).collect();
        let suffixes = || texts.iter().flat_map(|text| (0..text.len()).map(|start| &text[start..]));
        let folded = letters(alphabet, &query);
        let longest = |at: usize| {
            suffixes().map(|suffix| shared(suffix, &folded[at..]) as u64).max().unwrap_or(0)
        };
        let expected: Vec<_> = (0..query.len()).map(longest).collect();
        for options in builds(alphabet) {
            let (index, mut lengths) =
                (Index::new(&unnamed(&sequences), &options).unwrap(), vec![7; query.len()]);
            index.tree().unwrap().matching_statistics(&query, &mut lengths).unwrap();
            assert_eq!(lengths, expected);
        }
    }
}

#[test]
fn maximal_matches_are_those_of_brute_force() {
    let mut unique_seen = 0;
    for (number, (alphabet, sequences, forward)) in cases(420).enumerate() {
        let texts: Vec<_> = sequences.iter().map(|sequence| letters(alphabet, sequence)).collect();
        let min_len = [1, 2, 4, 7, 10, 14, 20][number % 7];
        let turned = alphabet == Alphabet::Dna && number % 5 < 2;
        let (query, strand) = if turned {
            (reverse_complement(&forward), Strand::Reverse)
        } else {
            (forward.clone(), Strand::Forward)
        };
        let expected = maximal(&texts, &letters(alphabet, &forward), min_len, strand);
        let all: Vec<_> = expected.iter().map(|found| found.0).collect();
        let unique: Vec<_> = expected.iter().filter(|found| found.1).map(|found| found.0).collect();
        unique_seen += unique.len();

        let wanted = MatchOptions::new(min_len as u64).strand(strand);
        for options in builds(alphabet) {
            let index = Index::new(&unnamed(&sequences), &options).unwrap();
            let tree = index.tree().unwrap();
            let mut exact: Vec<_> = tree.exact_matches(&query, wanted).unwrap().collect();
            exact.sort_by_key(order);
            assert_eq!(exact, all);

            let mut workspace =
                Guarded::dirty(TreeView::unique_matches_size(query.len()).unwrap().preferred);
            assert_eq!(
                tree.unique_matches_in(&query, wanted, &mut workspace).unwrap().collect::<Vec<_>>(),
                unique
            );

            let longest = tree.longest_common_substring(&query, wanted).unwrap();
            assert_eq!(longest.map(|found| found.len), all.iter().map(|found| found.len).max());
            assert!(longest.is_none_or(|found| all.contains(&found)));
        }
    }
    assert!(unique_seen > 100);
}

#[test]
fn calls_that_cannot_be_answered_are_refused() {
    let index = Index::new(&unnamed(&["MALWMR"]), &builds(Alphabet::Protein)[0]).unwrap();
    let (tree, wanted) = (index.tree().unwrap(), MatchOptions::new(2));
    let error = tree.exact_matches("MA", wanted.strand(Strand::Reverse)).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::NoReverseStrand);
    assert_eq!(tree.matching_statistics("MA", &mut [0]), Err(ErrorKind::OutOfRange.into()));

    let error = tree.unique_matches_in("MAKWMR", wanted, &mut Guarded::dirty(24)).unwrap_err();
    assert_eq!((error.kind(), error.detail()), (ErrorKind::BufferTooSmall, 48));
    assert_eq!(
        tree.unique_matches_in("MAKWMR", wanted, &mut Guarded::dirty(48)).unwrap().count(),
        2
    );
}
