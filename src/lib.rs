//! Matchers, aligners and indexes for biological sequences, in the caller's memory.

#![no_std]

#[cfg(feature = "alloc")]
extern crate alloc;
#[cfg(any(feature = "std", test))]
extern crate std;

#[cfg(target_endian = "big")]
compile_error!("bordure reads its little-endian images in place, so it needs a little-endian CPU");

// A module imports only from the floors above it in this list.

mod error;
pub mod mem;
pub mod simd;

mod bits;
mod hits;
pub mod seq;

pub mod align;
pub mod index;
pub mod search;

pub mod formats;

#[cfg(feature = "capi")]
mod capi;

pub use error::{Error, ErrorKind, Result};
pub use hits::{Hit, Hits};
pub use seq::{Alphabet, Record, Strand, Strands};
