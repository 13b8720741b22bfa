//! The algorithms that a matcher can be told to use.

use core::ffi::CStr;
use core::fmt;
use core::str::FromStr;

use crate::error::{Error, ErrorKind};

macro_rules! algorithms {
    ($($(#[$doc:meta])* $variant:ident = $number:literal, $name:literal;)*) => {
        /// How a matcher searches. Every algorithm that takes a pattern gives the same hits for it.
        ///
        /// [`Auto`](Self::Auto) is the fastest. The others are for study and comparison, and those from
        /// [`Naive`](Self::Naive) to [`Qgram`](Self::Qgram) need the feature `textbook`, which is on by default.
        // The numbers are the C constants, and are stored in images.
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Algorithm {
            $($(#[$doc])* $variant = $number,)*
        }

        impl Algorithm {
            /// All of them, by number.
            pub const ALL: &[Self] = &[$(Self::$variant),*];

            pub(crate) fn c_name(self) -> &'static CStr {
                match self {
                    $(Self::$variant => $name,)*
                }
            }
        }
    };
}

algorithms! {
    /// The library chooses.
    #[default]
    Auto = 0, c"auto";
    /// Compares at every start.
    Naive = 1, c"naive";
    /// Compares where a rolling hash agrees.
    KarpRabin = 2, c"karp-rabin";
    /// The deterministic automaton of the pattern's borders.
    Automaton = 3, c"automaton";
    /// Falls back along borders.
    MorrisPratt = 4, c"morris-pratt";
    /// Knuth-Morris-Pratt: falls back along the borders that can succeed.
    Kmp = 5, c"kmp";
    /// The border automaton, with only the edges that do not lead to the start.
    Simon = 6, c"simon";
    /// A bit for each prefix.
    ShiftAnd = 7, c"shift-and";
    /// Reads each window backwards through a suffix automaton.
    Bdm = 8, c"bdm";
    /// The same, with the automaton in bits.
    Bndm = 9, c"bndm";
    /// Both shifts, and Galil's rule.
    BoyerMoore = 10, c"boyer-moore";
    /// Shifts by the window's last letter.
    Horspool = 11, c"horspool";
    /// Shifts by the letter after the window.
    Sunday = 12, c"sunday";
    /// Shifts by the window's last few letters.
    Qgram = 13, c"qgram";
    /// For a set, or one pattern: a trie with failure and output links.
    AhoCorasick = 14, c"aho-corasick";
    /// For edits: the plain recurrence, a column at a time.
    Sellers = 15, c"sellers";
    /// For edits: bit vectors, which is also what the library chooses.
    Myers = 16, c"myers";
    /// For an expression: Thompson's automaton, simulated, with no DFA.
    Thompson = 17, c"thompson";
}

impl Algorithm {
    pub(crate) fn from_number(number: u32) -> Option<Self> {
        Self::ALL.get(number as usize).copied()
    }

    pub(super) fn is_textbook(self) -> bool {
        (Self::Naive as u32..=Self::Qgram as u32).contains(&(self as u32))
    }
}

impl fmt::Display for Algorithm {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(self.c_name().to_str().unwrap_or_default())
    }
}

/// Reads the name that `Display` writes, such as `boyer-moore`.
impl FromStr for Algorithm {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        let named =
            Self::ALL.iter().find(|algorithm| algorithm.c_name().to_bytes() == name.as_bytes());
        named.copied().ok_or(ErrorKind::BadOption.into())
    }
}
