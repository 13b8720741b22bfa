//! The field's text formats: FASTA and FASTQ in, BED and PAF out.

mod bed;
pub(crate) mod fastx;
pub(crate) mod text;

pub use bed::Bed;
#[cfg(feature = "std")]
pub use fastx::Entries;
pub use fastx::{Entry, Reader, Step};
pub use text::Format;
