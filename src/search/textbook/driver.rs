//! Runs an algorithm on each strand, and merges the hits by their ends.
//!
//! Each strand stops at its next occurrence and waits there with its own state. So a pause reads no letter
//! twice, and an algorithm keeps its bounds however few hits are taken at a time.

use super::Textbook;
use super::method::Place;
use crate::hits::{Hit, Sink};
use crate::search::pattern::Pattern;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Next {
    #[default]
    Unknown,
    EndsAt(usize),
    Nothing,
}

/// One strand's [`Place`] between calls, and what it has found.
#[derive(Clone, Copy, Debug, Default)]
struct Side {
    at: usize,
    memory: usize,
    next: Next,
}

#[derive(Debug)]
pub(in crate::search) struct TextbookSearch<'a> {
    textbook: &'a Textbook<'a>,
    pattern: Pattern<'a>,
    sides: [Side; 2],
    started: bool,
}

impl<'a> TextbookSearch<'a> {
    pub(in crate::search) fn new(textbook: &'a Textbook<'a>, pattern: Pattern<'a>) -> Self {
        Self { textbook, pattern, sides: Default::default(), started: false }
    }

    pub(in crate::search) fn pour(&mut self, text: &[u8], state: &mut [u64], sink: &mut Sink<'_>) {
        let (pattern, words) = (&self.pattern, self.textbook.words());
        let sides = &mut self.sides[..pattern.sides()];
        if !core::mem::replace(&mut self.started, true) {
            state[..sides.len() * words].fill(0);
        }
        let method = super::method(pattern);
        let needles = [0, sides.len() - 1].map(|side| self.textbook.needle(pattern, side));
        while !sink.is_full() {
            let mut first = None;
            for (number, side) in sides.iter_mut().enumerate() {
                if side.next == Next::Unknown {
                    let bits = &mut state[number * words..][..words];
                    let mut place = Place { at: side.at, memory: side.memory, bits };
                    let next = method
                        .find(&needles[number], text, &mut place)
                        .map_or(Next::Nothing, Next::EndsAt);
                    *side = Side { at: place.at, memory: place.memory, next };
                }
                if let Next::EndsAt(end) = side.next
                    && first.is_none_or(|(least, _)| end < least)
                {
                    first = Some((end, number));
                }
            }
            let Some((end, number)) = first else { return };
            sides[number].next = Next::Unknown;
            // A damaged automaton can accept before it has read enough.
            if let Some(start) = end.checked_sub(pattern.len) {
                sink.push(Hit::new(start as u64, end as u64, pattern.strand(number)));
            }
        }
    }
}
