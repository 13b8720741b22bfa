//! An index over the LZ77 parse, which keeps the phrases and not the text.
//!
//! An occurrence is *primary* if it covers the last letter of a phrase, and is otherwise a copy of an earlier one.
//! [`borders`] finds the primary ones by trying each split of the word at each phrase's end; [`copies`] follows each
//! to the phrases whose source covers it. That is a walk of a tree, and a copy's parent is found from its position,
//! so it takes no stack.
//!
//! 64 bytes a phrase. Kärkkäinen and Ukkonen (1996); Kreft and Navarro (2013).

mod borders;
mod build;
mod copies;
mod directory;
mod phrases;

use bytemuck::{Pod, Zeroable};

pub(super) use build::Parse;

use self::borders::{Borders, Crossings};
use self::copies::Copies;
use self::phrases::Phrases;
use super::catalog::{self, Catalog, Input};
use super::compressed;
use super::listing::{Listing, Place, Readable, Word};
use super::structure::Structure;
use crate::error::{ErrorKind, Result};
use crate::mem::{Buffer, Image, Size};

#[derive(Debug)]
pub(super) struct Lz77<'a> {
    phrases: Phrases<'a>,
    borders: Borders<'a>,
    copies: Copies<'a>,
}

pub(super) fn size(input: &Input<'_>) -> Result<Size> {
    compressed::size::<Parse>(input)
}

pub(super) fn build<'a>(input: &Input<'_>, buffer: Buffer<'a>) -> Result<Image<'a>> {
    compressed::build::<Parse>(input, buffer)
}

pub(super) fn open<'a>(image: &Image<'a>, catalog: &Catalog<'a>) -> Result<Structure<'a>> {
    const FIRST: usize = catalog::SECTIONS;
    let len = u32::try_from(catalog.text_len).map_err(|_| ErrorKind::DamagedImage)?;
    let phrases = Phrases::open(image, FIRST, len, catalog.letters)?;
    Ok(Structure::Lz77(Lz77 {
        borders: Borders::open(image, FIRST + 2, phrases.len())?,
        copies: Copies::open(image, FIRST + 4, phrases.len(), len)?,
        phrases,
    }))
}

/// How far the walk has come.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct Walk {
    crossings: Crossings,
    /// The last occurrence that was reported, or [`NONE`].
    position: u32,
    /// How many copies lie between it and its primary one.
    depth: u32,
    /// The last of those copies, or [`NONE`] if that has to be looked up.
    via: u32,
}

const NONE: u32 = u32::MAX;

impl Walk {
    fn new() -> Self {
        Self { position: NONE, ..Self::zeroed() }
    }
}

impl Lz77<'_> {
    #[inline(always)]
    fn advance(&self, word: Word<'_>, walk: &mut Walk) -> Option<u32> {
        if walk.position != NONE {
            // The copies that are still to try.
            let mut before = self.copies.starting_by(walk.position);
            loop {
                let end = walk.position.saturating_add(word.len() as u32);
                if let Some(copy) = self.copies.last_reaching(before, end) {
                    walk.position = walk.position.wrapping_add(self.copies.shift(copy));
                    (walk.depth, walk.via) = (walk.depth.wrapping_add(1), copy);
                    return Some(walk.position);
                }
                if walk.depth == 0 {
                    break;
                }
                before =
                    if walk.via == NONE { self.phrases.copy_at(walk.position) } else { walk.via };
                walk.position = walk.position.wrapping_sub(self.copies.shift(before));
                (walk.depth, walk.via) = (walk.depth - 1, NONE);
            }
        }
        walk.position = self.borders.next(&self.phrases, word, &mut walk.crossings).unwrap_or(NONE);
        Some(walk.position).filter(|&position| position != NONE)
    }
}

impl Listing for Lz77<'_> {
    fn count(&self, word: Word<'_>) -> u64 {
        let mut walk = Walk::new();
        (0..self.phrases.text_len()).map_while(|_| self.advance(word, &mut walk)).count() as u64
    }

    fn list(&self, word: Word<'_>, place: &mut Place, positions: &mut [u64]) -> usize {
        let walk = place.resume(Walk::new);
        let slots = positions.iter_mut();
        slots.map_while(|slot| self.advance(word, walk).map(|at| *slot = at.into())).count()
    }

    fn text(&self) -> Option<&dyn Readable> {
        Some(&self.phrases)
    }

    fn pieces(&self) -> Option<u64> {
        Some(self.phrases.len() as u64)
    }
}
