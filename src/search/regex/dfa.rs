//! The subset construction: a table with a row for each set of states that the simulation can reach.
//!
//! A letter then costs one look-up. Bytes that no set of letters tells apart share a column. There can
//! be 2^m rows, so the construction gives up when its room is used. Rabin and Scott (1959).
//!
//! A table starts with the rows of the two [`Origin`]s, and the rows follow. A row is known by its
//! offset, and holds its flags and then the next row for each column.

use super::letters::Letters;
use super::simulation::{ACCEPTS_AT_END, Origin, Simulation};
use crate::seq::dna;

const ORIGINS: [Origin; 2] = [Origin::Inside, Origin::TextStart];

/// Each byte's column, on the forward and on the reverse strand.
pub(super) type Columns = [[u8; 256]; 2];

/// Fills `columns`, and gives their number.
pub(super) fn assign_columns(sets: &[Letters], columns: &mut Columns) -> usize {
    let [forward, reverse] = columns;
    // Until the end, `reverse` holds each column's first byte.
    let mut count = 0;
    for byte in 0..=255 {
        let alike = |&other: &u8| sets.iter().all(|set| set.holds(byte) == set.holds(other));
        let column = reverse[..count].iter().position(alike).unwrap_or(count);
        if column == count {
            reverse[count] = byte;
            count += 1;
        }
        forward[usize::from(byte)] = column as u8;
    }
    for (byte, column) in reverse.iter_mut().enumerate() {
        *column = forward[usize::from(dna::complement(byte as u8))];
    }
    count
}

/// The scratch of a construction.
pub(super) struct Subsets<'a> {
    /// Each row's active states.
    pub(super) members: &'a mut [u64],
    /// A hash table of rows, numbered from one, with more places than there can be rows.
    pub(super) places: &'a mut [u32],
    /// The simulation's.
    pub(super) state: &'a mut [u64],
}

impl Subsets<'_> {
    /// Builds the DFA at the front of `table` and gives its length, unless it does not fit.
    pub(super) fn build(
        &mut self,
        simulation: Simulation<'_>,
        (columns, width): (&[u8; 256], usize),
        table: &mut [u32],
    ) -> Option<usize> {
        let words = simulation.words();
        let offset = |row: usize| ORIGINS.len() + row * (1 + width);
        self.places.fill(0);
        let mut rows = 0;
        for origin in ORIGINS {
            simulation.begin(origin, self.state);
            *table.get_mut(origin as usize)? = offset(self.row(words, &mut rows)?) as u32;
        }
        let mut row = 0;
        while row < rows {
            let (flags, targets) =
                table.get_mut(offset(row)..offset(row + 1))?.split_first_mut()?;
            self.load(row, words);
            *flags = simulation.flags(self.state);
            *flags |= ACCEPTS_AT_END * u32::from(simulation.finish(self.state));
            // Columns are numbered in the order of their first bytes.
            let mut bytes = 0..=255;
            for (column, target) in targets.iter_mut().enumerate() {
                let byte = bytes.find(|&byte| usize::from(columns[usize::from(byte)]) == column)?;
                self.load(row, words);
                simulation.step(byte, self.state);
                *target = u32::try_from(offset(self.row(words, &mut rows)?)).ok()?;
            }
            if offset(rows) > table.len() {
                return None;
            }
            row += 1;
        }
        Some(offset(rows))
    }

    fn load(&mut self, row: usize, words: usize) {
        self.state[..words].copy_from_slice(&self.members[row * words..][..words]);
    }

    /// The row of the simulation's active states, which is added if it is new.
    fn row(&mut self, words: usize, rows: &mut usize) -> Option<usize> {
        let active = &self.state[..words];
        let hash = active.iter().fold(0_u64, |hash, word| {
            (hash.rotate_left(29) ^ word ^ word >> 32).wrapping_mul(0x9e37_79b9_7f4a_7c15)
        });
        let mut place = (((hash >> 32) * self.places.len() as u64) >> 32) as usize;
        while let Some(row) = (*self.places.get(place)? as usize).checked_sub(1) {
            if self.members[row * words..][..words] == *active {
                return Some(row);
            }
            place = if place + 1 == self.places.len() { 0 } else { place + 1 };
        }
        self.members.get_mut(*rows * words..(*rows + 1) * words)?.copy_from_slice(active);
        *rows += 1;
        self.places[place] = *rows as u32;
        Some(*rows - 1)
    }
}
