//! An alignment in three lines, for people.

use core::iter;

use super::text::{Format, Text};
use crate::align::{Alignment, Cigar, Operation};
use crate::error::{ErrorKind, Result};

/// The query over the target, with `-` in gaps, and between them `|` for a match and `.` for a mismatch.
///
/// The columns of an `M` are compared ignoring case. A byte that cannot be printed shows as `?`.
///
/// ```
/// use bordure::Alphabet;
/// use bordure::align::{Aligner, Scoring};
/// use bordure::formats::{Format, Picture};
///
/// let alignment = Aligner::new(Scoring::edit(Alphabet::Bytes)).align_owned("naturel", "manuel")?;
/// let picture = Picture::new(&alignment, b"naturel", b"manuel")?;
/// assert_eq!(picture.to_vec(), b"naturel\n.|.| ||\nmanu-el\n");
/// assert_eq!(picture.width(4).to_vec(), b"natu\n.|.|\nmanu\n\nrel\n ||\n-el\n");
/// # Ok::<(), bordure::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Picture<'a> {
    cigar: Cigar<&'a [u32]>,
    query: &'a [u8],
    target: &'a [u8],
    width: usize,
}

impl<'a> Picture<'a> {
    /// The picture of an alignment of these whole sequences. Fails with [`ErrorKind::OutOfRange`] if
    /// it does not fit them.
    pub fn new(
        alignment: &'a Alignment<impl AsRef<[u32]>>,
        query: &'a [u8],
        target: &'a [u8],
    ) -> Result<Self> {
        let Alignment { cigar, query: in_query, target: in_target, .. } = alignment;
        Self::of(cigar.borrowed(), query.get(in_query.clone()), target.get(in_target.clone()))
    }

    /// The picture of a CIGAR that spans all of these stretches, if they exist.
    pub(crate) fn of(
        cigar: Cigar<&'a [u32]>,
        query: Option<&'a [u8]>,
        target: Option<&'a [u8]>,
    ) -> Result<Self> {
        let spanned = |uses: fn(Operation) -> bool, letters: Option<&'a [u8]>| {
            let len: u64 = cigar.runs().filter(|run| uses(run.0)).map(|run| run.1 as u64).sum();
            letters.filter(|letters| letters.len() as u64 == len).ok_or(ErrorKind::OutOfRange)
        };
        let (query, target) =
            (spanned(Operation::uses_query, query)?, spanned(Operation::uses_target, target)?);
        Ok(Self { cigar, query, target, width: usize::MAX })
    }

    /// Wraps after `columns`, with a blank line between blocks. Zero, the default, never wraps.
    #[must_use]
    pub fn width(self, columns: usize) -> Self {
        Self { width: if columns == 0 { usize::MAX } else { columns }, ..self }
    }

    /// Each column, from top to bottom.
    fn columns(&self) -> impl Iterator<Item = [u8; 3]> + Clone {
        let (mut query, mut target) = (self.query.iter(), self.target.iter());
        let operations =
            self.cigar.runs().flat_map(|(operation, len)| iter::repeat_n(operation, len));
        operations.map(move |operation| {
            let top = operation.uses_query().then(|| query.next()).flatten().unwrap_or(&b'-');
            let bottom = operation.uses_target().then(|| target.next()).flatten().unwrap_or(&b'-');
            let middle = match operation {
                Operation::Equal => b'|',
                Operation::Pair if top.eq_ignore_ascii_case(bottom) => b'|',
                Operation::Pair | Operation::Mismatch => b'.',
                Operation::Insertion | Operation::Deletion => b' ',
            };
            [*top, middle, *bottom]
                .map(|byte| if matches!(byte, b' '..=b'~') { byte } else { b'?' })
        })
    }
}

impl Format for Picture<'_> {
    fn format(&self, text: &mut Text<'_>) {
        let mut lines = [self.columns(), self.columns(), self.columns()];
        loop {
            for (line, columns) in lines.iter_mut().enumerate() {
                for column in columns.take(self.width) {
                    text.byte(column[line]);
                }
                text.byte(b'\n');
            }
            if lines[0].clone().next().is_none() {
                return;
            }
            text.byte(b'\n');
        }
    }
}
