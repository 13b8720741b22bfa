//! An aligner's options in the terms of lanes, if lanes serve them.

use crate::align::scoring::Pairs;
use crate::align::{Aligner, FreeEnds, Mode, Task};

/// The longest query whose rows stay in the caches: 128 bytes a letter, and five times that when all the
/// cells of a pass are kept.
const MOST_ROWS: usize = 1 << 15;
const MOST_KEPT_ROWS: usize = 1 << 11;
/// Beyond this, a rival is as quick as full lanes.
const MOST_ROWS_WITH_A_RIVAL: usize = 256;

/// Scores are in `unit`s.
#[derive(Clone, Copy)]
pub(super) struct Rules {
    /// What divides every score. With +2, -4 and gaps of 4 + 2 L, it lets 8 bits hold 254 matches.
    pub(super) unit: i32,
    /// What a gap's first letter costs, and each other.
    pub(super) first: i32,
    pub(super) extend: i32,
    pub(super) highest: i32,
    /// Whether a path can start in any cell, and end in any.
    pub(super) starts_anywhere: bool,
    pub(super) ends_anywhere: bool,
    pub(super) free: FreeEnds,
    /// Whether the sequences are read from their ends.
    pub(super) backwards: bool,
    /// Whether all lanes have the same query.
    pub(super) shared: bool,
    /// Whether to expect far less than the highest score there could be: most targets of a database are
    /// unrelated to the query, and a matrix's highest score is for a rare letter.
    pub(super) scores_low: bool,
    /// Whether a pair alone needs far fewer steps than it has cells: by wavefronts or in a band if both
    /// sequences start together, or by bit vectors for edit distance.
    pub(super) has_rival: bool,
    /// In the caller's units.
    pub(super) min_score: i64,
    pub(super) most_rows: usize,
    pub(super) most_kept_rows: usize,
}

impl Rules {
    /// The scoring must have been checked.
    pub(super) fn new(aligner: &Aligner<'_>, shared: bool) -> Option<Self> {
        let Aligner { scoring, mode, task, .. } = *aligner;
        let (open, extend) = (scoring.gaps.long.open, scoring.gaps.long.extend);
        let (unit, is_uniform) = match scoring.pairs {
            Pairs::Uniform { reward, penalty, n_penalty } => {
                ([penalty, n_penalty, open, extend].into_iter().fold(reward, divisor).max(1), true)
            }
            Pairs::Matrix(_) => (1, false),
        };
        let (first, highest) = (open.checked_add(extend)? / unit, scoring.highest() / unit);
        let worst = scoring.worst_penalty() / unit;
        let is_edit_distance = is_uniform && (highest, worst, open, first) == (0, 1, 0, 1);

        let is_local = mode == Mode::Local;
        let free = if is_local { FreeEnds::ALL } else { mode.free_ends().unwrap_or_default() };
        let is_served = match mode {
            Mode::Extend(extension) => {
                let has_drop = extension.x_drop.or(extension.z_drop).is_some();
                !has_drop && extension.end_bonus == 0 && task != Task::Cigar
            }
            // The end is known, so a path would have to be found all over again.
            _ if free == FreeEnds::NONE => task != Task::Cigar && !is_edit_distance,
            _ => true,
        };
        let fits_bytes = first.max(highest).max(worst - 1) <= i8::MAX.into();
        if !is_served || !fits_bytes || aligner.band.is_some() || scoring.gaps.short.is_some() {
            return None;
        }

        let ends_anywhere = mode.free_ends().is_none();
        let starts_together = !ends_anywhere && !free.query_start && !free.target_start;
        let has_rival = (is_edit_distance && !ends_anywhere) || (is_uniform && starts_together);
        let most_rows = match (has_rival, ends_anywhere && shared) {
            (true, _) => MOST_ROWS_WITH_A_RIVAL,
            (false, true) => MOST_ROWS,
            (false, false) => MOST_KEPT_ROWS,
        };
        let keeps = !ends_anywhere || task != Task::Score;
        Some(Self {
            unit,
            first,
            extend: extend / unit,
            highest,
            starts_anywhere: is_local,
            ends_anywhere,
            free,
            backwards: matches!(mode, Mode::Extend(extension) if extension.leftwards),
            shared,
            scores_low: shared || !is_uniform,
            has_rival,
            min_score: aligner.min_score.unwrap_or(i64::MIN),
            most_rows,
            most_kept_rows: if keeps { most_rows.min(MOST_KEPT_ROWS) } else { 0 },
        })
    }

    /// No stretch of a path scores more.
    pub(super) fn most_gain(&self, rows: usize, columns: usize) -> i64 {
        i64::from(self.highest) * rows.min(columns) as i64
    }
}

/// The greatest common divisor, by Euclid's algorithm.
fn divisor(mut a: i32, mut b: i32) -> i32 {
    while b != 0 {
        (a, b) = (b, a % b);
    }
    a
}
