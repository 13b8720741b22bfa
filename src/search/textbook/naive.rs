//! The naive search: at every start, compare from the left until a letter differs.
//!
//! It prepares nothing and learns nothing from a mismatch, so it takes O(nm) at worst, as for `AAAC` in
//! `AAAA…`. On a random text of σ letters, a start costs fewer than σ/(σ − 1) comparisons.
//!
//! ```
//! use bordure::search::{Algorithm, Matcher, MatcherOptions};
//!
//! let options = MatcherOptions::default().algorithm(Algorithm::Naive);
//! let matcher = Matcher::new("GCG", &options)?;
//! assert!(matcher.search("AGCCGCGCGTCCGCGTGC").map(|hit| hit.start).eq([4, 6, 12]));
//! # Ok::<(), bordure::Error>(())
//! ```

use super::method::{Method, Needle, Needs, Place, Shape};

pub(super) struct Naive;

impl Method for Naive {
    fn needs(&self, _: Shape) -> Needs {
        Needs { takes_iupac: true, ..Needs::default() }
    }

    fn find(&self, needle: &Needle<'_>, text: &[u8], place: &mut Place<'_>) -> Option<usize> {
        let mut windows = text[place.at..].windows(needle.len());
        let skipped = windows.position(|window| needle.compare(window).all(|matches| matches))?;
        let start = place.at + skipped;
        place.at = start + 1;
        Some(start + needle.len())
    }
}
