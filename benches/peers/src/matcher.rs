//! Our matcher, with its buffers, for the search rows.

use crate::ours::{self, Memory, bdr_hit, check};

pub struct Matcher {
    view: ours::bdr_matcher,
    image: Memory,
    state: Memory,
}

impl Matcher {
    /// DNA, on the forward strand.
    pub fn new(pattern: &[u8], max_errors: u32, flags: u32) -> Self {
        let size = size_of::<ours::bdr_matcher_options>() as u32;
        let options = ours::bdr_matcher_options {
            size,
            alphabet: ours::BDR_DNA,
            max_errors,
            flags,
            ..Default::default()
        };
        let (letters, len) = (pattern.as_ptr().cast(), pattern.len());
        let mut view = ours::bdr_matcher::default();
        // SAFETY: the view is kept with its image.
        unsafe {
            let image = Memory::sized(|size| ours::bdr_matcher_size(letters, len, &options, size));
            check(ours::bdr_matcher_build(
                letters,
                len,
                &options,
                image.start,
                image.size,
                &mut view,
            ));
            let state = Memory::sized(|size| ours::bdr_matcher_search_size(&view, size));
            Self { view, image, state }
        }
    }

    /// The same, for a set.
    pub fn of_set(patterns: &[&[u8]]) -> Self {
        let size = size_of::<ours::bdr_matcher_options>() as u32;
        let options =
            ours::bdr_matcher_options { size, alphabet: ours::BDR_DNA, ..Default::default() };
        let sequence = |letters: &&[u8]| ours::bdr_sequence {
            letters: letters.as_ptr().cast(),
            len: letters.len(),
        };
        let list: Vec<_> = patterns.iter().map(sequence).collect();
        let (first, count, mut view) = (list.as_ptr(), list.len(), ours::bdr_matcher::default());
        // SAFETY: the view is kept with its image.
        unsafe {
            let image =
                Memory::sized(|size| ours::bdr_matcher_set_size(first, count, &options, size));
            check(ours::bdr_matcher_set_build(
                first,
                count,
                &options,
                image.start,
                image.size,
                &mut view,
            ));
            let state = Memory::sized(|size| ours::bdr_matcher_search_size(&view, size));
            Self { view, image, state }
        }
    }

    pub fn bytes(&self) -> usize {
        self.image.size + self.state.size
    }

    /// Lists every hit, as the peers do, and sums `digest` over them.
    pub fn sum(&self, text: &[u8], digest: impl Fn(&bdr_hit) -> u64) -> u64 {
        let mut search = ours::bdr_search::default();
        let (mut hits, mut count, mut sum) = ([bdr_hit::default(); 256], 0, 0);
        let Memory { start: state, size } = self.state;
        // SAFETY: the matcher, the text and the state outlive the search.
        unsafe {
            check(ours::bdr_matcher_search(
                &self.view,
                text.as_ptr().cast(),
                text.len(),
                state,
                size,
                &mut search,
            ));
            loop {
                let status = check(ours::bdr_search_next(
                    &mut search,
                    hits.as_mut_ptr(),
                    hits.len(),
                    &mut count,
                ));
                sum = hits[..count].iter().map(&digest).fold(sum, u64::wrapping_add);
                if status == ours::BDR_OK as i32 {
                    return sum;
                }
            }
        }
    }
}

impl Matcher {
    /// Every end of an expression of DNA, on the forward strand.
    pub fn regex(expression: &str) -> Self {
        let options = ours::bdr_matcher_options {
            size: size_of::<ours::bdr_matcher_options>() as u32,
            alphabet: ours::BDR_DNA,
            flags: ours::BDR_ALL_ENDS,
            syntax: ours::BDR_REGEX,
            ..Default::default()
        };
        let (letters, len) = (expression.as_ptr().cast(), expression.len());
        let mut view = ours::bdr_matcher::default();
        // SAFETY: the view is kept with its image.
        unsafe {
            let image = Memory::sized(|size| ours::bdr_matcher_size(letters, len, &options, size));
            let Memory { start, size } = image;
            check(ours::bdr_matcher_build(letters, len, &options, start, size, &mut view));
            let state = Memory::sized(|size| ours::bdr_matcher_search_size(&view, size));
            Self { view, image, state }
        }
    }
}
