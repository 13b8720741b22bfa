//! To be written.
use super::catalog::{Catalog, Input};
use super::listing::{Found, Listing, Word};
use super::structure::Structure;
use crate::error::{ErrorKind, Result};
use crate::mem::{Buffer, Image, Size};
#[derive(Debug)]
pub(super) struct RIndex<'a>(&'a ());
pub(super) fn size(_: &Input<'_>) -> Result<Size> {
    Err(ErrorKind::NotBuiltIn.into())
}
pub(super) fn build<'a>(_: &Input<'_>, _: Buffer<'a>) -> Result<Image<'a>> {
    Err(ErrorKind::NotBuiltIn.into())
}
pub(super) fn open<'a>(_: &Image<'a>, _: &Catalog<'a>) -> Result<Structure<'a>> {
    Ok(Structure::RIndex(RIndex(&())))
}
impl Listing for RIndex<'_> {
    fn find(&self, _: Word<'_>) -> Found {
        let _ = self.0;
        Found::default()
    }
    fn position(&self, _: Found, _: u64, _: usize) -> u64 {
        0
    }
}
