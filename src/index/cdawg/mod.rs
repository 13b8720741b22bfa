//! Not built yet: every call is refused.

use core::marker::PhantomData;

use super::catalog::{Catalog, Input};
use super::listing::{Found, Listing, Word};
use super::structure::Structure;
use crate::error::{ErrorKind, Result};
use crate::mem::{Buffer, Image, Size};

#[derive(Debug)]
pub(super) struct Cdawg<'a>(PhantomData<&'a ()>);

pub(super) fn size(_: &Input<'_>) -> Result<Size> {
    Err(ErrorKind::Unsupported.into())
}

pub(super) fn build<'a>(_: &Input<'_>, _: Buffer<'a>) -> Result<Image<'a>> {
    Err(ErrorKind::Unsupported.into())
}

pub(super) fn open<'a>(_: &Image<'a>, _: &Catalog<'a>) -> Result<Structure<'a>> {
    Err(ErrorKind::Unsupported.into())
}

impl Listing for Cdawg<'_> {
    fn find(&self, _: Word<'_>) -> Found {
        Found::default()
    }

    fn position(&self, _: Found, _: u64, _: usize) -> u64 {
        0
    }
}
