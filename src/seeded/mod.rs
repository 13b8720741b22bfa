//! Seed and extend: aligners that look only where a short word matches, made of the library's own parts.
//!
//! | To | Use |
//! |---|---|
//! | Map short reads, single or paired | [`Mapper`] |

mod mapper;

#[cfg(feature = "capi")]
pub(crate) use mapper::Batch as ReadBatch;
pub use mapper::{InsertSize, MapOptions, Mapper, Mapping};
