//! Leads a sweep through its rows in search of the best end, the same way at every CPU level.
//!
//! Each row has a threshold, and the cells below it are dropped. It is the higher of the X-drop's
//! (Altschul and others, 1997) and of the score from which the remaining rows could just make a path
//! of interest. That one never changes the answer. Every few rows, the places that are filled
//! are cut to those between the first survivor and the last.

use core::ops::Range;

use super::{Lane, Rows, Start, Sweep, lookahead};
use crate::align::aligner::End;
use crate::align::band::Band;

/// Looking for a row's survivors holds up the next row, so it is done only after so many.
const TRIMMING_INTERVAL: usize = 8;
/// The first row from whose best cell a greedy path is tried. By then a true match stands out from chance.
const FIRST_LOOKAHEAD: usize = 14;

/// Where paths end, besides in the last cell.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::align) enum Ends {
    Edges { last_row: bool, last_column: bool },
    Anywhere,
}

/// What a sweep looks for.
#[derive(Clone, Copy)]
pub(in crate::align) struct Search {
    pub(in crate::align) ends: Ends,
    /// No lower score is of interest.
    pub(in crate::align) least: i64,
    /// Whether `least` is known to be the best score, so that the first row that has it will do.
    pub(in crate::align) known: bool,
    pub(in crate::align) x_drop: Option<u32>,
    pub(in crate::align) z_drop: Option<u32>,
    /// What an end in the last row is favoured by.
    pub(in crate::align) bonus: u32,
}

impl Search {
    /// Below every score, and far from overflow.
    pub(in crate::align) const NONE: i64 = i64::MIN / 4;

    pub(in crate::align) fn new(ends: Ends, least: i64) -> Self {
        Self { ends, least, known: false, x_drop: None, z_drop: None, bonus: 0 }
    }
}

/// What a search found.
#[derive(Clone, Copy)]
pub(in crate::align) struct Found {
    /// The first end in the target, then in the query, of those with the most merit.
    pub(in crate::align) end: End,
    /// Its score, and the bonus if it has earned that.
    pub(in crate::align) merit: i64,
    /// No path that the X-drop abandoned has more merit.
    pub(in crate::align) doubt: i64,
    /// Whether a drop stopped the sweep.
    pub(in crate::align) dropped: bool,
}

impl Found {
    pub(super) const NOTHING: Self = Self {
        end: End { score: Search::NONE, row: 0, column: 0 },
        merit: Search::NONE,
        doubt: Search::NONE,
        dropped: false,
    };

    /// Cells are offered row by row.
    #[inline(always)]
    fn offer(&mut self, end: End, bonus: i64) {
        let merit = end.score + bonus;
        if merit > self.merit || (merit == self.merit && end.column < self.end.column) {
            (self.end, self.merit) = (end, merit);
        }
    }
}

/// How a row is filled.
pub(super) type Kind = u8;
/// Every cell as the recurrence gives it.
pub(super) const PLAIN: Kind = 0;
/// No cell scores below nothing.
pub(super) const LOCAL: Kind = 1;
/// Cells below the threshold hold `outside`.
pub(super) const PRUNED: Kind = 2;

/// A row to fill. Its cells are compared by *level*: their score plus `base`, which is never negative.
#[derive(Clone)]
pub(super) struct Row {
    pub(super) number: usize,
    pub(super) places: Range<usize>,
    /// From this place on, the row ends with the first cell that is dropped.
    pub(super) live_end: usize,
    pub(super) base: i32,
    /// The lowest level that survives.
    pub(super) threshold: i32,
}

/// The recurrence, by vectors or by cells.
pub(super) trait Kernel<L: Lane> {
    /// A summary of a row that has its highest level.
    type Highest: Copy;

    /// Fills a row, and cuts its `places` to those that were filled.
    fn fill<const KIND: Kind>(&self, rows: &mut Rows<'_, L>, row: &mut Row) -> Self::Highest;

    /// The places of a pruned row from the first survivor, of which there is one, to the last.
    fn survivors(&self, rows: &Rows<'_, L>, row: &Row) -> Range<usize>;

    fn reaches(&self, highest: Self::Highest, level: i32) -> bool;

    /// The highest level of a row that has survivors, and the first place that has it.
    fn peak(&self, rows: &Rows<'_, L>, row: &Row, highest: Self::Highest) -> (i32, usize);
}

#[inline(always)]
pub(super) fn run<L: Lane>(
    sweep: &Sweep<'_>,
    rows: &mut Rows<'_, L>,
    kernel: impl Kernel<L>,
) -> Found {
    let (scale, band) = (sweep.scale, sweep.band);
    let (last_row, columns) = (sweep.query.len(), sweep.target.len());
    let Some(mut search) = sweep.search else {
        for number in 1..last_row + 1 {
            let places = band.places(number, columns);
            kernel.fill::<PLAIN>(
                rows,
                &mut Row { number, places, live_end: 0, base: 0, threshold: 0 },
            );
        }
        return Found::NOTHING;
    };

    let (local, bonus) = (sweep.start == Start::Anywhere, i64::from(search.bonus));
    let (mut found, mut live) = first_row(sweep, &search, rows.best);
    // What a higher `least` prunes would change what a drop does.
    let is_free = band.covers(Band { below: last_row, above: columns })
        && search.x_drop.or(search.z_drop).is_none();
    let mut next_lookahead = if is_free && !sweep.backwards { FIRST_LOOKAHEAD } else { 0 };
    for number in 1..last_row + 1 {
        let places = band.places(number, columns);
        if (search.known && found.merit >= search.least) || places.is_empty() {
            break;
        }
        let to_gain = i64::from(scale.highest) * (last_row - number) as i64;
        let of_use = search.least.max(found.merit - bonus) - to_gain;
        let above_drop = search.x_drop.map_or(Search::NONE, |drop| found.merit - i64::from(drop));
        if above_drop > of_use {
            found.doubt = found.doubt.max(above_drop - 1 + to_gain + bonus);
        }
        if let (Start::Edges { first_column: true, .. }, true) = (sweep.start, number <= band.below)
        {
            rows.vertical[places.start + 1] = L::new(scale.floor(number, 0));
        }

        let restarts = local && of_use <= 0;
        let base = if restarts { 0 } else { scale.floor(number, columns + super::GRANULE) };
        let level = |score: i64| (score + i64::from(base)).clamp(0, L::MOST.into()) as i32;
        let mut row = Row {
            number,
            places: places.start.max(live.start.saturating_sub(1))..places.end,
            live_end: live.end,
            base,
            threshold: level(of_use.max(above_drop)),
        };
        let highest = if restarts {
            kernel.fill::<LOCAL>(rows, &mut row)
        } else {
            kernel.fill::<PRUNED>(rows, &mut row)
        };
        if !kernel.reaches(highest, row.threshold) {
            found.dropped = above_drop > of_use;
            break;
        }
        let trims = !restarts && number.is_multiple_of(TRIMMING_INTERVAL);
        live = if trims { kernel.survivors(rows, &row) } else { row.places.clone() };

        let is_last = number == last_row;
        let end_at = |score: i32, place: usize| End {
            score: score.into(),
            row: number,
            column: number + place - band.below,
        };
        let watches = match search.ends {
            Ends::Anywhere => true,
            Ends::Edges { last_row, last_column } => {
                let place = row.places.end - 1;
                if (last_column || is_last) && number + place == band.below + columns {
                    let cell = rows.best[number * sweep.stride() + place].get();
                    if cell > scale.outside {
                        found.offer(end_at(cell - scale.floor(number, columns), place), 0);
                    }
                }
                last_row && is_last
            }
        };
        let bonus = if is_last { bonus } else { 0 };
        let to_beat =
            search.least.max(found.merit - bonus).max(if local { 1 } else { Search::NONE });
        let rises = watches && kernel.reaches(highest, level(to_beat));
        let z_drop = search.z_drop.filter(|_| !is_last).map(i64::from);
        let falls = z_drop.is_some_and(|drop| !kernel.reaches(highest, level(found.merit - drop)));
        if !rises && !falls && number != next_lookahead {
            continue;
        }
        let (level, place) = kernel.peak(rows, &row, highest);
        let end = end_at(level - base, place.max(places.start));
        if watches {
            found.offer(end, bonus);
        }
        let shift = (end.row + found.end.column).abs_diff(found.end.row + end.column);
        if z_drop.is_some_and(|drop| found.merit - end.score > drop + scale.tilt(shift, 0)) {
            found.dropped = true;
            break;
        }
        if number == next_lookahead {
            let (score, is_through) = lookahead::score(sweep, search.ends, end);
            search.least = search.least.max(score - i64::from(search.bonus));
            next_lookahead = if is_through { 0 } else { number + number / 2 };
        }
    }
    found
}

/// The best end in the first row, and its places that survive the X-drop.
fn first_row<L: Lane>(
    sweep: &Sweep<'_>,
    search: &Search,
    cells: &mut [L],
) -> (Found, Range<usize>) {
    let (scale, band, columns) = (sweep.scale, sweep.band, sweep.target.len());
    let mut places = band.places(0, columns);
    let end = |column: usize| {
        let score = cells[band.place(0, column)].get() - scale.floor(0, column);
        End { score: score.into(), row: 0, column }
    };
    let is_last = sweep.query.is_empty();
    let (any_column, last_column) = match search.ends {
        Ends::Anywhere => (true, false),
        Ends::Edges { last_row, last_column } => (last_row && is_last, last_column || is_last),
    };
    let mut found = Found::NOTHING;
    // No cell of this row scores more than its first.
    if any_column {
        found.offer(end(0), if is_last { search.bonus.into() } else { 0 });
    } else if last_column && columns <= band.above {
        found.offer(end(columns), 0);
    }
    let to_gain = i64::from(scale.highest) * sweep.query.len() as i64 + i64::from(search.bonus);
    let above_drop = search.x_drop.map_or(Search::NONE, |drop| -i64::from(drop));
    found.doubt = above_drop - 1 + to_gain;
    let least = above_drop.max(search.least.max(found.merit) - to_gain);
    if end(places.len() - 1).score < least {
        let kept = (0..places.len()).take_while(|&column| end(column).score >= least).count();
        cells[places.start + kept..places.end].fill(L::new(scale.outside));
        places.end = places.start + kept;
    }
    (found, places)
}
