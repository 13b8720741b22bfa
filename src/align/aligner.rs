//! The options of an alignment, its workspace, and the call that makes it.

use super::band::Band;
use super::choice::Engine;
use super::ends::Pair;
use super::modes::Job;
use super::path::Path;
use super::scale::{Scale, Tilt};
use super::{Alignment, Extension, GapSide, Mode, Outcome, Scoring, Task, sweep};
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
/// let alignment = aligner.align_in("HEAGAWGHEE", "PAWHEAE", &mut workspace[..])?;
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
    pub(super) engine: Engine,
}

/// The best score, and the letters of the query and of the target before the end that has it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct End {
    pub(super) score: i64,
    pub(super) row: usize,
    pub(super) column: usize,
}

/// The workspace holds the CIGAR, then the engines' scratch.
struct Plan<'a> {
    scale: Scale<'a>,
    cigar: Slot<u32>,
    rows: Slot<u8>,
    minimum: usize,
    /// The bytes that keeping the sweeps' rows adds.
    kept: u64,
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
            engine: Engine::Auto,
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
    /// for an extension, of the one where it starts. The [outcome](super::Outcome) says whether that may have cost score.
    pub const fn band(self, reach: usize) -> Self {
        Self { band: Some(reach), ..self }
    }

    /// Gives up, with [`BelowLimit`](super::Outcome::BelowLimit), once the score is sure to be less. For an edit distance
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

    #[doc(hidden)]
    pub const fn engine(self, engine: Engine) -> Self {
        Self { engine, ..self }
    }

    /// The workspace for sequences of up to these lengths. The minimum is linear in them. The preferred
    /// size adds 32 bytes a letter, and at most 4.1 MiB.
    ///
    /// Fails with [`ErrorKind::BadScoring`], [`ErrorKind::ScoreOverflow`] or [`ErrorKind::TooLarge`].
    pub fn size(&self, query_len: usize, target_len: usize) -> Result<Size> {
        let plan = self.plan(query_len, target_len)?;
        // For wavefronts and for the profile of a bit-parallel strip, which are used only where they fit.
        let letters = (query_len + target_len) as u64;
        let faster = 32 * letters + if query_len <= 128 { 8 << 10 } else { 72 << 10 };
        let preferred = plan.minimum as u64 + plan.kept + faster;
        Ok(Size::new(plan.minimum, preferred.min(isize::MAX as u64 / 8 * 8) as usize))
    }

    /// An alignment, whose CIGAR is in `workspace`. It is optimal unless its outcome says otherwise.
    ///
    /// It takes O(mn) time at worst, and less as the sequences are closer. Fails as
    /// [`Self::size`] does, or with [`ErrorKind::BufferTooSmall`] or [`ErrorKind::Misaligned`].
    pub fn align_in<'w>(
        &self,
        query: impl AsRef<[u8]>,
        target: impl AsRef<[u8]>,
        workspace: impl Into<Buffer<'w>>,
    ) -> Result<Alignment<&'w [u32]>> {
        self.align_slices(query.as_ref(), target.as_ref(), workspace.into())
    }

    /// [`Self::align_in`], in a workspace of its own.
    ///
    /// ```
    /// use bordure::Alphabet;
    /// use bordure::align::{Aligner, Scoring};
    ///
    /// let alignment = Aligner::new(Scoring::edit(Alphabet::Bytes)).align("naturel", "manuel")?;
    /// assert_eq!((alignment.edits(), alignment.cigar.to_string()), (3, "1X1=1X1=1I2=".into()));
    /// # Ok::<(), bordure::Error>(())
    /// ```
    #[cfg(feature = "alloc")]
    pub fn align(
        &self,
        query: impl AsRef<[u8]>,
        target: impl AsRef<[u8]>,
    ) -> Result<Alignment<alloc::vec::Vec<u32>>> {
        let (query, target) = (query.as_ref(), target.as_ref());
        let size = self.size(query.len(), target.len())?;
        let mut workspace = crate::mem::Allocation::new(size.preferred)?;
        Ok(self.align_in(query, target, &mut workspace)?.into_owned())
    }

    #[cfg_attr(vector, inline(always))]
    fn plan(&self, rows: usize, columns: usize) -> Result<Plan<'_>> {
        self.scoring.check()?;
        if matches!(self.mode, Mode::Local) && self.scoring.highest() == 0 {
            return Err(ErrorKind::BadScoring.into());
        }
        if rows.max(columns) > Self::MAX_LEN {
            return Err(ErrorKind::TooLarge.into());
        }
        let tilt = if matches!(self.mode, Mode::Global) { Tilt::Corner } else { Tilt::Any };
        let scale = Scale::new(&self.scoring, tilt, self.band.is_some(), rows, columns)?;
        let (least, kept) =
            sweep::sizes(&scale, scale.is_narrow(tilt, rows, columns), rows, columns);
        let traces = self.task == Task::Cigar;

        let mut layout = Layout::default();
        let cigar = layout.array(if traces { Path::capacity(rows, columns) } else { 0 });
        // An empty array, after which the rest starts on a cache line.
        let rows = layout.lines(0);
        layout.array::<u8>(usize::try_from(least).unwrap_or(usize::MAX));
        Ok(Plan {
            scale,
            cigar,
            rows,
            minimum: layout.size()?,
            kept: if traces { kept } else { 0 },
        })
    }

    /// Only the pass that finds where an extension ends, without a band. The score is that of the best
    /// path that survived the drop, and the ranges are counted from where the extension starts.
    pub(crate) fn extension_end(
        scoring: Scoring<'a>,
        extension: Extension,
        query: &[u8],
        target: &[u8],
        workspace: Buffer<'_>,
    ) -> Result<Alignment<()>> {
        let aligner = Self::new(scoring).mode(Mode::Extend(extension)).task(Task::Score);
        let Plan { scale, minimum, .. } = aligner.plan(query.len(), target.len())?;
        let pair =
            Pair { scale: &scale, engine: aligner.engine, query, target, limit: Band::UNLIMITED };
        let found =
            pair.extend(extension, sweep::Search::NONE, workspace.carve(minimum)?.rest())?;
        let End { score, row, column } = found.end;
        let outcome = if found.dropped { Outcome::Dropped } else { Outcome::CutShort };
        Ok(Alignment { score, outcome, query: 0..row, target: 0..column, ..Alignment::default() })
    }

    /// [`Self::align_slices`] for a caller that has found the `end`, in a mode other than extension and
    /// without a band.
    pub(super) fn align_to<'w>(
        &self,
        query: &[u8],
        target: &[u8],
        end: End,
        workspace: Buffer<'w>,
    ) -> Result<Alignment<&'w [u32]>> {
        self.run(query, target, Some(end), workspace)
    }

    pub(super) fn align_slices<'w>(
        &self,
        query: &[u8],
        target: &[u8],
        workspace: Buffer<'w>,
    ) -> Result<Alignment<&'w [u32]>> {
        self.run(query, target, None, workspace)
    }

    #[cfg_attr(vector, inline(always))]
    fn run<'w>(
        &self,
        query: &[u8],
        target: &[u8],
        end: Option<End>,
        workspace: Buffer<'w>,
    ) -> Result<Alignment<&'w [u32]>> {
        let Plan { scale, cigar, rows, minimum, .. } = self.plan(query.len(), target.len())?;
        let mut carver = workspace.carve(minimum)?;
        let path = Some(Path::new(carver.uninit(cigar))).filter(|_| self.task == Task::Cigar);
        carver.uninit(rows);
        Job { aligner: self, scale: &scale, query, target, scratch: carver.rest(), path }.run(end)
    }
}
