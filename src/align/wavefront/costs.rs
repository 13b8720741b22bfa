//! Turns scores into costs in which matches are free.

use crate::align::scale::Scale;
use crate::align::scoring::Pairs;

/// The costs of a scoring, in steps from one front to the next.
#[derive(Clone, Copy)]
pub(in crate::align) struct Costs {
    /// A step is this power of two of halves of a point of score.
    shift: u32,
    pub(super) mismatch: usize,
    /// `open` and `extend` of the long piece, and of the short one if there are two.
    pub(super) pieces: [(usize, usize); 2],
    /// None where opening is free, as a gap then needs no memory of its own.
    pub(super) piece_count: usize,
    best_gain: i64,
    /// Whether a letter that is not a base costs what any mismatch does.
    pub(super) allows_n: bool,
}

impl Costs {
    /// Larger costs leave most fronts equal to the one before.
    const MOST: i64 = 256;

    /// Each letter is charged half of what a match gains (Eizenga and Paten, 2022).
    #[inline]
    pub(in crate::align) fn of(scale: &Scale<'_>) -> Option<Self> {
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
    pub(in crate::align) fn steps(&self, letters: usize, score: i64) -> Option<usize> {
        let steps = (self.best_gain * letters as i64 - 2 * score) >> self.shift;
        (steps >= 0).then_some(steps.min(i32::MAX.into()) as usize)
    }

    /// The inverse of [`Self::steps`].
    #[inline]
    pub(in crate::align) fn score(&self, letters: usize, steps: usize) -> i64 {
        (self.best_gain * letters as i64 - ((steps as i64) << self.shift)) / 2
    }

    /// The letters of both sequences that a path of so many steps spans, if it has this plain score
    /// and a match scores `reward`.
    #[inline(always)]
    pub(super) fn letters_for(&self, score: i64, steps: usize, reward: i32) -> Option<i32> {
        let halves = u32::try_from(2 * score + ((steps as i64) << self.shift)).ok()?;
        let letters = halves.checked_div(reward as u32).filter(|&letters| letters < 1 << 30)?;
        (letters * reward as u32 == halves).then_some(letters as i32)
    }

    /// The steps in which a long gap grows by one letter.
    pub(in crate::align) fn extend(&self) -> usize {
        self.pieces[0].1
    }

    #[inline(always)]
    pub(in crate::align) fn gap(&self, len: usize) -> usize {
        let cost = |(open, extend): (usize, usize)| len.saturating_mul(extend).saturating_add(open);
        if len == 0 { 0 } else { cost(self.pieces[0]).min(cost(self.pieces[1])) }
    }
}
