//! The letters in an alignment's columns.

use core::iter;

use crate::align::{Alignment, Cigar, Operation};
use crate::error::{ErrorKind, Result};

/// A CIGAR, and the stretches of the query and the target that it spans exactly.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Stretches<'a> {
    cigar: Cigar<&'a [u32]>,
    query: &'a [u8],
    target: &'a [u8],
}

impl<'a> Stretches<'a> {
    /// Takes the alignment's ranges of the whole sequences. Its `cigar` comes apart from it, as that may
    /// live longer.
    pub(crate) fn new<Words>(
        cigar: Cigar<&'a [u32]>,
        alignment: &Alignment<Words>,
        query: &'a [u8],
        target: &'a [u8],
    ) -> Result<Self> {
        let spanned = |uses: fn(Operation) -> bool, letters: Option<&'a [u8]>| {
            let len: u64 = cigar.runs().filter(|run| uses(run.0)).map(|run| run.1 as u64).sum();
            letters.filter(|letters| letters.len() as u64 == len).ok_or(ErrorKind::OutOfRange)
        };
        let query = spanned(Operation::uses_query, query.get(alignment.query.clone()))?;
        let target = spanned(Operation::uses_target, target.get(alignment.target.clone()))?;
        Ok(Self { cigar, query, target })
    }

    /// Each column's operation, and its letters of the query and the target, with `-` in a gap.
    pub(super) fn columns(&self) -> impl Iterator<Item = (Operation, u8, u8)> + Clone {
        let (mut query, mut target) = (self.query.iter(), self.target.iter());
        let operations =
            self.cigar.runs().flat_map(|(operation, len)| iter::repeat_n(operation, len));
        operations.map(move |operation| {
            let top = operation.uses_query().then(|| query.next()).flatten().unwrap_or(&b'-');
            let bottom = operation.uses_target().then(|| target.next()).flatten().unwrap_or(&b'-');
            (operation, *top, *bottom)
        })
    }
}
