//! Which cells of the text may hold the end of a hit, worked out a batch at a time.
//!
//! The filter looks for the pattern's last *rows* letters within k edits, which every hit holds. Fewer
//! rows are faster, and more mark fewer cells in vain. The best number depends on the text, so it is
//! steered by the waste in the last batch. Marks decide only the speed, never the hits.

use core::ops::Range;

use crate::search::Algorithm;
use crate::search::pattern::Pattern;
use crate::simd::dispatch;

/// The letters that one mark stands for.
pub(super) const CELL: usize = 64;
/// The stretches of text that the widest filter runs at once. Sizes allow for it at every level.
pub(super) const MOST_LANES: usize = 32;
/// A batch has a word of marks for each lane, less one bit so that lanes fall in different cache sets.
const BATCH_CELLS: usize = MOST_LANES * 63;

#[derive(Debug)]
pub(super) struct Marks {
    /// The letters of the batch, and the first of them that no window has covered.
    batch: Range<usize>,
    next: usize,
    rows: usize,
    /// Letters read in this batch by windows that held no hit.
    wasted: usize,
}

/// By then, random text is far more than k edits away even if it is all A and T.
fn most_rows(pattern: &Pattern<'_>) -> usize {
    pattern.len.min(pattern.max_errors().saturating_mul(6).saturating_add(64))
}

impl Marks {
    /// The words of state: the marks, and then the filter's carries.
    pub(super) fn words(pattern: &Pattern<'_>) -> usize {
        MOST_LANES * (1 + 2 * pattern.sides() * most_rows(pattern).div_ceil(64))
    }

    pub(super) fn new(pattern: &Pattern<'_>) -> Self {
        // Random DNA matches a quarter of any pattern's letters, and with gaps a little over half.
        let tenths = if pattern.options.mismatches_only { 15 } else { 22 };
        let rows = (pattern.max_errors() as u64 * tenths / 10) as usize + 12;
        Self { batch: 0..0, next: 0, rows: rows.min(most_rows(pattern)), wasted: 0 }
    }

    /// The next run of marked letters, up to `longest`.
    pub(super) fn next_window(
        &mut self,
        pattern: &Pattern<'_>,
        text: &[u8],
        longest: usize,
        state: &mut [u64],
    ) -> Option<Range<usize>> {
        loop {
            let start = self.next_where(state, true, self.next);
            if start < self.batch.end {
                self.next = self.next_where(state, false, start).min(start + longest);
                return Some(start..self.next);
            }
            if self.batch.end == text.len() {
                self.next = text.len();
                return None;
            }
            self.mark_batch(pattern, text, state);
        }
    }

    pub(super) fn note_waste(&mut self, pattern: &Pattern<'_>, letters: usize) {
        self.wasted = self.wasted.saturating_add(letters + pattern.len + 3 * pattern.max_errors());
    }

    /// The first letter from `from` whose cell is `marked` or not, or the batch's end.
    fn next_where(&self, marks: &[u64], marked: bool, from: usize) -> usize {
        let mut position = from;
        while position < self.batch.end {
            let cell = (position - self.batch.start) / CELL;
            let word = if marked { marks[cell / 64] } else { !marks[cell / 64] } >> (cell % 64);
            match (word.trailing_zeros() as usize).min(64 - cell % 64) {
                0 => return position,
                skipped => position = self.batch.start + (cell + skipped) * CELL,
            }
        }
        self.batch.end
    }

    fn mark_batch(&mut self, pattern: &Pattern<'_>, text: &[u8], state: &mut [u64]) {
        if !self.batch.is_empty() {
            // A window spends on a letter about what the filter spends on 8 rows of a cell. Aim at a
            // waste of under a quarter of the filter's time.
            let waste = self.wasted.saturating_mul(32 + pattern.max_errors());
            let budget = self.rows.saturating_mul(BATCH_CELLS);
            if waste > budget {
                self.rows = most_rows(pattern).min(self.rows + self.rows / 16 + 1);
            } else if waste < budget / 8 {
                self.rows = (self.rows - self.rows / 64 - 1).max(pattern.max_errors() + 1);
            }
        }
        self.wasted = 0;
        self.next = self.batch.end;
        self.batch = self.next..text.len().min(self.next + BATCH_CELLS * CELL);
        let (marks, _carries) = state.split_at_mut(MOST_LANES);
        // In a few cells, the filter's warm-up would cost more than it saves.
        let short = self.batch.len() < (4 * (CELL + self.rows)).min(BATCH_CELLS * CELL);
        if short || pattern.options.algorithm == Algorithm::Sellers {
            return marks.fill(!0);
        }
        dispatch!(
            simd => if pattern.options.mismatches_only {
                super::mismatches::mark(simd, pattern, self.rows, text, self.batch.clone(), marks);
            } else {
                super::filter::mark(simd, pattern, self.rows, text, self.batch.clone(), marks, _carries);
            },
            marks.fill(!0),
        );
    }
}
