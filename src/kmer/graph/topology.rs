//! What a graph asks of a store, and the loop that takes many walks through one at once.

use crate::error::Result;
use crate::kmer::key::Key;
use crate::progress::Meter;

/// K-mers are read as they are given, and neighbours are sets of bases. A store may be damaged, and then answers
/// wrongly.
pub(super) trait Topology {
    type Key: Key;
    /// A place in a walk. Making one asks for the memory that its next step reads.
    type Cursor: Copy;

    /// Asks for the memory that `contains` reads.
    fn prefetch(&self, kmer: Self::Key);

    /// Asks for the memory that `successors` and `predecessors` read.
    fn prefetch_around(&self, kmer: Self::Key);

    fn contains(&self, kmer: Self::Key) -> bool;

    /// The first bases of a node's predecessors.
    fn predecessors(&self, node: Self::Key) -> u8;

    fn enter(&self, node: Self::Key) -> Self::Cursor;

    /// The last bases of the successors.
    fn successors(&self, cursor: &Self::Cursor) -> u8;

    /// Moves from a node with one successor to that, and gives its last base.
    fn advance(&self, cursor: &mut Self::Cursor) -> u32;

    /// Some time after a cursor is made, asks for the memory that is read second.
    #[inline(always)]
    fn prefetch_further(&self, _cursor: &Self::Cursor) {}
}

/// Walks that do not depend on each other.
pub(super) trait Walks {
    type Walk: Copy;

    fn start(&mut self) -> Option<Self::Walk>;

    /// Takes a step, and says whether there are more.
    fn step(&mut self, walk: &mut Self::Walk) -> bool;

    /// Is called halfway between two steps.
    fn prefetch(&self, walk: &Self::Walk);
}

const LANES: usize = if cfg!(vector) { 48 } else { 1 };
const ROUNDS_PER_REPORT: usize = 1 << 14;

/// Steps through the walks in turn, so that each one's wait for memory passes while the others move.
#[inline(always)]
pub(super) fn interleave<W: Walks>(walks: &mut W, meter: &mut Meter<'_>) -> Result<()> {
    let mut lanes = heapless::Vec::<W::Walk, LANES>::new();
    loop {
        let mut steps = 0;
        for _ in 0..ROUNDS_PER_REPORT {
            while !lanes.is_full()
                && let Some(walk) = walks.start()
            {
                let _ = lanes.push(walk);
            }
            if lanes.is_empty() {
                return meter.advance(steps);
            }
            steps += lanes.len();
            let mut lane = 0;
            while lane < lanes.len() {
                let later = if lane < LANES / 2 { lane + LANES / 2 } else { lane - LANES / 2 };
                if let Some(later) = lanes.get(later) {
                    walks.prefetch(later);
                }
                if !walks.step(&mut lanes[lane]) {
                    // The walk that takes this place waits for the next round.
                    lanes.swap_remove(lane);
                }
                lane += 1;
            }
        }
        meter.advance(steps)?;
    }
}
