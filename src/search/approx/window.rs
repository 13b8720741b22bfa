//! Finds the hits whose last letter lies in a window of the text.
//!
//! A hit on the reverse strand is one in the text's reverse complement, so it is defined by where it
//! ends *there*, which is its start here. Such a side is therefore read leftwards. Each side works in
//! its own coordinates, and only its finished hits are turned to the forward strand.

use core::ops::Range;

use bytemuck::{Pod, Zeroable};

use super::{mismatches, myers, sellers};
use crate::hits::Report;
use crate::search::Algorithm;
use crate::search::masks::{Direction, Masks, MasksView};
use crate::search::pattern::Pattern;
use crate::seq::Strand;

/// A position at which a stretch within k edits ends.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(super) struct End {
    /// The position, from the first that the side looks at; once finished, the hit's end on the
    /// forward strand, from the window's start.
    pub(super) at: u32,
    pub(super) distance: u32,
    /// The stretch's length, or zero if nothing has needed it yet.
    pub(super) length: u32,
    reported: u32,
}

/// The ends that a side may hold beyond one for each letter of the window: a reverse hit's length is
/// uncertain by k, and its rivals lie k further, both ways.
pub(super) fn margin(pattern: &Pattern<'_>) -> usize {
    4 * pattern.max_errors()
}

pub(super) struct Window<'a> {
    pub(super) pattern: &'a Pattern<'a>,
    pub(super) masks: &'a MasksView<'a>,
    pub(super) text: &'a [u8],
    pub(super) letters: Range<usize>,
}

/// One side of a window.
struct Side<'a> {
    window: &'a Window<'a>,
    side: usize,
    reversed: bool,
    /// The position of `End::at == 0`, in the side's coordinates.
    origin: usize,
    column: &'a mut [u64],
}

impl Window<'_> {
    /// Puts one side's hits at the front of `list`, ordered by end and then start, and gives their
    /// number. For a tally, starts may be left out.
    pub(super) fn find(
        &self,
        side: usize,
        tally: bool,
        column: &mut [u64],
        list: &mut [End],
    ) -> usize {
        let (len, errors, total) = (self.pattern.len, self.pattern.max_errors(), self.text.len());
        let reversed = self.pattern.strand(side) == Strand::Reverse;
        let Range { start, end } = self.letters;
        let own = if reversed {
            total - end + len - errors..total - start + len + errors
        } else {
            start + 1..end + 1
        };
        let best_only = self.pattern.options.report == Report::Best;
        let reach = if best_only { errors } else { 0 };
        let seen = own.start.saturating_sub(reach)..(own.end + reach).min(total + 1);
        if seen.is_empty() {
            return 0;
        }
        let mut side = Side { window: self, side, reversed, origin: seen.start, column };
        let count = side.list_ends(seen, list);
        let list = &mut list[..count];

        for number in 0..count {
            if own.contains(&(side.origin + list[number].at as usize))
                && (!best_only || side.is_locally_best(list, number))
            {
                list[number].reported = 1;
                if reversed || !tally {
                    side.length(&mut list[number]);
                }
            }
        }
        side.finish(list)
    }
}

/// Runs the recurrence that the options name.
#[inline(always)]
fn find_ends(
    pattern: &Pattern<'_>,
    masks: &Masks<'_>,
    text: impl Iterator<Item = u8>,
    column: &mut [u64],
    found: impl FnMut(usize, usize),
) {
    let (len, errors) = (pattern.len, pattern.max_errors());
    match pattern.options.algorithm {
        Algorithm::Sellers => sellers::find_ends(masks, len, errors, text, column, found),
        _ if pattern.options.mismatches_only => {
            mismatches::find_ends(masks, len, errors, text, column, found)
        }
        _ => myers::find_ends(masks, len, errors, text, column, found),
    }
}

impl Side<'_> {
    /// Lists every end within k edits among the positions `seen`.
    fn list_ends(&mut self, seen: Range<usize>, list: &mut [End]) -> usize {
        let Window { pattern, masks, text, .. } = *self.window;
        let (len, errors) = (pattern.len, pattern.max_errors());
        // No stretch within k edits is longer than this.
        let from = seen.start.saturating_sub(len + errors);
        let mut count = 0;
        let found = |read: usize, distance: usize| {
            if let Some(at) = (from + read).checked_sub(seen.start) {
                list[count] =
                    End { at: at as u32, distance: distance as u32, length: 0, reported: 0 };
                count += 1;
            }
        };
        if self.reversed {
            let letters = text[text.len() + 1 - seen.end..text.len() - from].iter().rev().copied();
            find_ends(
                pattern,
                &masks.get(self.side, Direction::Leftwards),
                letters,
                self.column,
                found,
            );
        } else {
            let letters = text[from..seen.end - 1].iter().copied();
            find_ends(
                pattern,
                &masks.get(self.side, Direction::Rightwards),
                letters,
                self.column,
                found,
            );
        }
        count
    }

    /// The length of the stretch that ends at `end`, found by reading back from there.
    fn length(&mut self, end: &mut End) -> usize {
        let Window { pattern, masks, text, .. } = *self.window;
        let (position, distance) = (self.origin + end.at as usize, end.distance as usize);
        if end.length == 0 {
            end.length = if distance == 0 || pattern.options.mismatches_only {
                pattern.len.min(position)
            } else if self.reversed {
                let letters = text[text.len() - position..].iter().copied();
                myers::best_length(
                    &masks.get(self.side, Direction::Rightwards),
                    pattern.len,
                    distance,
                    letters,
                    self.column,
                )
            } else {
                let letters = text[..position].iter().rev().copied();
                myers::best_length(
                    &masks.get(self.side, Direction::Leftwards),
                    pattern.len,
                    distance,
                    letters,
                    self.column,
                )
            } as u32;
        }
        end.length as usize
    }

    fn is_locally_best(&mut self, list: &mut [End], number: usize) -> bool {
        let End { at, distance, .. } = list[number];
        if distance == 0 {
            return true;
        }
        let (len, errors) = (self.window.pattern.len, self.window.pattern.options.max_errors);
        let rivals = list.partition_point(|end| end.at + errors < at)
            ..list.partition_point(|end| end.at <= at + errors);
        // Distances first, since they settle most cases and lengths cost far more.
        if list[rivals.clone()].iter().any(|rival| rival.distance < distance) {
            return false;
        }
        let stretch = self.length(&mut list[number]).abs_diff(len);
        stretch == 0
            || !list[rivals].iter_mut().any(|rival| {
                rival.distance == distance && self.length(rival).abs_diff(len) < stretch
            })
    }

    /// Keeps the reported hits that end in the window, on the forward strand and in order.
    fn finish(&self, list: &mut [End]) -> usize {
        let Window { text, letters, .. } = self.window;
        if self.reversed {
            list.reverse();
        }
        let mut kept = 0;
        for number in 0..list.len() {
            let mut hit = list[number];
            let position = self.origin + hit.at as usize;
            let end =
                if self.reversed { text.len() - position + hit.length as usize } else { position };
            if hit.reported == 0 || end <= letters.start || end > letters.end {
                continue;
            }
            hit.at = (end - letters.start) as u32;
            // The hits come by start, so by end they are at most 2k places out of order.
            let mut place = kept;
            while place > 0 && list[place - 1].at > hit.at {
                list[place] = list[place - 1];
                place -= 1;
            }
            list[place] = hit;
            kept += 1;
        }
        kept
    }
}
