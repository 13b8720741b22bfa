//! Where a best path crosses the middle row of a matrix (Hirschberg, 1975; Myers and Miller, 1988).

use super::scale::{Open, Scale};

/// The best tilted scores of the paths from one corner to a cell: of all, and of those that are within
/// an insertion of the long piece and of the short one. Such an insertion may have no letters yet.
pub(super) type Arrivals = [i32; 3];

/// A cell of the middle row, and the path through it.
#[derive(Clone, Copy)]
pub(super) struct Crossing {
    pub(super) score: i32,
    pub(super) column: usize,
    /// An insertion that crosses holds the letters on both sides of the middle.
    pub(super) open: Open,
    /// The scores above and below, without those two letters and without opening their insertion.
    pub(super) halves: [i32; 2],
}

impl Crossing {
    pub(super) const NONE: Self =
        Self { score: i32::MIN, column: 0, open: Open::No, halves: [0; 2] };

    /// Takes the best path through `column`, if it is better.
    #[inline(always)]
    pub(super) fn offer(&mut self, scale: &Scale<'_>, column: usize, down: Arrivals, up: Arrivals) {
        // No path through an insertion gains more than its opening over one through the cell.
        if down[0] + up[0] + scale.open <= self.score {
            return;
        }
        // Both sides have paid to open the insertion; together they pay once.
        let mut consider = |kind: usize, open: Open, opening: i32, extension: i32| {
            let score = down[kind] + up[kind] + opening;
            if score > self.score {
                let halves = [down[kind], up[kind]].map(|half| half + opening + extension);
                *self = Self { score, column, open, halves };
            }
        };
        consider(0, Open::No, 0, 0);
        consider(1, Open::Long, scale.open, 0);
        if let Some(short) = scale.short {
            consider(2, Open::Short, short.open, short.extend);
        }
    }
}
