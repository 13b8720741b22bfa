//! Runs a matcher in every way that must give the same hits.

use bordure::search::{Algorithm, Matcher, MatcherOptions};
use bordure::{Alphabet, Hit, Report, Strand, Strands};

use crate::naive;
use crate::support::{self, Guarded, Random};

/// Start, end, distance and strand.
pub type Found = (usize, usize, u32, Strand);

/// A pattern with its options, which the twin can read.
#[derive(Clone, Debug, Default)]
pub struct Query {
    pub pattern: Vec<u8>,
    pub alphabet: Alphabet,
    pub strands: Strands,
    pub errors: usize,
    pub report: Report,
    pub wildcards: bool,
    pub mismatches: bool,
    pub overlap: usize,
    pub algorithm: Algorithm,
}

impl Query {
    pub fn new(pattern: impl AsRef<[u8]>, alphabet: Alphabet) -> Self {
        Self { pattern: pattern.as_ref().to_vec(), alphabet, ..Self::default() }
    }

    pub fn options(&self) -> MatcherOptions {
        MatcherOptions::new(self.alphabet)
            .strands(self.strands)
            .max_errors(self.errors as u32)
            .report(self.report)
            .text_wildcards(self.wildcards)
            .mismatches_only(self.mismatches)
            .min_overlap(self.overlap as u32)
            .algorithm(self.algorithm)
    }

    /// Every buffer has its exact size, against a guard page.
    pub fn hits(&self, text: impl AsRef<[u8]>) -> Vec<Found> {
        let options = self.options();
        let mut buffer = Guarded::dirty(Matcher::size(&self.pattern, &options).unwrap().minimum);
        let matcher =
            Matcher::build(Guarded::copy_of(&self.pattern), &options, &mut buffer).unwrap();
        let found = |hit: &Hit| (hit.start as usize, hit.end as usize, hit.distance, hit.strand);
        checked_hits(&matcher, text.as_ref()).iter().map(found).collect()
    }

    pub fn starts(&self, text: impl AsRef<[u8]>) -> Vec<usize> {
        self.hits(text).iter().map(|hit| hit.0).collect()
    }

    #[track_caller]
    pub fn check_against_twin(&self, text: &[u8]) -> usize {
        let (mut hits, expected) = (self.hits(text), naive::search(self, text));
        assert!(hits.is_sorted_by_key(|&(start, end, _, strand)| (end, strand, start)), "{self:?}");
        // An overhang can have the range of another hit.
        hits.sort_by_key(|&(start, end, distance, strand)| (end, strand, start, distance));
        let differing = hits.iter().zip(&expected).find(|(hit, expected)| hit != expected);
        assert_eq!((differing, hits.len()), (None, expected.len()), "{self:?}");
        hits.len()
    }
}

/// The hits, which must not depend on the level, the state's size, the capacity, counting or chunking.
pub fn checked_hits(matcher: &Matcher, text: &[u8]) -> Vec<Hit> {
    let size = matcher.search_size();
    let (mut least, mut ample) = (Guarded::dirty(size.minimum), Guarded::dirty(size.preferred));
    let (text, shifted) = (Guarded::copy_of(text), Guarded::copy_after_guard(text));
    let mut stream_state = Guarded::dirty(matcher.stream_size().unwrap().minimum);
    let mut stream = matcher.stream_in(&mut stream_state).unwrap();
    let random = &mut Random(text.len() as u64);

    let mut first: Option<Vec<Hit>> = None;
    support::at_every_level(|level| {
        let hits: Vec<Hit> = matcher.search_in(&text, &mut ample).unwrap().collect();
        assert!(*first.get_or_insert_with(|| hits.clone()) == hits, "{level} differs");

        let mut paused = matcher.search_in(&shifted, &mut least).unwrap();
        for hit in hits.iter().take(hits.len() / 2) {
            let mut one = [Hit::default()];
            assert_eq!((paused.fill(&mut one), one), (1, [*hit]), "{level}");
        }
        assert_eq!(paused.count(), hits.len().div_ceil(2), "{level}");

        let (mut streamed, mut rest) = (Vec::new(), &text[..]);
        while !rest.is_empty() {
            let longest = random.pick(&[2, 40, text.len() / 3 + 2]);
            let (chunk, after) = rest.split_at(random.below(longest).min(rest.len()));
            streamed.extend(stream.feed(chunk));
            rest = after;
        }
        streamed.extend(stream.finish());
        assert!(streamed == hits, "{level}: the stream differs");
    });
    first.unwrap()
}
