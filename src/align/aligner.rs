//! The options of an alignment, its workspace, and the call that makes it.

use super::path::Path;
use super::sweep::{self, Scale};
use super::{Alignment, GapSide, Mode, Outcome, Scoring, Task, global, local};
use crate::error::{ErrorKind, Result};
use crate::mem::{Buffer, Layout, Size, Slot};

/// What to align and how to score it. It holds no memory, so threads can share it.
///
/// ```
/// use bordure::align::{Aligner, BLOSUM50, Gaps, Mode, Scoring};
///
/// let aligner = Aligner::new(Scoring::matrix(&BLOSUM50, Gaps::linear(8))).mode(Mode::Local);
/// // One workspace serves every pair up to these lengths.
/// let mut workspace = vec![0_u64; aligner.size(100, 100)?.preferred / 8];
/// let alignment = aligner.align("HEAGAWGHEE", "PAWHEAE", &mut workspace[..])?;
/// assert_eq!((alignment.score, alignment.cigar.to_string()), (28, "2=1I2=".into()));
/// # Ok::<(), bordure::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[must_use]
pub struct Aligner<'a> {
    pub(super) scoring: Scoring<'a>,
    pub(super) mode: Mode,
    pub(super) task: Task,
    pub(super) band: Option<usize>,
    pub(super) min_score: Option<i64>,
    pub(super) gap_side: GapSide,
    pub(super) merge_pairs: bool,
}

/// The best score, and the letters of the query and of the target before the end that has it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct End {
    pub(super) score: i64,
    pub(super) row: usize,
    pub(super) column: usize,
}

/// The workspace holds the CIGAR, then the sweeps' rows.
struct Plan<'a> {
    scale: Scale<'a>,
    narrow: bool,
    cigar: Slot<u32>,
    rows: Slot<u8>,
    size: Size,
}

impl<'a> Aligner<'a> {
    /// The most letters that a sequence can have: the longest run of a BAM CIGAR.
    pub const MAX_LEN: usize = (1 << 28) - 1;

    /// Global alignment, with gaps on the left and a CIGAR of `=`, `X`, `I` and `D`.
    pub const fn new(scoring: Scoring<'a>) -> Self {
        Self {
            scoring,
            mode: Mode::Global,
            task: Task::Cigar,
            band: None,
            min_score: None,
            gap_side: GapSide::Left,
            merge_pairs: false,
        }
    }

    /// Which parts of the sequences are aligned.
    pub const fn mode(self, mode: Mode) -> Self {
        Self { mode, ..self }
    }

    /// How much to find. Less is quicker.
    pub const fn task(self, task: Task) -> Self {
        Self { task, ..self }
    }

    /// Keeps the path within `reach` diagonals of those between the matrix's first and last cells, or
    /// for an extension, of the one where it starts. [`Outcome`] says whether that may have cost score.
    pub const fn band(self, reach: usize) -> Self {
        Self { band: Some(reach), ..self }
    }

    /// Gives up, with [`Outcome::BelowLimit`], once the score is sure to be less. For an edit distance
    /// of at most k, pass -k.
    pub const fn min_score(self, score: i64) -> Self {
        Self { min_score: Some(score), ..self }
    }

    /// Where a gap goes that scores the same in several places.
    pub const fn gap_side(self, gap_side: GapSide) -> Self {
        Self { gap_side, ..self }
    }

    /// Whether the CIGAR has `M` in place of `=` and `X`.
    pub const fn merge_pairs(self, merge_pairs: bool) -> Self {
        Self { merge_pairs, ..self }
    }

    /// The workspace for sequences of up to these lengths. The minimum is linear in them, and the
    /// preferred size at most 4 MiB more.
    ///
    /// Fails with [`ErrorKind::BadScoring`], [`ErrorKind::ScoreOverflow`] or [`ErrorKind::TooLarge`].
    pub fn size(&self, query_len: usize, target_len: usize) -> Result<Size> {
        Ok(self.plan(query_len, target_len)?.size)
    }

    /// An optimal alignment, whose CIGAR is in `workspace`.
    ///
    /// It takes O(mn) time at worst, and a global one less as the sequences are closer. Fails as
    /// [`Self::size`] does, or with [`ErrorKind::BufferTooSmall`] or [`ErrorKind::Misaligned`].
    pub fn align<'w>(
        &self,
        query: impl AsRef<[u8]>,
        target: impl AsRef<[u8]>,
        workspace: impl Into<Buffer<'w>>,
    ) -> Result<Alignment<&'w [u32]>> {
        self.align_in(query.as_ref(), target.as_ref(), workspace.into())
    }

    /// [`Self::align`], in a workspace of its own.
    ///
    /// ```
    /// use bordure::Alphabet;
    /// use bordure::align::{Aligner, Scoring};
    ///
    /// let alignment = Aligner::new(Scoring::edit(Alphabet::Bytes)).align_owned("naturel", "manuel")?;
    /// assert_eq!((alignment.edits(), alignment.cigar.to_string()), (3, "1X1=1X1=1I2=".into()));
    /// # Ok::<(), bordure::Error>(())
    /// ```
    #[cfg(feature = "alloc")]
    pub fn align_owned(
        &self,
        query: impl AsRef<[u8]>,
        target: impl AsRef<[u8]>,
    ) -> Result<Alignment<alloc::vec::Vec<u32>>> {
        let (query, target) = (query.as_ref(), target.as_ref());
        let size = self.size(query.len(), target.len())?;
        let mut workspace = crate::mem::Allocation::new(size.preferred)?;
        Ok(self.align(query, target, &mut workspace)?.into_owned())
    }

    fn plan(&self, rows: usize, columns: usize) -> Result<Plan<'_>> {
        self.scoring.check()?;
        if self.mode == Mode::Local && self.scoring.highest() == 0 {
            return Err(ErrorKind::BadScoring.into());
        }
        if rows.max(columns) > Self::MAX_LEN {
            return Err(ErrorKind::TooLarge.into());
        }
        let scale = Scale::new(&self.scoring, self.mode, rows, columns)?;
        let narrow = scale.is_narrow(self.mode, rows, columns);
        let sizes = if narrow { sweep::sizes::<u16> } else { sweep::sizes::<u32> };
        let (least, most) = sizes(rows, columns)?;

        let mut layout = Layout::default();
        let cigar = layout.array(Path::capacity(rows, columns));
        // An empty array, after which the rest starts on a cache line.
        let rows = layout.lines(0);
        let mut preferred = layout.clone();
        layout.array::<u8>(least);
        preferred.array::<u8>(most);
        Ok(Plan { scale, narrow, cigar, rows, size: Size::new(layout.size()?, preferred.size()?) })
    }

    /// [`Self::align_in`] for a caller that has found the `end`, in a mode other than extension and
    /// without a band.
    pub(super) fn align_to<'w>(
        &self,
        query: &[u8],
        target: &[u8],
        _end: End,
        workspace: Buffer<'w>,
    ) -> Result<Alignment<&'w [u32]>> {
        self.align_in(query, target, workspace)
    }

    pub(super) fn align_in<'w>(
        &self,
        query: &[u8],
        target: &[u8],
        workspace: Buffer<'w>,
    ) -> Result<Alignment<&'w [u32]>> {
        let Plan { scale, narrow, cigar, rows, size } = self.plan(query.len(), target.len())?;
        let mut carver = workspace.carve(size.minimum)?;
        let mut path = Path::new(carver.filled(cigar, 0));
        carver.uninit(rows);
        let scratch = carver.rest();
        let (score, query_range, target_range) = match self.mode {
            Mode::Global => {
                let score = global::align(&scale, query, target, None, scratch, &mut path)?;
                (score, 0..query.len(), 0..target.len())
            }
            Mode::Local if narrow => {
                local::align::<u16>(&scale, query, target, scratch, &mut path)?
            }
            _ => local::align::<u32>(&scale, query, target, scratch, &mut path)?,
        };

        let (query, target) = (&query[query_range.clone()], &target[target_range.clone()]);
        path.settle(&self.scoring, query, target, self.gap_side);
        let (cigar, matches) = path.finish(self.scoring.letters, query, target, self.merge_pairs);
        let columns = cigar.runs().map(|(_, len)| len).sum();
        Ok(Alignment {
            score,
            outcome: Outcome::Optimal,
            query: query_range,
            target: target_range,
            matches,
            columns,
            cigar,
        })
    }
}
