//! BLAST's first stages: word hits, the two-hit rule, and extension without gaps.
//!
//! Each word of a record is looked up among the queries' words and their neighbours. In protein, a hit is extended
//! only if another lies a little before it on its diagonal; in DNA, whose words are long, every hit is. The extension
//! goes both ways until the score has dropped well below its best, and one that reaches a trigger goes on to the
//! [gapped](super::gapped) stage. The time is linear in the hits, which in protein are about one cell of the matrix
//! in 400. Altschul, Gish, Miller, Myers and Lipman (1990); Altschul and others (1997).

use core::hint::select_unpredictable;

use super::block::{Block, Coding, GRAIN, MARGIN, Segment, Target};
use super::gapped;
use super::report::Reporter;
use super::words::Table;
use crate::error::Result;

/// The most letters from one hit to the next, for them to be a pair.
const WINDOW: u32 = 40;
/// The hits that are gathered before any is extended.
const QUEUE: usize = 256;

/// The letters, back from the end of a pair's second hit, that decide whether it is extended.
const GLANCE: usize = 24;
/// The glances that are taken together.
const ABREAST: usize = 16;

const _: () = assert!((WINDOW as usize) < MARGIN && GLANCE < MARGIN);

/// Searches a record. `diagonals` has a power of two of times for each thing that a diagonal remembers.
pub(super) fn search(
    table: &Table<'_>,
    block: &mut Block<'_>,
    diagonals: &mut [u32],
    target: Target<'_>,
    reporter: &mut Reporter<'_>,
) -> Result<()> {
    let (plan, word_len) = (reporter.plan, table.words.len);
    let (hit_at, extended_to) =
        diagonals.split_at_mut(if plan.is_dna() { 0 } else { diagonals.len() / 2 });
    let drop = plan.statistics.points(if plan.is_dna() { 20.0 } else { 6.0 });
    let mut extender =
        Extender { coding: &plan.coding, word_len, drop, extended_to, block, target, reporter };
    let letters = MARGIN..MARGIN + target.letters.len();
    if plan.is_dna() {
        table.scan(target.codes, letters, |column, rows| {
            let word =
                |codes, end: u32| <[u8]>::iter(codes).take(end as usize + 1).rev().take(word_len);
            for &row in rows {
                if word(extender.block.codes, row).eq(word(target.codes, column)) {
                    extender.extend(&[[row, column]])?;
                }
            }
            Ok(())
        })?;
    } else {
        let (mut queue, mut queued) = ([[0; 2]; 2 * QUEUE], 0);
        table.scan(target.codes, letters, |column, rows| {
            for rows in rows.chunks(QUEUE) {
                queued = pair_hits(
                    hit_at,
                    word_len as u32,
                    target.clock + column,
                    column,
                    rows,
                    &mut queue,
                    queued,
                );
                if queued >= QUEUE {
                    extender.extend_pairs(&mut queue[..core::mem::take(&mut queued)])?;
                }
            }
            Ok(())
        })?;
        extender.extend_pairs(&mut queue[..queued])?;
    }
    for lane in 0..block.lanes.len() {
        if block.lanes[lane].waiting + block.lanes[lane].kept > 0 {
            gapped::extend_waiting(block, lane, target, u32::MAX, reporter)?;
        }
    }
    Ok(())
}

/// Queues each hit that is the second of a pair, and gives the queue's length. One that overlaps the last hit of
/// its diagonal is ignored. Neither test can be predicted, so neither is a branch.
#[inline(always)]
fn pair_hits(
    hit_at: &mut [u32],
    word_len: u32,
    now: u32,
    column: u32,
    rows: &[u32],
    queue: &mut [[u32; 2]; 2 * QUEUE],
    mut queued: usize,
) -> usize {
    let Some(mask) = hit_at.len().checked_sub(1) else { return queued };
    for &row in rows {
        let last = &mut hit_at[now.wrapping_sub(row) as usize & mask];
        let distance = now - *last;
        *last = select_unpredictable(distance < word_len, *last, now);
        queue[queued % (2 * QUEUE)] = [row, column];
        queued += usize::from(distance.wrapping_sub(word_len) <= WINDOW - word_len);
    }
    queued
}

struct Extender<'a, 'b, 'r> {
    coding: &'a Coding,
    word_len: usize,
    drop: i32,
    /// For each diagonal, the time up to which it has been extended.
    extended_to: &'a mut [u32],
    block: &'a mut Block<'b>,
    target: Target<'a>,
    reporter: &'a mut Reporter<'r>,
}

impl Extender<'_, '_, '_> {
    /// Extends the second hits of pairs, if a glance back towards the first finds 5/8 of the trigger. Most
    /// pairs end there, and as the glance has a fixed length, it costs no mispredicted branch.
    #[inline(never)]
    fn extend_pairs(&mut self, hits: &mut [[u32; 2]]) -> Result<()> {
        let (block, mut count) = (&*self.block, 0);
        let mut scores = [[0_i16; ABREAST]; GLANCE];
        for first in (0..hits.len()).step_by(ABREAST) {
            let group = first..hits.len().min(first + ABREAST);
            for (number, hit) in hits[group.clone()].iter().take(ABREAST).enumerate() {
                let query = &block.codes[hit[0] as usize + 1 - GLANCE..][..GLANCE];
                let target = &self.target.codes[hit[1] as usize + 1 - GLANCE..][..GLANCE];
                for at in 0..GLANCE {
                    scores[at][number] = self.coding.score(query[at], target[at]) as i16;
                }
            }
            for (at, best) in group.zip(best_suffixes(&scores)) {
                let lane = &block.lanes[block.owners[hits[at][0] as usize / GRAIN] as usize];
                hits[count] = hits[at];
                count += usize::from(8 * i32::from(best) >= 5 * lane.trigger - 5);
            }
        }
        self.extend(&hits[..count])
    }

    /// Extends words, given by their last places in the block and in the record's codes.
    #[inline(never)]
    fn extend(&mut self, hits: &[[u32; 2]]) -> Result<()> {
        let (query, target, mask) =
            (self.block.codes, self.target.codes, self.extended_to.len() - 1);
        for &[row, column] in hits {
            let now = self.target.clock + column;
            let extended_to = &mut self.extended_to[now.wrapping_sub(row) as usize & mask];
            if now < *extended_to {
                continue;
            }
            // Both ways from the word's middle.
            let half = self.word_len / 2;
            let (row, column) = (row as usize - half, column as usize - half);
            let before = query[..row].iter().rev().zip(target[..column].iter().rev());
            let (left_score, left) = best_prefix(self.coding, self.drop, before);
            let (right_score, right) =
                best_prefix(self.coding, self.drop, query[row..].iter().zip(&target[column..]));
            *extended_to = self.target.clock + (column + right) as u32;

            let (score, lane) = (left_score + right_score, self.block.owners[row / GRAIN] as usize);
            if score >= self.block.lanes[lane].trigger {
                let (row, column) = (row - self.block.lanes[lane].start as usize, column - MARGIN);
                let segment = Segment::new(
                    score.into(),
                    row - left..row + right,
                    column - left..column + right,
                );
                gapped::add(self.block, lane, segment, self.target, self.reporter)?;
            }
        }
        Ok(())
    }
}

/// The score of each column's best suffix. The compiler keeps the columns in a vector; for one alone, it
/// would make the maximum a branch.
#[inline(never)]
fn best_suffixes(scores: &[[i16; ABREAST]; GLANCE]) -> [i16; ABREAST] {
    let mut best = [0_i16; ABREAST];
    for row in scores {
        for (best, &score) in best.iter_mut().zip(row) {
            *best = (*best).max(0).saturating_add(score);
        }
    }
    best
}

/// The score and the length of the best prefix, of those before the score first falls by more than `drop`.
#[inline(always)]
fn best_prefix<'a>(
    coding: &Coding,
    drop: i32,
    pairs: impl Iterator<Item = (&'a u8, &'a u8)>,
) -> (i32, usize) {
    let (mut score, mut best, mut len) = (0, 0, 0);
    for (at, (&query, &target)) in pairs.enumerate() {
        score += coding.score(query, target);
        len = select_unpredictable(score > best, at + 1, len);
        best = best.max(score);
        if score + drop < best {
            break;
        }
    }
    (best, len)
}
