//! Maps short reads to a reference.
//!
//! [`finder`] cuts the reads into seeds that are rare in the FM-index, and locates them. Their anchors make
//! [`chain`]s, which [`extend`] into [`places`]. [`pairs`] chooses among those of two mates.

mod batch;
mod chain;
mod extend;
mod finder;
mod options;
mod pairs;
mod places;

pub(crate) use batch::Batch;
pub use options::{InsertSize, MapOptions};

use crate::align::Alignment;
use crate::error::{ErrorKind, Result};
use crate::index::{FmIndex, Index, IndexKind};
use crate::mem::{Buffer, Size};
use crate::seq::Strand;

/// Where a read comes from. `Words` holds its CIGAR: a slice of the workspace, or a `Vec`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Mapping<Words> {
    /// The record's number.
    pub record: u32,
    /// Reverse if it is the read's reverse complement that is aligned.
    pub strand: Strand,
    /// Minus ten times the logarithm of the chance that the place is wrong, up to 60. Zero if another is as good.
    pub quality: u8,
    /// Whether it and its mate face each other at a likely distance.
    pub is_proper: bool,
    /// Of the read on that strand, against the record, with `M` for all pairs. What its range leaves out of the
    /// read is soft-clipped.
    pub alignment: Alignment<Words>,
}

impl<Words: AsRef<[u32]>> Mapping<Words> {
    /// The same mapping, with its CIGAR in a slice.
    pub fn borrowed(&self) -> Mapping<&[u32]> {
        let Self { record, strand, quality, is_proper, ref alignment } = *self;
        Mapping { record, strand, quality, is_proper, alignment: alignment.borrowed() }
    }
}

/// Maps short reads, single or paired. It holds no memory, so threads can share it.
///
/// A read's place depends on neither the batch, the workspace nor the CPU.
///
/// ```
/// use bordure::index::{Index, IndexKind, IndexOptions};
/// use bordure::seeded::{MapOptions, Mapper};
/// use bordure::{Alphabet, Record};
///
/// let genome = "GGGCGGCGACCTCGCGGGTTTTCGCTATTTATGAAAATTTTCCGGTTTAAGGCGTTTCCGTTCTTCTTCG";
/// let options = IndexOptions::new(Alphabet::Dna).kind(IndexKind::Mapper);
/// let index = Index::new(&[Record::new("lambda", genome)], &options)?;
///
/// let mappings = Mapper::new(&index, &MapOptions::new())?.map(&[&genome[10..60], "ACGT"])?;
/// assert_eq!(mappings[0].as_ref().unwrap().alignment.target, 10..60);
/// assert_eq!(mappings[1], None);
/// # Ok::<(), bordure::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Mapper<'a> {
    index: &'a Index<'a>,
    fm: FmIndex<'a>,
    options: MapOptions,
}

impl<'a> Mapper<'a> {
    /// The most letters of a read.
    pub const MAX_READ_LEN: usize = 1 << 14;

    /// A mapper over an index of the kind [`IndexKind::Mapper`].
    ///
    /// # Errors
    ///
    /// [`ErrorKind::NotAMapper`], [`ErrorKind::BadScoring`] and [`ErrorKind::BadOption`].
    pub fn new(index: &'a Index<'a>, options: &MapOptions) -> Result<Self> {
        options.check()?;
        if index.kind() != IndexKind::Mapper {
            return Err(ErrorKind::NotAMapper.into());
        }
        Ok(Self { index, fm: index.fm()?, options: *options })
    }

    /// The workspace for any call on so many reads, mates included, of up to `longest` letters. Most of it is room
    /// for CIGARs, and is never touched. Fails with [`ErrorKind::LongRead`] or [`ErrorKind::TooLarge`].
    pub fn size(&self, reads: usize, longest: usize) -> Result<Size> {
        Ok(Size::exactly(batch::Plan::new(self, reads, longest)?.size))
    }

    /// Fills a mapping for each read, or `None`. Batches of a few hundred are fastest.
    ///
    /// # Errors
    ///
    /// [`ErrorKind::LongRead`], [`ErrorKind::BufferTooSmall`], [`ErrorKind::Misaligned`], and
    /// [`ErrorKind::OutOfRange`] if `mappings` has another length.
    pub fn map_in<'w>(
        &self,
        reads: &[impl AsRef<[u8]>],
        workspace: impl Into<Buffer<'w>>,
        mappings: &mut [Option<Mapping<&'w [u32]>>],
    ) -> Result<()> {
        if reads.len() != mappings.len() {
            return Err(ErrorKind::OutOfRange.into());
        }
        let batch = Batch { reads: &reads, mates: None };
        self.map_batch(batch, InsertSize::default(), workspace.into(), &mut |read, mapping| {
            mappings[read] = mapping
        })
    }

    /// As [`map_in`](Self::map_in), for reads and their mates, which are chosen together. A mate that has no place near
    /// its read is sought there without a seed. Also fails with [`ErrorKind::BadOption`] for `insert`.
    pub fn map_pairs_in<'w, R: AsRef<[u8]>>(
        &self,
        reads: &[R],
        mates: &[R],
        insert: InsertSize,
        workspace: impl Into<Buffer<'w>>,
        mappings: &mut [[Option<Mapping<&'w [u32]>>; 2]],
    ) -> Result<()> {
        if reads.len() != mappings.len() {
            return Err(ErrorKind::OutOfRange.into());
        }
        let batch = Batch { reads: &reads, mates: Some(&mates) };
        self.map_batch(batch, insert, workspace.into(), &mut |read, mapping| {
            mappings[read / 2][read % 2] = mapping
        })
    }

    /// Estimates the fragments' length from the pairs whose reads are both sure by themselves, if there are ten.
    /// A few thousand pairs are plenty. Fails as [`map_in`](Self::map_in) does.
    pub fn estimate_insert_in<'w, R: AsRef<[u8]>>(
        &self,
        reads: &[R],
        mates: &[R],
        workspace: impl Into<Buffer<'w>>,
    ) -> Result<Option<InsertSize>> {
        self.estimate_batch(Batch { reads: &reads, mates: Some(&mates) }, workspace.into())
    }

    pub(crate) fn estimate_batch(
        &self,
        batch: Batch<'_>,
        workspace: Buffer<'_>,
    ) -> Result<Option<InsertSize>> {
        batch::estimate(self, batch, workspace)
    }

    pub(crate) fn map_batch<'w>(
        &self,
        batch: Batch<'_>,
        insert: InsertSize,
        workspace: Buffer<'w>,
        found: &mut dyn FnMut(usize, Option<Mapping<&'w [u32]>>),
    ) -> Result<()> {
        batch::map(self, batch, insert, workspace, found)
    }
}

#[cfg(feature = "alloc")]
mod owned {
    use alloc::vec::Vec;

    use super::{Batch, InsertSize, Mapper, Mapping, Result};
    use crate::mem::Allocation;

    type Owned = Option<Mapping<Vec<u32>>>;

    impl Mapper<'_> {
        /// [`map_in`](Self::map_in), in a workspace of its own.
        pub fn map(&self, reads: &[impl AsRef<[u8]>]) -> Result<Vec<Owned>> {
            self.collect(Batch { reads: &reads, mates: None }, None)
        }

        /// [`map_pairs_in`](Self::map_pairs_in), in a workspace of its own. Without `insert`, it is estimated from these
        /// pairs, or else is the default.
        pub fn map_pairs<R: AsRef<[u8]>>(
            &self,
            reads: &[R],
            mates: &[R],
            insert: Option<InsertSize>,
        ) -> Result<Vec<[Owned; 2]>> {
            let mut mappings =
                self.collect(Batch { reads: &reads, mates: Some(&mates) }, insert)?.into_iter();
            Ok(core::iter::from_fn(|| Some([mappings.next()?, mappings.next()?])).collect())
        }

        fn collect(&self, batch: Batch<'_>, mut insert: Option<InsertSize>) -> Result<Vec<Owned>> {
            let (mut workspace, mut mappings) =
                (Allocation::new(batch.size(self)?.preferred)?, Vec::new());
            if batch.mates.is_some() && insert.is_none() {
                insert = self.estimate_batch(batch, (&mut workspace).into())?;
            }
            self.map_batch(
                batch,
                insert.unwrap_or_default(),
                (&mut workspace).into(),
                &mut |_, mapping| {
                    mappings.push(mapping.map(
                        |Mapping { record, strand, quality, is_proper, alignment }| Mapping {
                            record,
                            strand,
                            quality,
                            is_proper,
                            alignment: alignment.into_owned(),
                        },
                    ));
                },
            )?;
            Ok(mappings)
        }
    }
}
