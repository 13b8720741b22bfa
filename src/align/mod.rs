//! Compares two sequences: exact alignment in every mode, in any amount of memory.
//!
//! Say how to score with a [`Scoring`], and what to align with an [`Aligner`]:
//!
//! ```
//! use bordure::align::{Aligner, Gaps, Mode, Scoring};
//! use bordure::{Alphabet, mem::Aligned};
//!
//! let scoring = Scoring::uniform(Alphabet::Dna, 2, 4, Gaps::affine(4, 2));
//! let mut workspace = Aligned::<4096>::new();
//!
//! let global = Aligner::new(scoring).align_in("CATGAGAGGTAGAAT", "CATGAGAGGTGTAGAAT", &mut workspace)?;
//! assert_eq!((global.score, global.cigar.to_string()), (22, "8=2D7=".into()));
//!
//! let local = Aligner::new(scoring).mode(Mode::Local).align_in("GGACGTCC", "TTACGTAA", &mut workspace)?;
//! assert_eq!((local.score, local.query, local.target), (8, 2..6, 2..6));
//! # Ok::<(), bordure::Error>(())
//! ```

// From the top: `aligner` carves the workspace, and `modes` finds the `ends` and aligns what is between
// them with `global`. Those two make a `choice` of engine: `wavefront`, `strips` or a `sweep`. The `path`
// that comes of it becomes the `cigar`.

mod aligner;
mod alignment;
mod band;
mod batch;
mod choice;
mod cigar;
mod co_optimal;
mod codes;
mod crossing;
mod ends;
mod gaps;
mod global;
mod identity;
mod letters;
mod matrix;
mod modes;
pub(crate) mod myers;
mod options;
mod path;
mod plain;
mod preset;
mod scale;
mod scoring;
mod strips;
mod sweep;
mod traceback;
mod wavefront;

pub use aligner::Aligner;
pub use alignment::{Alignment, Outcome};
pub use batch::Profile;
#[cfg(feature = "capi")]
pub(crate) use batch::Report;
#[doc(hidden)]
pub use choice::Engine;
pub use cigar::{Cigar, Operation};
pub use co_optimal::{OptimalAlignments, OptimalCount};
pub use gaps::Gaps;
pub use matrix::{
    BLOSUM45, BLOSUM50, BLOSUM62, BLOSUM80, BLOSUM90, Matrix, NUC_4_4, PAM30, PAM70, PAM250,
};
pub use options::{Extension, FreeEnds, GapSide, Mode, Task};
pub use preset::Preset;
pub use scoring::Scoring;
