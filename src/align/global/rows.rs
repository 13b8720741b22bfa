//! Scores, traces or splits a rectangle by sweeping a band of it.

use super::{Global, Solved};
use crate::align::band::Band;
use crate::align::crossing::Crossing;
use crate::align::path::Path;
use crate::align::scale::{Open, Tilt};
use crate::align::sweep::{Lane, Rows, Start, Sweep};
use crate::align::{Operation, traceback};
use crate::error::Result;
use crate::mem::Buffer;

impl Global<'_> {
    /// Fills a band. If its score is `accepted` and there is a `path`, traces it or splits.
    pub(super) fn by_rows(
        &self,
        band: Band,
        accepted: &dyn Fn(i32) -> bool,
        scratch: Buffer<'_>,
        path: Option<&mut Path<'_>>,
    ) -> Result<Solved> {
        let Self { scale, query, target, .. } = *self;
        let start = Start::Corner(self.open[0]);
        let sweep = Sweep {
            scale,
            query,
            target,
            band,
            start,
            backwards: false,
            keep: path.is_some(),
            search: None,
        };
        if scale.is_narrow(Tilt::Corner, query.len(), target.len()) {
            self.sweep::<u16>(&sweep, accepted, scratch, path)
        } else {
            self.sweep::<u32>(&sweep, accepted, scratch, path)
        }
    }

    fn sweep<L: Lane>(
        &self,
        sweep: &Sweep<'_>,
        accepted: &dyn Fn(i32) -> bool,
        scratch: Buffer<'_>,
        path: Option<&mut Path<'_>>,
    ) -> Result<Solved> {
        let (rows, columns, band) = (self.query.len(), self.target.len(), sweep.band);
        let Some(path) = path else {
            let last = sweep.run::<L>(scratch)?.0.best[band.place(rows, columns)];
            return Ok(Solved::done(last.get() - self.scale.zero));
        };
        if !sweep.should_keep::<L>(scratch.len()) {
            let crossing = self.cross::<L>(sweep, rows / 2, scratch)?;
            return Ok(Solved { score: crossing.score, split: Some((rows / 2, crossing)) });
        }

        let cells = sweep.run::<L>(scratch)?.0.best;
        let ending_from = |row: usize| {
            let cell = cells[row * band.stride() + band.place(row, columns)].get();
            cell - self.scale.zero - self.scale.insertion(self.open[1], rows - row)
        };
        // An insertion that opens for free can start from any cell of the last column.
        let mut end = rows;
        if self.open[1] != Open::No {
            for row in (columns.saturating_sub(band.above)..rows).rev() {
                end = if ending_from(row) > ending_from(end) { row } else { end };
            }
        }
        if accepted(ending_from(end)) {
            path.push(Operation::Insertion, rows - end);
            traceback::trace(sweep, cells, (end, columns), path);
        }
        Ok(Solved::done(ending_from(end)))
    }

    /// Where a best path in the band of `whole` crosses the row `middle`.
    fn cross<L: Lane>(
        &self,
        whole: &Sweep<'_>,
        middle: usize,
        scratch: Buffer<'_>,
    ) -> Result<Crossing> {
        let (band, columns) = (whole.band, self.target.len());
        let (upper, lower) = self.query.split_at(middle);
        let (down, _, rest) = Sweep { query: upper, keep: false, ..*whole }.run::<L>(scratch)?;
        let backwards = Sweep {
            query: lower,
            band: band.mirrored(self.query.len(), columns),
            start: Start::Corner(self.open[1]),
            backwards: true,
            keep: false,
            ..*whole
        };
        let (up, ..) = backwards.run::<L>(rest)?;

        let arrivals = |rows: &Rows<'_, L>, place: usize| {
            let short = rows.short.get(place).unwrap_or(&rows.vertical[place]);
            [rows.best[place], rows.vertical[place], *short]
                .map(|cell| cell.get() - self.scale.zero)
        };
        let mut crossing = Crossing::NONE;
        for place in band.places(middle, columns) {
            let (down, up) = (arrivals(&down, place), arrivals(&up, band.width() - 1 - place));
            crossing.offer(self.scale, middle + place - band.below, down, up);
        }
        Ok(crossing)
    }
}
