//! How large an index will be, before there is a text: each kind's own layout, for guessed contents.
//!
//! The guess takes the text for copies of one random sequence, each with changes at random places. A word is then
//! *fresh* if it lies in the first copy or covers a change, and runs, phrases and branches arise only at fresh words.

use super::catalog::Input;
use super::structure::Structure;
use super::text::Text;
use super::{IndexKind, IndexOptions, fm};
#[cfg(feature = "indexes")]
use super::{array, compressed, compressed::Compressed, dawg, parse::Parse, runs::Runs, tree};
use crate::error::{ErrorKind, Result};
use crate::seq::records::Records;
use crate::seq::{Alphabet, Record};

/// What is known of a text.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Outline {
    pub(crate) alphabet: Alphabet,
    pub(crate) letters: u64,
    pub(crate) records: u32,
    pub(crate) copies: f64,
    pub(crate) divergence: f64,
}

/// The bytes of an image and of the buffer that it is built in, and whether they depend on the contents.
pub(crate) struct Forecast {
    pub(crate) image: usize,
    pub(crate) buffer: usize,
    pub(crate) is_estimate: bool,
}

/// Records without names or letters.
impl Records for Outline {
    fn len(&self) -> usize {
        self.records as usize
    }

    fn get(&self, _: usize) -> Record<'_> {
        Record::new("", "")
    }
}

impl Outline {
    fn alphabet_len(&self) -> u32 {
        match self.alphabet {
            Alphabet::Dna => 4,
            Alphabet::Protein => 20,
            Alphabet::Bytes => 256,
        }
    }

    /// How many places start a fresh word of this length.
    pub(crate) fn fresh(&self, len: f64) -> f64 {
        let first = self.letters as f64 / self.copies;
        first + (self.letters as f64 - first) * (1.0 - libm::pow(1.0 - self.divergence, len))
    }

    /// How many different words of this length there are.
    pub(crate) fn distinct(&self, len: u32, strands: f64) -> u64 {
        let possible = libm::pow(self.alphabet_len().into(), len.into()) / strands;
        (1.0 - possible * libm::expm1(-self.fresh(len.into()) / possible)) as u64
    }

    pub(crate) fn forecast(&self, kind: IndexKind) -> Result<Forecast> {
        let options = IndexOptions::new(self.alphabet).kind(kind);
        options.check()?;
        let len = usize::try_from(self.letters.saturating_add(self.records.into())).ok();
        let len = len.filter(|&len| len <= kind.longest_text()).ok_or(ErrorKind::TooLarge)?;
        let text = Text::assumed(self, self.alphabet, self.alphabet_len(), len);
        let input = &Input { records: self, options: &options, text };
        let buffer = Structure::size(input)?.preferred;
        match kind {
            IndexKind::Fm | IndexKind::Mapper => Ok(Forecast {
                image: fm::image_size(input)?,
                buffer,
                is_estimate: self.alphabet != Alphabet::Dna,
            }),
            #[cfg(feature = "indexes")]
            IndexKind::Dynamic => {
                let (letters, records) = (self.letters as usize, self.records as usize);
                let capacity = super::Capacity { letters, records, name_bytes: 0 };
                let image = super::Editor::size(&options, capacity)?.minimum;
                Ok(Forecast { image, buffer: image, is_estimate: false })
            }
            #[cfg(feature = "indexes")]
            _ => self.estimate(input, buffer),
            #[cfg(not(feature = "indexes"))]
            _ => Err(ErrorKind::NotBuiltIn.into()),
        }
    }

    /// The factors are those of random DNA.
    #[cfg(feature = "indexes")]
    fn estimate(&self, input: &Input<'_>, buffer: usize) -> Result<Forecast> {
        let (letters, symbols) = (self.letters as f64, f64::from(self.alphabet_len()));
        // The letters that it takes to tell a fresh word from all others.
        let context = libm::log(self.fresh(1.0).max(symbols)) / libm::log(symbols);
        let novel = self.fresh(1.4 * context);
        let copied = if self.copies > 1.0 {
            (10.0 / self.divergence).min(letters / self.copies)
        } else {
            0.0
        };
        let longest_repeat = copied.max(libm::sqrt(letters)) as u64;
        let mixed = |of_novel: f64, of_copied: f64| {
            (of_novel * novel + of_copied * (letters - novel)) as usize + 1
        };
        let (image, buffer) = match input.options.kind {
            IndexKind::RIndex => pieces::<Runs>(input, (1.0 - 1.0 / symbols) * novel)?,
            IndexKind::Lz77 => {
                let first = letters / self.copies;
                pieces::<Parse>(
                    input,
                    first / (context + 0.5)
                        + (letters - first) * self.divergence.min(1.0 / context),
                )?
            }
            IndexKind::SuffixTree => {
                (tree::image_size(input, mixed(0.64, 0.95), longest_repeat)?, buffer)
            }
            IndexKind::Dawg => {
                (dawg::image_size(input, mixed(1.64, 1.95), mixed(2.54, 2.0))?, buffer)
            }
            IndexKind::Cdawg => {
                // Changes that are near each other in different copies make repeats of their own.
                let crowding = 1.0
                    + 0.8
                        * ((self.copies - 1.0) * self.divergence)
                            .min(1.0 - novel / letters.max(1.0));
                (
                    dawg::image_size(
                        input,
                        mixed(0.55 * crowding, 0.0),
                        mixed(1.46 * crowding, 0.0),
                    )?,
                    buffer,
                )
            }
            _ => (array::image_size(input, longest_repeat)?, buffer),
        };
        Ok(Forecast { image, buffer, is_estimate: true })
    }
}

#[cfg(feature = "indexes")]
fn pieces<K: Compressed>(input: &Input<'_>, count: f64) -> Result<(usize, usize)> {
    let count = (count as u32).min(K::most_pieces(input));
    Ok((K::image_size(input, count)?, compressed::buffer_size::<K>(input, count)?))
}
