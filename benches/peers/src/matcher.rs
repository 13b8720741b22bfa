//! Our matcher, with its buffers, for the search rows.

use std::ffi::c_void;

use crate::ours::{self, Memory, bdr_hit, bdr_matcher_options as Options, check};

pub struct Matcher {
    view: ours::bdr_matcher,
    image: Memory,
    state: Memory,
}

/// DNA, on the forward strand.
fn dna() -> Options {
    Options { size: size_of::<Options>() as u32, alphabet: ours::BDR_DNA, ..Default::default() }
}

type SizeCall<T> =
    unsafe extern "C" fn(*const T, usize, *const Options, *mut ours::bdr_size) -> i32;
type BuildCall<T> = unsafe extern "C" fn(
    *const T,
    usize,
    *const Options,
    *mut c_void,
    usize,
    *mut ours::bdr_matcher,
) -> i32;

impl Matcher {
    pub fn new(pattern: &[u8], max_errors: u32, flags: u32) -> Self {
        Self::of_one(pattern, &Options { max_errors, flags, ..dna() })
    }

    /// Every end of an expression.
    pub fn regex(expression: &str) -> Self {
        Self::of_one(
            expression.as_bytes(),
            &Options { flags: ours::BDR_ALL_ENDS, syntax: ours::BDR_REGEX, ..dna() },
        )
    }

    pub fn of_set(patterns: &[&[u8]]) -> Self {
        let sequence = |letters: &&[u8]| ours::bdr_sequence {
            letters: letters.as_ptr().cast(),
            len: letters.len(),
        };
        let list: Vec<_> = patterns.iter().map(sequence).collect();
        // SAFETY: the list and its patterns are live.
        unsafe {
            Self::build(
                list.as_ptr(),
                list.len(),
                &dna(),
                ours::bdr_matcher_set_size,
                ours::bdr_matcher_set_build,
            )
        }
    }

    fn of_one(pattern: &[u8], options: &Options) -> Self {
        // SAFETY: the pattern is live.
        unsafe {
            Self::build(
                pattern.as_ptr().cast(),
                pattern.len(),
                options,
                ours::bdr_matcher_size,
                ours::bdr_matcher_build,
            )
        }
    }

    unsafe fn build<T>(
        input: *const T,
        len: usize,
        options: &Options,
        size: SizeCall<T>,
        build: BuildCall<T>,
    ) -> Self {
        let mut view = ours::bdr_matcher::default();
        // SAFETY: the caller's input is live, and the view is kept with its image.
        unsafe {
            let image = Memory::sized(|needed| size(input, len, options, needed));
            check(build(input, len, options, image.start, image.size, &mut view));
            let state = Memory::sized(|needed| ours::bdr_matcher_search_size(&view, needed));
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
