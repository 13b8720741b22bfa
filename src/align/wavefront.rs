//! Wavefronts: global alignment in time that grows with the square of the cost, not with the lengths.
//!
//! Where all matches score alike, and all mismatches, a score can be turned into a cost in which
//! matches are free. Costs then never fall along a diagonal, so all that matters of a diagonal is the
//! furthest column that each cost reaches (Ukkonen, 1985; Myers, 1986; with affine gaps, Marco-Sola and
//! others, 2021). For cost s and diagonal k:
//!
//! ```text
//! inserted(s, k) = max(front(s - open - extend, k + 1), inserted(s - extend, k + 1))
//! deleted(s, k)  = max(front(s - open - extend, k - 1), deleted(s - extend, k - 1)) + 1
//! front(s, k)    = max(front(s - 1, k), front(s - mismatch, k) + 1, inserted(s, k), deleted(s, k)),
//!                  and then as far as the letters match
//! ```
//!
//! Only the fronts are kept: the traceback finds a gap by trying its lengths.

use bytemuck::{Pod, Zeroable};

use super::Operation;
use super::band::Band;
use super::codes::{self, Side};
use super::path::Path;
use super::scale::Scale;
use super::scoring::Pairs;
use crate::mem::{Buffer, Growing, Layout};
use crate::simd;

/// The column of a diagonal that has not been reached. It stays negative whatever is added.
const NONE: i32 = i32::MIN / 2;
/// Diagonals are filled this many at a time, which a compiler turns into vectors.
const BLOCK: usize = 16;
/// The bytes after a sequence's codes, which a comparison may read.
const SLACK: usize = 64;

/// The costs of a scoring, in steps from one front to the next.
#[derive(Clone, Copy)]
pub(super) struct Costs {
    /// A step is this power of two of halves of a point of score.
    shift: u32,
    mismatch: usize,
    /// `open` and `extend` of the long piece, and of the short one if there are two.
    pieces: [(usize, usize); 2],
    /// None where opening is free, as a gap then needs no memory of its own.
    piece_count: usize,
    best_gain: i64,
    /// Whether a letter that is not a base costs what any mismatch does.
    allows_n: bool,
}

impl Costs {
    /// Larger costs leave most fronts equal to the one before.
    const MOST: i64 = 256;

    /// Each letter is charged half of what a match gains (Eizenga and Paten, 2022).
    #[inline]
    pub(super) fn of(scale: &Scale<'_>) -> Option<Self> {
        let Pairs::Uniform { reward, penalty, n_penalty } = scale.scoring.pairs else {
            return None;
        };
        let best_gain = i64::from(scale.best_gain());
        let (mismatch, open) =
            (2 * (i64::from(reward) + i64::from(penalty)), 2 * i64::from(scale.open));
        let (short_open, short_extend) = scale.short.map_or((open, best_gain), |short| {
            (2 * i64::from(short.open), best_gain + 2 * i64::from(short.extend))
        });
        let all = mismatch | open | best_gain | short_open | short_extend;
        let shift = all.trailing_zeros();
        let steps = |cost: i64| (cost >> shift) as usize;
        (best_gain > 0 && all >> shift < Self::MOST).then(|| Self {
            shift,
            mismatch: steps(mismatch),
            pieces: [(steps(open), steps(best_gain)), (steps(short_open), steps(short_extend))],
            piece_count: usize::from(open > 0) + usize::from(scale.short.is_some()),
            best_gain,
            allows_n: n_penalty == penalty,
        })
    }

    /// The most steps that a path through so many letters takes, if it has this tilted score.
    #[inline]
    pub(super) fn steps(&self, letters: usize, score: i64) -> Option<usize> {
        let steps = (self.best_gain * letters as i64 - 2 * score) >> self.shift;
        (steps >= 0).then_some(steps.min(i32::MAX.into()) as usize)
    }

    /// The inverse of [`Self::steps`].
    #[inline]
    pub(super) fn score(&self, letters: usize, steps: usize) -> i64 {
        (self.best_gain * letters as i64 - ((steps as i64) << self.shift)) / 2
    }

    /// The steps in which a long gap grows by one letter.
    pub(super) fn extend(&self) -> usize {
        self.pieces[0].1
    }

    #[inline(always)]
    pub(super) fn gap(&self, len: usize) -> usize {
        let cost = |(open, extend): (usize, usize)| len.saturating_mul(extend).saturating_add(open);
        if len == 0 { 0 } else { cost(self.pieces[0]).min(cost(self.pieces[1])) }
    }
}

/// An alignment to try.
pub(super) struct Wavefront<'a> {
    pub(super) scale: &'a Scale<'a>,
    pub(super) costs: Costs,
    pub(super) query: &'a [u8],
    pub(super) target: &'a [u8],
    pub(super) band: Band,
    /// No path of more steps is of interest. At most [`Self::MOST_STEPS`].
    pub(super) most_steps: usize,
    /// It gives up once it seems to need more steps than this.
    pub(super) patience: usize,
}

/// How a try ended.
pub(super) enum Reached {
    /// The last cell, in so many steps.
    End(usize),
    /// No path in the band has `most_steps` or fewer.
    Limit,
    /// It ran out of patience or of room. At its pace so far, it would take so many steps.
    GaveUp(usize),
}

/// Where a front is stored.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct Front {
    /// The index that diagonal 0 has, or would have.
    origin: i32,
    first: i32,
    end: i32,
}

impl Front {
    #[inline(always)]
    fn at(self, diagonal: i32) -> usize {
        (self.origin + diagonal) as usize
    }
}

/// The gaps of one piece that are under way. Each has a slot of its own, in which it stays while it
/// grows: there is an array for each step modulo `extend`, which shifts by a diagonal every round.
#[derive(Clone, Copy, Default)]
struct Ring {
    /// The slots of diagonal 0 in the first arrays of insertions and of deletions, in this round.
    inserted: i32,
    deleted: i32,
    phase: usize,
}

struct Fronts<'a> {
    /// The coded sequences, and their slack.
    query: &'a [u8],
    target: &'a [u8],
    /// One for each step.
    fronts: Growing<'a, Front>,
    /// The rings, and then each front, with [`NONE`] as far around it as later fronts read.
    columns: Growing<'a, i32>,
}

impl Wavefront<'_> {
    /// It keeps every index within 31 bits.
    pub(super) const MOST_STEPS: usize = 1 << 18;

    /// Pushes a best path in the band from its end, if it reaches the end and there is a `path`.
    pub(super) fn align(&self, scratch: Buffer<'_>, path: Option<&mut Path<'_>>) -> Reached {
        if self.costs.gap(self.query.len().abs_diff(self.target.len())) > self.most_steps {
            return Reached::Limit;
        }
        let Some(mut fronts) = self.carve(scratch) else { return Reached::GaveUp(0) };
        let reached = simd::dispatch!(_ => self.advance(&mut fronts), self.advance(&mut fronts));
        if let (Reached::End(steps), Some(path)) = (&reached, path) {
            self.trace(&fronts, *steps, path);
        }
        reached
    }

    #[inline]
    fn carve<'s>(&self, scratch: Buffer<'s>) -> Option<Fronts<'s>> {
        let mut layout = Layout::default();
        let slots =
            [layout.array(self.query.len() + SLACK), layout.array(self.target.len() + SLACK)];
        let room = scratch.len().min(1 << 30).checked_sub(layout.size().ok()? + 16)?;
        let steps = (self.most_steps + 1).min(room / 64);
        let fronts = layout.array(steps);
        let columns = layout.array((room - steps * size_of::<Front>()) / size_of::<i32>());
        let mut carver = scratch.carve(layout.size().ok()?).ok()?;
        let (query, target) = (carver.filled(slots[0], 0), carver.filled(slots[1], 0));
        let letters = self.scale.scoring.letters;
        let has_n = codes::encode(letters, Side::Query, self.query, query)
            | codes::encode(letters, Side::Target, self.target, target);
        let (fronts, columns) =
            (Growing::new(carver.uninit(fronts)), Growing::new(carver.uninit(columns)));
        (self.costs.allows_n || !has_n).then_some(Fronts { query, target, fronts, columns })
    }

    #[inline(always)]
    fn advance(&self, all: &mut Fronts<'_>) -> Reached {
        let (costs, most_steps) = (self.costs, self.most_steps);
        let (rows, columns) = (self.query.len() as i32, self.target.len() as i32);
        let (lowest, highest) =
            (-rows.min(self.band.below as i32), columns.min(self.band.above as i32));
        let (last, pieces) = (columns - rows, &costs.pieces[..costs.piece_count]);
        let coded = Coded { query: all.query, target: all.target, rows, columns };

        let longest_gap = most_steps / costs.extend();
        let (mut rings, ring_len, mut used) =
            ([Ring::default(); 2], 2 * longest_gap + BLOCK + 4, 0);
        for (ring, &(_, extend)) in rings.iter_mut().zip(pieces) {
            let rounds = most_steps / extend;
            ring.inserted = (used + longest_gap + 1 - rounds) as i32;
            ring.deleted = (used + extend * ring_len + longest_gap + rounds) as i32;
            used += 2 * extend * ring_len;
        }
        let looks_back =
            costs.pieces.iter().fold(costs.mismatch, |most, piece| most.max(piece.0 + piece.1));
        let margin = looks_back / costs.extend() + 2;
        // What stands for the fronts before the first.
        let empty = Front { origin: (used + margin) as i32, first: 0, end: 0 };
        used += margin + 1;

        // How far a gap gets from the first diagonal, and back to the last with the steps that are left.
        let (mut spread, mut leeway) = (0, longest_gap);
        for step in 0..most_steps + 1 {
            spread += usize::from(costs.gap(spread + 1) <= step);
            leeway -= usize::from(leeway * costs.extend() > most_steps - step);
            let first = lowest.max(-(spread as i32)).max(last - leeway as i32 - 1);
            let end = highest.min(spread as i32).min(last + leeway as i32 + 1) + 1;
            let front =
                Front { origin: (used + margin) as i32 - first, first, end: end.max(first) };
            used = front.at(front.end);
            let (Some(cells), Some(fronts)) =
                (all.columns.grow::<32>(used + BLOCK, NONE), all.fronts.grow::<1>(step + 1, empty))
            else {
                return Reached::GaveUp(self.pace(all, step));
            };
            fronts[step] = front;
            let before = |steps: usize| step.checked_sub(steps).map_or(empty, |step| fronts[step]);
            let (previous, mismatched) = (before(1), before(costs.mismatch));

            let mut diagonal = first;
            while diagonal < end {
                let inside = |lane: usize| (lane as i32) < end - diagonal;
                let mut reach = block(cells, previous.at(diagonal));
                let across = block(cells, mismatched.at(diagonal));
                for lane in 0..BLOCK {
                    reach[lane] = reach[lane].max(across[lane] + 1);
                }
                if pieces.is_empty() {
                    let at = before(costs.extend()).at(diagonal);
                    let (left, above) = (block(cells, at - 1), block(cells, at + 1));
                    for lane in 0..BLOCK {
                        reach[lane] = reach[lane].max(left[lane] + 1).max(above[lane]);
                    }
                }
                for (ring, &(open, extend)) in rings.iter().zip(pieces) {
                    let at = before(open + extend).at(diagonal);
                    let (left, above) = (block(cells, at - 1), block(cells, at + 1));
                    let slot = |origin: i32| (origin + diagonal) as usize + ring.phase * ring_len;
                    let (mut inserted, mut deleted) =
                        (block(cells, slot(ring.inserted)), block(cells, slot(ring.deleted)));
                    for lane in 0..BLOCK {
                        inserted[lane] =
                            if inside(lane) { inserted[lane].max(above[lane]) } else { NONE };
                        deleted[lane] =
                            if inside(lane) { deleted[lane].max(left[lane]) + 1 } else { NONE };
                        reach[lane] = reach[lane].max(inserted[lane]).max(deleted[lane]);
                    }
                    cells[slot(ring.inserted)..][..BLOCK].copy_from_slice(&inserted);
                    cells[slot(ring.deleted)..][..BLOCK].copy_from_slice(&deleted);
                }
                // A path that leaves the matrix costs no less than one to where its diagonal ends.
                for (lane, reach) in reach.iter_mut().enumerate() {
                    let own = diagonal + lane as i32;
                    *reach = if inside(lane) {
                        (*reach).max(own.max(0)).min(columns.min(rows + own))
                    } else {
                        NONE
                    };
                }
                cells[front.at(diagonal)..][..BLOCK].copy_from_slice(&reach);
                diagonal += BLOCK as i32;
            }
            // SAFETY: each column has just been clamped to its diagonal, which is in the matrix.
            unsafe { coded.follow_matches(first, &mut cells[front.at(first)..used]) };
            if (first..end).contains(&last) && cells[front.at(last)] >= columns {
                return Reached::End(step);
            }

            for (ring, &(_, extend)) in rings.iter_mut().zip(pieces) {
                ring.phase += 1;
                if ring.phase == extend {
                    *ring =
                        Ring { inserted: ring.inserted + 1, deleted: ring.deleted - 1, phase: 0 };
                }
            }
            // Early on, the pace says little, and going on costs little.
            if step % 16 == 15 && step > self.patience / 5 {
                let pace = self.pace(all, step + 1);
                if pace > self.patience {
                    return Reached::GaveUp(pace);
                }
            }
        }
        Reached::Limit
    }

    /// The steps that the whole would take at the pace of the first `done`.
    fn pace(&self, all: &Fronts<'_>, done: usize) -> usize {
        let Some(&front) = done.checked_sub(1).and_then(|step| all.fronts.as_slice().get(step))
        else {
            return 0;
        };
        let columns = &all.columns.as_slice()[front.at(front.first)..front.at(front.end)];
        let letters =
            columns.iter().zip(front.first..).map(|(column, diagonal)| 2 * column - diagonal).max();
        let whole = (self.query.len() + self.target.len()) as u64;
        (done as u64 * whole / letters.unwrap_or(0).max(1) as u64).min(i32::MAX as u64) as usize
    }

    /// As the sweep's traceback does, it prefers pairs, and then the shortest gap.
    fn trace(&self, all: &Fronts<'_>, mut step: usize, path: &mut Path<'_>) {
        let (fronts, cells) = (all.fronts.as_slice(), all.columns.as_slice());
        let (mut row, mut column) = (self.query.len(), self.target.len());
        let mut pairs = 0;
        while step > 0 {
            let len = shared_suffix(&all.query[..row], &all.target[..column]);
            (row, column, pairs) = (row - len, column - len, pairs + len);
            if row == 0 || column == 0 {
                break;
            }
            let reaches = |cost: usize, row: usize, column: usize| {
                let diagonal = column as i32 - row as i32;
                step.checked_sub(cost).map(|step| fronts[step]).is_some_and(|front| {
                    (front.first..front.end).contains(&diagonal)
                        && cells[front.at(diagonal)] >= column as i32
                })
            };
            if reaches(self.costs.mismatch, row - 1, column - 1) {
                (row, column, pairs, step) =
                    (row - 1, column - 1, pairs + 1, step - self.costs.mismatch);
                continue;
            }
            path.push(Operation::Pair, core::mem::take(&mut pairs));
            for len in 1.. {
                let cost = self.costs.gap(len);
                assert!(cost <= step);
                if len <= column && reaches(cost, row, column - len) {
                    path.push(Operation::Deletion, len);
                    column -= len;
                } else if len <= row && reaches(cost, row - len, column) {
                    path.push(Operation::Insertion, len);
                    row -= len;
                } else {
                    continue;
                }
                step -= cost;
                break;
            }
        }
        let matches = row.min(column);
        path.push(Operation::Pair, pairs + matches);
        path.push(Operation::Insertion, row - matches);
        path.push(Operation::Deletion, column - matches);
    }
}

#[inline(always)]
fn block(cells: &[i32], at: usize) -> [i32; BLOCK] {
    let mut block = [0; BLOCK];
    block.copy_from_slice(&cells[at..at + BLOCK]);
    block
}

/// How many codes at the end of both are equal.
#[inline(always)]
fn shared_suffix(mut query: &[u8], mut target: &[u8]) -> usize {
    let mut len = 0;
    while let (Some((p, a)), Some((q, b))) = (query.split_last_chunk(), target.split_last_chunk()) {
        let differences = u64::from_le_bytes(*a) ^ u64::from_le_bytes(*b);
        if differences != 0 {
            return len + differences.leading_zeros() as usize / 8;
        }
        (query, target, len) = (p, q, len + 8);
    }
    len + query.iter().rev().zip(target.iter().rev()).take_while(|(a, b)| a == b).count()
}

/// The codes of both sequences, each with [`SLACK`], and their lengths without it.
struct Coded<'a> {
    query: &'a [u8],
    target: &'a [u8],
    rows: i32,
    columns: i32,
}

impl Coded<'_> {
    /// Moves the columns of the diagonals from `first` on past their matches, and perhaps into the slack.
    ///
    /// # Safety
    ///
    /// Each is a cell of the matrix.
    #[inline(always)]
    unsafe fn follow_matches(&self, first: i32, front: &mut [i32]) {
        let mut query = self.query.as_ptr().wrapping_offset(-first as isize);
        for reach in front {
            let column = *reach as u32 as usize;
            // SAFETY: a cell's row and column are at most the lengths, after which comes the slack.
            let differences = unsafe {
                let word = |codes: *const u8| {
                    u64::from_le(codes.wrapping_add(column).cast::<u64>().read_unaligned())
                };
                word(query) ^ word(self.target.as_ptr())
            };
            *reach += if differences != 0 {
                differences.trailing_zeros() as i32 / 8
            } else {
                let row = query.wrapping_add(column).addr() - self.query.as_ptr().addr();
                self.long_match(row, column) as i32
            };
            query = query.wrapping_sub(1);
        }
    }

    #[inline(always)]
    fn long_match(&self, row: usize, column: usize) -> usize {
        const WORDS: usize = 4;
        let most = (self.rows as usize - row).min(self.columns as usize - column);
        let mut len = 8;
        while len < most {
            let words =
                |codes: &[u8]| bytemuck::pod_read_unaligned::<[u64; WORDS]>(&codes[..8 * WORDS]);
            let (query, target) =
                (words(&self.query[row + len..]), words(&self.target[column + len..]));
            // Without a branch for each word, as where a run ends cannot be foreseen.
            let mut same = 8 * WORDS;
            for word in (0..WORDS).rev() {
                let differences = u64::from_le(query[word] ^ target[word]);
                let here = 8 * word + differences.trailing_zeros() as usize / 8;
                same = core::hint::select_unpredictable(differences != 0, here, same);
            }
            if same < 8 * WORDS {
                return len + same;
            }
            len += 8 * WORDS;
        }
        len
    }
}
