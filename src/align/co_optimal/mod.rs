//! Every alignment that has the best score, counted or listed.
//!
//! Two alignments differ if their ranges or their CIGARs do. One that can be trimmed at either end to
//! another optimal alignment is left out, so if the empty alignment is optimal, it is the only one.

mod count;
mod list;
mod rows;

pub use count::OptimalCount;
pub use list::OptimalAlignments;
