//! The FM-index: the Burrows-Wheeler transform with ranks, and a sample of the suffix array.
//!
//! Sort the suffixes of the text into *rows*, and keep only the letter before each. The rows that start
//! with a letter are in the same order as the rows that have it before them, so one rank takes a row to
//! that of the suffix one letter longer. [`search`] narrows a range of rows with that step, and
//! [`locate`] repeats it until it meets a row whose position was kept.
//!
//! Counting takes O(m) for m letters, and locating fewer than `sampling` steps a hit. DNA takes 3.7 bits
//! a base and the samples. Ferragina and Manzini (2000).

mod build;
mod format;
mod guide;
mod locate;
mod search;

pub(super) use build::{build, size};
#[cfg(feature = "capi")]
pub(super) use locate::state_size;
pub(super) use locate::{Cursor, STATE_WORDS};

use self::format::{Parameters, Rows};
use super::catalog::{self, Catalog};
use super::structure::Structure;
use crate::bits::{BaseLine, PlaneShape, RankedBits};
use crate::error::Result;
use crate::mem::{Image, Section};
use crate::seq::Alphabet;

/// The checked sections of an FM-index. [`format`] says what they hold.
#[derive(Debug)]
pub(super) struct Fm<'a> {
    parameters: Parameters,
    codes: Section<'a, super::text::Codes>,
    firsts: Section<'a, u32>,
    table: Section<'a, Rows>,
    guide: Section<'a, guide::Signpost>,
    transform: Transform<'a>,
    marks: Section<'a, u64>,
    mark_ranks: Section<'a, u32>,
    samples: Section<'a, u32>,
    stop_positions: Section<'a, u32>,
}

/// The symbol before each row.
#[derive(Debug)]
enum Transform<'a> {
    Bases { lines: Section<'a, BaseLine>, stops: Section<'a, u32> },
    Planes { words: Section<'a, u64>, counts: Section<'a, u32> },
}

/// Runs a kernel on an index's occurrence table, compiled for that table and for the CPU's level:
/// population counts are its inner loop.
macro_rules! with_transform {
    ($fm:expr, $table:ident => $kernel:expr) => {
        match &$fm.transform {
            super::Transform::Bases { lines, stops } => {
                let $table = crate::bits::BaseTable { lines, stops };
                crate::simd::dispatch!(_ => $kernel, $kernel)
            }
            super::Transform::Planes { words, counts } => {
                let shape = crate::bits::PlaneShape::new($fm.parameters.letters);
                let $table = crate::bits::PlaneTable { shape, words, counts };
                crate::simd::dispatch!(_ => $kernel, $kernel)
            }
        }
    };
}
use with_transform;

/// Checks that the sections have the lengths that the parameters imply, and reads no more of them.
pub(super) fn open<'a>(image: &Image<'a>, catalog: &Catalog<'a>) -> Result<Structure<'a>> {
    const FIRST: usize = catalog::SECTIONS;
    let parameters: Parameters = image.value(FIRST)?;
    parameters.check(catalog.alphabet)?;
    let (rows, segments) = (parameters.rows, parameters.segments as usize);
    let (marks, mark_ranks) = RankedBits::lengths(rows);
    Ok(Structure::Fm(Fm {
        parameters,
        firsts: image.section_of(FIRST + 1, parameters.letters as usize)?,
        table: image.section_of(FIRST + 2, parameters.table_len())?,
        guide: image.section(FIRST + 3)?,
        transform: if catalog.alphabet == Alphabet::Dna {
            Transform::Bases {
                lines: image.section_of(FIRST + 4, BaseLine::needed(rows))?,
                stops: image.section_of(FIRST + 5, segments)?,
            }
        } else {
            let (words, counts) = PlaneShape::new(parameters.letters).lengths(rows);
            Transform::Planes { words: image.section_of(FIRST + 4, words)?, counts: image.section_of(FIRST + 5, counts)? }
        },
        marks: image.section_of(FIRST + 6, marks)?,
        mark_ranks: image.section_of(FIRST + 7, mark_ranks)?,
        samples: image.section_of(FIRST + 8, parameters.sample_words())?,
        stop_positions: image.section_of(FIRST + 9, segments)?,
        codes: image.section_of(catalog::SECTIONS - 2, 1)?,
    }))
}
