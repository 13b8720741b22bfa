//! Search within k edits, by Myers' bit vectors.
//!
//! The vector [`filter`] marks the cells of 64 letters in which a hit may end. Each run of marked cells
//! is a [`window`], in which the scalar [`myers`] recurrence finds the distances, the starts and the
//! locally best hits. At the scalar level, and in a short text, every cell is marked.

#[cfg(vector)]
mod filter;
mod marks;
mod myers;
mod window;

use core::ops::Range;

use marks::Marks;
use window::{End, Window};

use super::masks::{MasksPlan, MasksView};
use super::pattern::{Pattern, PatternPlan};
use crate::error::{ErrorKind, Result};
use crate::hits::{Hit, Sink};
use crate::mem::{Image, ImagePlan, Sections, Size};

pub(super) struct ApproxPlan(MasksPlan);

impl ApproxPlan {
    pub(super) const SECTIONS: usize = MasksPlan::SECTIONS;

    pub(super) fn new(given: &Pattern<'_>, image: &mut ImagePlan) -> Self {
        Self(MasksPlan::new(given, 2, image))
    }

    pub(super) fn write(&self, pattern: &Pattern<'_>, sections: &mut Sections<'_>) {
        self.0.write(pattern, sections);
    }
}

#[derive(Debug)]
pub(super) struct Approx<'a> {
    masks: MasksView<'a>,
}

impl<'a> Approx<'a> {
    pub(super) fn open(image: &Image<'a>, pattern: &Pattern<'_>) -> Result<Self> {
        if state_bytes(pattern, preferred_window(pattern)) > isize::MAX as u64 {
            return Err(ErrorKind::TooLarge.into());
        }
        Ok(Self { masks: MasksView::open(image, PatternPlan::SECTIONS, pattern, 2)? })
    }

    pub(super) fn state_size(pattern: &Pattern<'_>) -> Size {
        let bytes = |window| state_bytes(pattern, window) as usize;
        Size::new(bytes(pattern.len.max(marks::CELL)), bytes(preferred_window(pattern)))
    }
}

/// A window takes a pattern's length to warm up, so a longer one wastes less.
fn preferred_window(pattern: &Pattern<'_>) -> usize {
    2 * pattern.len + 4 * marks::CELL
}

/// The state is the marks' words, a column, and then a list of ends for each side.
fn state_bytes(pattern: &Pattern<'_>, window: usize) -> u64 {
    let words = Marks::words(pattern) + myers::column_words(pattern.len);
    let ends = pattern.sides() as u64 * (window + window::margin(pattern)) as u64;
    words as u64 * size_of::<u64>() as u64 + ends * size_of::<End>() as u64
}

#[derive(Debug)]
pub(super) struct ApproxSearch<'a> {
    approx: &'a Approx<'a>,
    pattern: Pattern<'a>,
    text: &'a [u8],
    marks: Marks,
    /// The position that the present window's ends are counted from.
    origin: usize,
    /// For each side, the ends in its list that are not reported yet.
    unreported: [Range<usize>; 2],
}

impl<'a> ApproxSearch<'a> {
    pub(super) fn new(approx: &'a Approx<'a>, pattern: Pattern<'a>, text: &'a [u8]) -> Self {
        Self {
            approx,
            pattern,
            text,
            marks: Marks::new(&pattern),
            origin: 0,
            unreported: [0..0, 0..0],
        }
    }

    pub(super) fn pour(&mut self, state: &mut [u64], sink: &mut Sink<'_>) {
        let pattern = &self.pattern;
        let (marked, rest) = state.split_at_mut(Marks::words(pattern));
        let (column, rest) = rest.split_at_mut(myers::column_words(pattern.len));
        let per_end = size_of::<End>() / size_of::<u64>();
        let list_len = rest.len() / per_end / pattern.sides();
        let ends: &mut [End] =
            bytemuck::cast_slice_mut(&mut rest[..list_len * per_end * pattern.sides()]);

        while !sink.is_full() {
            let next_of = |side: usize| Some((ends[self.unreported[side].clone().next()?], side));
            if let Some((end, side)) = (0..2).filter_map(next_of).min_by_key(|(end, _)| end.at) {
                self.unreported[side].start += 1;
                let position = (self.origin + end.at as usize) as u64;
                let hit =
                    Hit::new(position - u64::from(end.length), position, pattern.strand(side));
                sink.push(Hit { distance: end.distance, ..hit });
                continue;
            }
            let longest = list_len - window::margin(pattern);
            let Some(letters) = self.marks.next_window(pattern, self.text, longest, marked) else {
                return;
            };
            self.origin = letters.start;
            let window = Window { pattern, masks: &self.approx.masks, text: self.text, letters };
            for (side, list) in ends.chunks_exact_mut(list_len).enumerate() {
                let kept = window.find(side, sink.is_tally(), column, list);
                self.unreported[side] = side * list_len..side * list_len + kept;
            }
            if self.unreported.iter().all(Range::is_empty) {
                self.marks.note_waste(pattern, window.letters.len());
            }
        }
    }
}
