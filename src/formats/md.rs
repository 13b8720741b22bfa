//! SAM's `MD` tag, from which the target's letters can be recovered.

use core::mem::take;

use super::stretches::Stretches;
use super::text::{Format, Text};
use crate::align::{Alignment, Operation};
use crate::error::Result;
use crate::seq::Alphabet;

/// The value of SAM's `MD` tag: counts of matches, and between them the target's letters at mismatches
/// and, after `^`, in deletions.
///
/// Letters are written in upper case, and any other byte as `N`. The columns of an `M` are compared as
/// DNA, where only bases match.
///
/// ```
/// use bordure::Alphabet;
/// use bordure::align::{Aligner, Scoring};
/// use bordure::formats::{Format, Md};
///
/// let (query, target) = (b"CATGAGAGGTAGACT", b"CATGAGAGGTGTAGAAT");
/// let alignment = Aligner::new(Scoring::default_for(Alphabet::Dna)).align(query, target)?;
/// assert_eq!(Md::new(&alignment, query, target)?.to_vec(), b"8^GT5A1");
/// # Ok::<(), bordure::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Md<'a>(pub(crate) Stretches<'a>);

impl<'a> Md<'a> {
    /// The tag of an alignment of these whole sequences. Fails with
    /// [`ErrorKind::OutOfRange`](crate::ErrorKind::OutOfRange) if it does not fit them.
    pub fn new(
        alignment: &'a Alignment<impl AsRef<[u32]>>,
        query: &'a [u8],
        target: &'a [u8],
    ) -> Result<Self> {
        Stretches::new(alignment.cigar.borrowed(), alignment, query, target).map(Self)
    }
}

impl Format for Md<'_> {
    fn format(&self, text: &mut Text<'_>) {
        let (mut matches, mut deleting) = (0, false);
        for (operation, query, target) in self.0.columns() {
            let letter =
                if target.is_ascii_alphabetic() { target.to_ascii_uppercase() } else { b'N' };
            match operation {
                Operation::Insertion => {}
                Operation::Equal => matches += 1,
                Operation::Pair if are_one_base(query, target) => matches += 1,
                Operation::Deletion if deleting => _ = text.byte(letter),
                // The count is written even if it is zero: that ends a deletion before a mismatch.
                Operation::Deletion => _ = text.number(take(&mut matches)).byte(b'^').byte(letter),
                Operation::Pair | Operation::Mismatch => {
                    _ = text.number(take(&mut matches)).byte(letter)
                }
            }
            deleting = operation == Operation::Deletion;
        }
        text.number(matches);
    }
}

fn are_one_base(query: u8, target: u8) -> bool {
    let base = Alphabet::Dna.fold(query);
    base == Alphabet::Dna.fold(target) && matches!(base, b'A' | b'C' | b'G' | b'T')
}
