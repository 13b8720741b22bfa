//! The two strands of DNA.

use core::fmt;

use super::Alphabet;
use crate::error::{ErrorKind, Result};

/// The strand of a hit. Positions are on the forward strand either way.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[repr(u32)]
pub enum Strand {
    /// The text as it is.
    #[default]
    Forward = 0,
    /// The text's reverse complement.
    Reverse = 1,
}

impl Strand {
    /// The strand that a number's low bit stands for.
    #[inline(always)]
    pub(crate) fn from_bit(number: u64) -> Self {
        if number & 1 == 0 { Self::Forward } else { Self::Reverse }
    }

    /// `+` or `-`, as BED and PAF write it.
    pub fn symbol(self) -> char {
        match self {
            Self::Forward => '+',
            Self::Reverse => '-',
        }
    }
}

impl fmt::Display for Strand {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.symbol().fmt(formatter)
    }
}

/// The strands to search.
// The numbers are the C constants, and are stored in images.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Strands {
    /// The text as it is.
    #[default]
    Forward = 0,
    /// The text's reverse complement.
    Reverse = 1,
    /// Both. A palindrome is reported once for each.
    Both = 2,
}

impl Strands {
    pub(crate) fn from_number(number: u32) -> Option<Self> {
        [Self::Forward, Self::Reverse, Self::Both].get(number as usize).copied()
    }

    /// The strands, in the order in which hits are reported.
    pub(crate) fn list(self) -> &'static [Strand] {
        match self {
            Self::Forward => &[Strand::Forward],
            Self::Reverse => &[Strand::Reverse],
            Self::Both => &[Strand::Forward, Strand::Reverse],
        }
    }

    /// Refuses a reverse strand where there is none.
    pub(crate) fn check(self, alphabet: Alphabet) -> Result<()> {
        if self == Self::Forward || alphabet == Alphabet::Dna {
            Ok(())
        } else {
            Err(ErrorKind::NoReverseStrand.into())
        }
    }
}
