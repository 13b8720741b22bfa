//! The recurrence, a cell at a time.

use super::{GRANULE, Lane, Matrix, Pairs, Rows, Start, Sweep};

pub(super) fn fill<L: Lane>(sweep: &Sweep<'_>, rows: &mut Rows<'_, L>) {
    let (scale, band, stride) = (*sweep.scale, sweep.band, sweep.stride());
    let (letters, pairs) = (scale.scoring.letters, scale.scoring.pairs);
    let local = matches!(sweep.start, Start::Anywhere { .. });
    let (cells, vertical, codes) = (&mut *rows.best, &mut *rows.vertical, &*rows.codes);
    for row in 1..=sweep.query.len() {
        let letter = sweep.letter(row);
        let (own, unknown) = (i32::from(letters.code(letter)), i32::from(letters.unknown));
        let score = |code: i32| match pairs {
            Pairs::Uniform { n_penalty, .. } if own == unknown || code == unknown => -n_penalty,
            Pairs::Uniform { reward, .. } if code == own => reward,
            Pairs::Uniform { penalty, .. } => -penalty,
            Pairs::Matrix(matrix) => {
                i32::from(matrix.row(letter)[code as usize % 32]) - Matrix::BIAS
            }
        };
        let mut running = 0;
        for place in band.places(row, sweep.target.len()) {
            let column = row + place - band.below;
            let gain = score(codes[GRANULE + column].get()) + 2 * scale.extend;
            let above = vertical[place + 1].get();
            let mut entered = above.max(cells[(row - 1) * stride + place].get() + gain);
            if local {
                let floor = scale.floor(row, column);
                entered = entered.max(floor);
                rows.peak.offer(entered - floor, row, column);
            }
            running = running.max(entered);
            let best = entered.max(running - scale.open);
            cells[row * stride + place] = L::new(best);
            vertical[place] = L::new(above.max(best - scale.open));
        }
        if matches!(sweep.start, Start::Anywhere { enough } if rows.peak.score >= enough) {
            return;
        }
    }
}
