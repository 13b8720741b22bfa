//! The recurrence, a cell at a time.

use core::ops::Range;

use super::search::{self, Found, Kernel, Kind, LOCAL, PLAIN, PRUNED, Row};
use super::{GRANULE, Lane, Matrix, Pairs, Rows, Sweep};

pub(super) fn fill<L: Lane>(sweep: &Sweep<'_>, rows: &mut Rows<'_, L>) -> Found {
    search::run(sweep, rows, Cells(sweep))
}

struct Cells<'a>(&'a Sweep<'a>);

impl<L: Lane> Kernel<L> for Cells<'_> {
    /// The level, and its first place.
    type Highest = (i32, usize);

    fn fill<const KIND: Kind>(&self, rows: &mut Rows<'_, L>, row: &mut Row) -> (i32, usize) {
        fill_row(self.0, KIND, rows, row)
    }

    fn survivors(&self, rows: &Rows<'_, L>, row: &Row) -> Range<usize> {
        let cells = &rows.best[row.number * self.0.stride()..];
        let mut survivors =
            row.places.clone().filter(|&place| cells[place].get() > self.0.scale.outside);
        let first = survivors.next().unwrap_or(row.places.start);
        first..survivors.next_back().unwrap_or(first) + 1
    }

    fn reaches(&self, highest: (i32, usize), level: i32) -> bool {
        highest.0 >= level
    }

    fn peak(&self, _: &Rows<'_, L>, _: &Row, highest: (i32, usize)) -> (i32, usize) {
        highest
    }
}

/// One copy serves every `kind`, which saves firmware some kilobytes.
fn fill_row<L: Lane>(
    sweep: &Sweep<'_>,
    kind: Kind,
    rows: &mut Rows<'_, L>,
    row: &mut Row,
) -> (i32, usize) {
    let (scale, stride, letter) = (*sweep.scale, sweep.stride(), sweep.letter(row.number));
    let letters = scale.scoring.letters;
    let (own, unknown) = (i32::from(letters.code(letter)), i32::from(letters.unknown));
    let score = |code: i32| match scale.scoring.pairs {
        Pairs::Uniform { n_penalty, .. } if own == unknown || code == unknown => -n_penalty,
        Pairs::Uniform { reward, .. } if code == own => reward,
        Pairs::Uniform { penalty, .. } => -penalty,
        Pairs::Matrix(matrix) => i32::from(matrix.row(letter)[code as usize % 32]) - Matrix::BIAS,
    };
    let (mut running, mut running_short) = (0, 0);
    let mut highest = (-1, 0);
    for place in row.places.clone() {
        let column = row.number + place - sweep.band.below;
        let gain = score(rows.codes[GRANULE + column].get()) + 2 * scale.extend;
        let above = rows.vertical[place + 1].get();
        let mut entered = above.max(rows.best[(row.number - 1) * stride + place].get() + gain);
        if kind == LOCAL {
            entered = entered.max(scale.floor(row.number, column));
        }
        let mut best = entered;
        if let Some(short) = scale.short {
            let above = rows.short[place + 1].get() - short.extend;
            entered = entered.max(above);
            running_short = entered.max(running_short - short.extend);
            best = entered.max(running_short - short.open).max(running - scale.open);
            rows.short[place] = L::new(above.max(best - short.open));
        }
        running = running.max(entered);
        best = best.max(running - scale.open);
        rows.vertical[place] = L::new(above.max(best - scale.open));
        let cell = &mut rows.best[row.number * stride + place];
        *cell = L::new(best);
        if kind == PLAIN {
            continue;
        }

        let level = best - scale.floor(row.number, column) + row.base;
        if level > highest.0 {
            highest = (level, place);
        }
        if kind == PRUNED && level < row.threshold {
            *cell = L::new(scale.outside);
            if place >= row.live_end {
                row.places.end = place + 1;
                break;
            }
        }
    }
    highest
}
