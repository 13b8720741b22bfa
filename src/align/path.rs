//! A path through the matrix, and its finishing into a CIGAR.
//!
//! What one traceback pushes is the CIGAR already: it tells `=` from `X`, and as it prefers pairs, its
//! gaps are on the left. Any other path is *rough*, and is rewritten.
//!
//! The passes that rewrite a path work in place: they move it to the end of its array, and write
//! from the front. What is written and what is unread together make a path, give or take the run in
//! hand, so the two never meet.

use core::mem::MaybeUninit;
use core::ops::Range;

use super::letters::Letters;
use super::{Aligner, Cigar, GapSide, Operation, Scoring};

pub(super) struct Path<'a> {
    /// The first `len` have been written, and so have those that are set aside.
    words: &'a mut [MaybeUninit<u32>],
    len: usize,
    rough: bool,
}

impl<'a> Path<'a> {
    /// The words that a path needs. At least every other run uses a letter of the shorter sequence.
    pub(super) fn capacity(query_len: usize, target_len: usize) -> usize {
        2 * query_len.min(target_len) + 4
    }

    pub(super) fn new(words: &'a mut [MaybeUninit<u32>]) -> Self {
        Self { words, len: 0, rough: false }
    }

    /// Adds `len` columns, which may be none, and may lengthen the last run.
    #[cfg_attr(vector, inline(always))]
    pub(super) fn push(&mut self, operation: Operation, len: usize) {
        if len > 0 {
            let len = len + self.pop(operation);
            self.words[self.len].write(operation.pack(len));
            self.len += 1;
            self.rough |= operation == Operation::Pair;
        }
    }

    /// Notes that gaps may not be on the left.
    pub(super) fn roughen(&mut self) {
        self.rough = true;
    }

    #[inline]
    pub(super) fn last_run(&self) -> Option<(Operation, usize)> {
        self.len.checked_sub(1).map(|last| Operation::unpack(self.word(last)))
    }

    /// The CIGAR of an optimal path of all of `query` and `target`, which was pushed from its end, and its
    /// matches and columns.
    #[cfg_attr(vector, inline(always))]
    pub(super) fn finish(
        mut self,
        aligner: &Aligner<'_>,
        query: &[u8],
        target: &[u8],
    ) -> (Cigar<&'a [u32]>, usize, usize) {
        let (mut matches, mut columns) = (0, 0);
        if self.rough || aligner.merge_pairs || aligner.gap_side != GapSide::Left {
            self.settle(&aligner.scoring, query, target, aligner.gap_side);
            (matches, columns) =
                self.label(aligner.scoring.letters, query, target, aligner.merge_pairs);
        } else {
            for at in 0..self.len.div_ceil(2) {
                let other = self.len - 1 - at;
                for word in [self.word(at), if other > at { self.word(other) } else { 0 }] {
                    matches +=
                        if word & 15 == Operation::Equal as u32 { word as usize >> 4 } else { 0 };
                    columns += word as usize >> 4;
                }
                self.words.swap(at, other);
            }
        }
        // SAFETY: the words of the path have been written.
        let words = unsafe { core::slice::from_raw_parts(self.words.as_ptr().cast(), self.len) };
        (Cigar(words), matches, columns)
    }

    /// Turns a path that was traced backwards, and so has its gaps on the right, into one from its end.
    pub(super) fn turn_round(&mut self) {
        self.reverse();
        self.roughen();
    }

    fn reverse(&mut self) {
        self.words[..self.len].reverse();
    }

    /// The word at `at`, which is in the path or was set aside.
    #[inline(always)]
    fn word(&self, at: usize) -> u32 {
        // SAFETY: such words have been written. Clearing all would cost as much as aligning a close pair.
        unsafe { self.words[at].assume_init() }
    }

    /// Takes off the last run if it is of `operation`, and gives its length, or else zero.
    #[inline(always)]
    fn pop(&mut self, operation: Operation) -> usize {
        match self.len.checked_sub(1).map(|last| self.word(last)) {
            Some(word) if word & 15 == operation as u32 => {
                self.len -= 1;
                Operation::unpack(word).1
            }
            _ => 0,
        }
    }

    /// Empties the path, and gives the places of its runs, reversed if `reverse`.
    fn set_aside(&mut self, reverse: bool) -> Range<usize> {
        let aside = self.words.len() - self.len..self.words.len();
        if reverse {
            self.reverse();
        }
        self.words.copy_within(..self.len, aside.start);
        self.len = 0;
        aside
    }

    /// Turns an optimal path of all of `query` and `target`, pushed from its end, into one from its
    /// start of `M`, `I` and `D`, whose gaps cannot move further towards `side` at the same score.
    #[inline(never)]
    fn settle(&mut self, scoring: &Scoring, query: &[u8], target: &[u8], side: GapSide) {
        let leftwards = side == GapSide::Left;
        // Positions count from the end that the gaps move towards.
        let letter =
            |letters: &[u8], at| letters[if leftwards { at } else { letters.len() - 1 - at }];
        let score = |row, column| scoring.score(letter(query, row), letter(target, column));
        let (mut row, mut column) = (0, 0);
        for at in self.set_aside(leftwards) {
            let (operation, mut len) = Operation::unpack(self.word(at));
            let (down, across) =
                (usize::from(operation.uses_query()), usize::from(operation.uses_target()));
            (row, column) = (row + down * len, column + across * len);
            if down == across {
                self.push(Operation::Pair, len);
                continue;
            }
            let mut passed = 0;
            loop {
                // Where opening is free, a gap may run into another, and they move on as one.
                len += self.pop(operation);
                let pairs = self.pop(Operation::Pair);
                let can_pass = |&step: &usize| {
                    let (row, column) = (row - passed - step - 1, column - passed - step - 1);
                    score(row, column) == score(row - down * len, column - across * len)
                };
                let steps = (0..pairs).take_while(can_pass).count();
                self.push(Operation::Pair, pairs - steps);
                passed += steps;
                if steps == 0 || steps < pairs {
                    break;
                }
            }
            self.push(operation, len);
            self.push(Operation::Pair, passed);
        }
        if !leftwards {
            self.reverse();
        }
    }

    /// Tells `=` from `X` in a settled path, unless they are `merged`, and gives its matches and columns.
    #[inline(never)]
    fn label(
        &mut self,
        letters: Letters,
        mut query: &[u8],
        mut target: &[u8],
        merged: bool,
    ) -> (usize, usize) {
        let (equal, mismatch) = if merged {
            (Operation::Pair, Operation::Pair)
        } else {
            (Operation::Equal, Operation::Mismatch)
        };
        let (mut matches, mut columns) = (0, 0);
        for at in self.set_aside(false) {
            let (operation, len) = Operation::unpack(self.word(at));
            columns += len;
            if operation == Operation::Pair {
                let mut done = 0;
                while done < len {
                    let same = letters.shared_prefix(&query[done..], &target[done..], len - done);
                    self.push(equal, same);
                    self.push(mismatch, usize::from(done + same < len));
                    (matches, done) = (matches + same, done + same + 1);
                }
            } else {
                self.push(operation, len);
            }
            query = &query[usize::from(operation.uses_query()) * len..];
            target = &target[usize::from(operation.uses_target()) * len..];
        }
        (matches, columns)
    }
}
