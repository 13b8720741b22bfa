//! Where the next suffix with a given first letter goes.
//!
//! The suffixes that share a first letter are a *bucket*: the L-type ones, filled from the left,
//! then the S-type ones, filled from the right. A [`Table`] has counters of its own. A string of names
//! may have nearly as many letters as positions and leave no room for one; [`InPlace`] then keeps each
//! counter in the array, in the slot that its part of the bucket fills last. Naming letters after
//! slots is from Nong (2013).

use super::lms::{self, Letter, Types};
use crate::simd::prefetch;

/// The counters of one text's buckets. An empty slot of the array is zero.
pub(super) trait Buckets<T: Letter> {
    /// Puts the LMS suffixes into their buckets in any order, and empties the other slots.
    fn seed(&mut self, text: &[T], suffixes: &mut [u32]);

    /// Moves the sorted LMS suffixes in `suffixes[..count]` into their buckets, and empties the rest.
    fn seed_sorted(&mut self, text: &[T], suffixes: &mut [u32], count: usize);

    /// Prepares for `take_head`.
    fn start_heads(&mut self, text: &[T], suffixes: &mut [u32]);

    /// Prepares for `take_tail`.
    fn start_tails(&mut self, text: &[T], suffixes: &mut [u32]);

    /// The slot for the next L-type suffix.
    fn take_head(&mut self, letter: T, suffixes: &mut [u32]) -> usize;

    /// The slot for the next S-type suffix.
    fn take_tail(&mut self, letter: T, suffixes: &mut [u32]) -> usize;

    fn prefetch(&self, letter: T, suffixes: &[u32]);
}

/// Two counters a letter.
pub(super) struct Table<'a> {
    ends: &'a mut [u32],
    next: &'a mut [u32],
}

impl<'a> Table<'a> {
    /// `counters` has two places for each letter of the alphabet.
    pub(super) fn new<T: Letter>(text: &[T], counters: &'a mut [u32]) -> Self {
        counters.fill(0);
        let (ends, next) = counters.split_at_mut(counters.len() / 2);
        // With few letters, counting in both halves shortens the wait for the last increment.
        let (pairs, odd) = text.as_chunks();
        if size_of::<T>() == 1 {
            for [first, second] in pairs {
                ends[first.number()] += 1;
                next[second.number()] += 1;
            }
        }
        for letter in if size_of::<T>() == 1 { odd } else { text } {
            ends[letter.number()] += 1;
        }
        let mut total = 0;
        for (end, next) in ends.iter_mut().zip(&mut *next) {
            total += *end + core::mem::take(next);
            *end = total;
        }
        Self { ends, next }
    }

    /// Forgets how far the buckets were filled, as in a new table.
    pub(super) fn forget(&mut self) {
        self.next.fill(0);
    }

    /// Counts an LMS suffix that starts with `letter`. `seed_sorted` needs each to have been counted.
    #[inline(always)]
    pub(super) fn note(&mut self, letter: impl Letter) {
        self.next[letter.number()] += 1;
    }

    /// Whether `slot`, which a pass from the right has reached, holds an S-type suffix.
    #[inline(always)]
    pub(super) fn holds_s(&self, letter: impl Letter, slot: usize) -> bool {
        slot >= self.next[letter.number()] as usize
    }
}

impl<T: Letter> Buckets<T> for Table<'_> {
    fn seed(&mut self, text: &[T], suffixes: &mut [u32]) {
        suffixes.fill(0);
        self.start_tails(text, suffixes);
        lms::for_each(text, |position| {
            suffixes[self.take_tail(text[position], suffixes)] = position as u32;
        });
    }

    fn seed_sorted(&mut self, _: &[T], suffixes: &mut [u32], mut count: usize) {
        let mut placed = suffixes.len();
        for (&end, &seeds) in self.ends.iter().zip(&*self.next).rev() {
            let (end, seeds) = (end as usize, seeds as usize);
            if seeds > 0 {
                suffixes[end..placed].fill(0);
                (count, placed) = (count - seeds, end - seeds);
                suffixes.copy_within(count..count + seeds, placed);
            }
        }
        suffixes[..placed].fill(0);
    }

    fn start_heads(&mut self, _: &[T], _: &mut [u32]) {
        self.next[0] = 0;
        self.next[1..].copy_from_slice(&self.ends[..self.ends.len() - 1]);
    }

    fn start_tails(&mut self, _: &[T], _: &mut [u32]) {
        self.next.copy_from_slice(self.ends);
    }

    #[inline(always)]
    fn take_head(&mut self, letter: T, _: &mut [u32]) -> usize {
        let next = &mut self.next[letter.number()];
        *next += 1;
        *next as usize - 1
    }

    #[inline(always)]
    fn take_tail(&mut self, letter: T, _: &mut [u32]) -> usize {
        let next = &mut self.next[letter.number()];
        *next -= 1;
        *next as usize
    }

    #[inline(always)]
    fn prefetch(&self, letter: T, _: &[u32]) {
        prefetch(self.next.as_ptr().wrapping_add(letter.number()));
    }
}

/// No memory at all, for a text that has been [`rename`](Self::rename)d.
///
/// A letter is the slot of its counter, which holds how many suffixes are still to come. The last of
/// them overwrites it, and a pass reads a slot only after its suffix has been written.
pub(super) struct InPlace;

impl InPlace {
    /// Renames each L-type position after the last L-type slot of its bucket, and each S-type one
    /// after the first S-type slot. No type and no order changes. Letters must be below `text.len()`.
    pub(super) fn rename(text: &mut [u32], scratch: &mut [u32]) {
        scratch.fill(0);
        for &letter in &*text {
            scratch[letter as usize] += 1;
        }
        let mut total = 0;
        for end in &mut *scratch {
            total += *end;
            *end = total;
        }
        let mut types = Types::default();
        for &letter in text.iter().rev() {
            scratch[letter as usize] -= u32::from(types.is_s(letter));
        }
        let mut types = Types::default();
        for letter in text.iter_mut().rev() {
            *letter = scratch[*letter as usize] - u32::from(!types.is_s(*letter));
        }
    }

    fn for_each_of_type(text: &[u32], s_type: bool, mut visit: impl FnMut(usize)) {
        let mut types = Types::default();
        for &letter in text.iter().rev() {
            if types.is_s(letter) == s_type {
                visit(letter as usize);
            }
        }
    }
}

impl Buckets<u32> for InPlace {
    fn seed(&mut self, text: &[u32], suffixes: &mut [u32]) {
        suffixes.fill(0);
        lms::for_each(text, |position| suffixes[text[position] as usize] += 1);
        lms::for_each(text, |position| {
            suffixes[self.take_tail(text[position], suffixes)] = position as u32;
        });
    }

    fn seed_sorted(&mut self, text: &[u32], suffixes: &mut [u32], mut count: usize) {
        let mut placed = suffixes.len();
        while let Some(&last) = suffixes[..count].last() {
            let letter = text[last as usize];
            let alike = |&&seed: &&u32| text[seed as usize] == letter;
            let seeds = suffixes[..count].iter().rev().take_while(alike).count();
            suffixes[letter as usize + seeds..placed].fill(0);
            (count, placed) = (count - seeds, letter as usize);
            suffixes.copy_within(count..count + seeds, placed);
        }
        suffixes[..placed].fill(0);
    }

    fn start_heads(&mut self, text: &[u32], suffixes: &mut [u32]) {
        Self::for_each_of_type(text, false, |counter| suffixes[counter] += 1);
    }

    fn start_tails(&mut self, text: &[u32], suffixes: &mut [u32]) {
        Self::for_each_of_type(text, true, |counter| suffixes[counter] = 0);
        Self::for_each_of_type(text, true, |counter| suffixes[counter] += 1);
    }

    #[inline(always)]
    fn take_head(&mut self, letter: u32, suffixes: &mut [u32]) -> usize {
        suffixes[letter as usize] -= 1;
        (letter - suffixes[letter as usize]) as usize
    }

    #[inline(always)]
    fn take_tail(&mut self, letter: u32, suffixes: &mut [u32]) -> usize {
        suffixes[letter as usize] -= 1;
        (letter + suffixes[letter as usize]) as usize
    }

    #[inline(always)]
    fn prefetch(&self, letter: u32, suffixes: &[u32]) {
        prefetch(suffixes.as_ptr().wrapping_add(letter as usize));
    }
}
