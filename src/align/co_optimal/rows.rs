//! Any row of the matrix, from as many as memory holds.
//!
//! A traceback asks for rows from the last to the first. The rows that are held make a stack, and one that
//! is missing is computed again from the nearest before it, leaving checkpoints on the way. They are spaced
//! after Griewank (1992): with s places, C(s + t - 1, t) rows cost at most t sweeps.

use crate::align::plain::{Cell, Recurrence};

pub(super) struct Rows<'a> {
    /// A row of the matrix in each place.
    pub(super) cells: &'a mut [Cell],
    /// Which row is in each place. There are at least two places, or one for every row.
    pub(super) numbers: &'a mut [u32],
    /// How many places are in use. Their rows ascend from row zero.
    pub(super) held: &'a mut usize,
}

impl Rows<'_> {
    pub(super) fn get(&mut self, recurrence: &Recurrence, row: usize) -> &[Cell] {
        let width = recurrence.target.len() + 1;
        if *self.held == 0 {
            recurrence.advance(0, &mut self.cells[..width]);
            (self.numbers[0], *self.held) = (0, 1);
        }
        let has_room_for_all = self.numbers.len() > recurrence.query.len();
        if !has_room_for_all {
            // A new traceback begins above the stack, and needs the places of the old one's checkpoints.
            *self.held =
                match self.numbers[..*self.held].partition_point(|&held| held as usize <= row) {
                    all if all == *self.held && self.top() < row => 1,
                    before => before,
                };
        }
        while self.top() < row {
            let (top, place) = (self.top(), *self.held);
            let next = top + stride(row - top, self.numbers.len() - place);
            let (old, new) = self.cells[(place - 1) * width..][..2 * width].split_at_mut(width);
            new[recurrence.columns(top)].copy_from_slice(&old[recurrence.columns(top)]);
            (top + 1..=next).for_each(|row| recurrence.advance(row, new));
            (self.numbers[place], *self.held) = (next as u32, place + 1);
        }
        let place = if has_room_for_all { row } else { *self.held - 1 };
        &self.cells[place * width..][..width]
    }

    fn top(&self) -> usize {
        self.numbers[*self.held - 1] as usize
    }
}

/// How far ahead to put the next checkpoint, on the way to a row at `distance`, with `free` places for both.
fn stride(distance: usize, free: usize) -> usize {
    let (distance, free) = (distance as u64, free as u64);
    // The rows that so many sweeps serve, with and without the place that is about to be taken.
    let (mut sweeps, mut with, mut without) = (0, 1, 1);
    while with <= distance {
        sweeps += 1;
        with = with * (free + sweeps) / sweeps;
        without = without * (free - 1 + sweeps) / sweeps;
    }
    (distance + 1).saturating_sub(without).max(1) as usize
}

#[cfg(test)]
mod tests {
    use super::stride;

    /// The rows that are computed to visit those from `distance` down to one.
    fn work(distance: usize, free: usize) -> usize {
        if distance == 0 {
            return 0;
        }
        let ahead = stride(distance, free);
        ahead + work(distance - ahead, free - 1) + work(ahead - 1, free)
    }

    #[test]
    fn a_few_checkpoints_keep_the_sweeps_few() {
        assert_eq!((work(100, 100), work(100, 1)), (100, 5050));
        assert!(work(1000, 500) <= 2000 && work(1000, 7) <= 5100 && work(10_000, 7) <= 80_000);
    }
}
