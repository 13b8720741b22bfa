//! The recurrence, a cell at a time.

use super::{GRANULE, Gains, Lane, Rows, Start, Sweep};

pub(super) fn fill<L: Lane>(sweep: &Sweep<'_>, rows: &mut Rows<'_, L>) {
    let (scale, band, stride) = (sweep.scale, sweep.band, sweep.stride());
    for row in 1..=sweep.query.len() {
        let gains = sweep.gains(row);
        let mut running = 0;
        for place in band.places(row, sweep.target.len()) {
            let column = row + place - band.below;
            let code = rows.codes[GRANULE + column].get();
            let gain = match gains {
                Gains::Uniform { unknown, .. } if code == unknown.0 => unknown.1,
                Gains::Uniform { equal, .. } if code == equal.0 => equal.1,
                Gains::Uniform { other, .. } => other,
                Gains::Table { biased, offset } => i32::from(biased[code as usize % 32]) + offset,
            };
            let above = rows.vertical[place + 1].get();
            let mut entered = above.max(rows.best[(row - 1) * stride + place].get() + gain);
            if let Start::Anywhere { .. } = sweep.start {
                let floor = scale.floor(row, column);
                entered = entered.max(floor);
                rows.peak.offer(entered - floor, row, column);
            }
            running = running.max(entered);
            let best = entered.max(running - scale.open);
            rows.best[row * stride + place] = L::new(best);
            rows.vertical[place] = L::new(above.max(best - scale.open));
        }
        if !sweep.keep
            && matches!(sweep.start, Start::Anywhere { enough } if rows.peak.score >= enough)
        {
            return;
        }
    }
}
