//! The sections that every kind of index starts with: what it is, and which records it holds.

use bytemuck::{Pod, Zeroable};

use super::{IndexKind, IndexOptions};
use crate::error::{ErrorKind, Result};
use crate::mem::{Image, ImagePlan, ImageWriter, Slot};
use crate::seq::Alphabet;
use crate::seq::records::{Names, NamesPlan, Records};

/// How many sections the catalog has. Those of the kind follow.
pub(super) const SECTIONS: usize = 1 + NamesPlan::SECTIONS;

/// What an index keeps of a record.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct IndexedRecord<'a> {
    /// The name, as it was given.
    pub name: &'a [u8],
    /// The length of the sequence, with the letters that match nothing.
    pub len: u64,
}

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct Description {
    kind: u32,
    alphabet: u32,
}

/// The places of the catalog's sections in an image to be built.
pub(super) struct CatalogPlan {
    description: Slot<Description>,
    names: NamesPlan,
}

impl CatalogPlan {
    pub(super) fn new(image: &mut ImagePlan, records: &dyn Records) -> Self {
        Self { description: image.array(1), names: NamesPlan::new(image, records) }
    }

    pub(super) fn write(
        &self,
        image: &mut ImageWriter<'_>,
        records: &dyn Records,
        options: &IndexOptions<'_>,
    ) {
        image.section(self.description)[0] =
            Description { kind: options.kind as u32, alphabet: options.alphabet as u32 };
        self.names.write(&mut image.sections(), records);
    }
}

#[derive(Debug)]
pub(super) struct Catalog<'a> {
    pub(super) kind: IndexKind,
    pub(super) alphabet: Alphabet,
    names: Names<'a>,
}

impl<'a> Catalog<'a> {
    pub(super) fn open(image: &Image<'a>) -> Result<Self> {
        let description: Description = image.value(0)?;
        Ok(Self {
            kind: IndexKind::from_number(description.kind).ok_or(ErrorKind::WrongKind)?,
            alphabet: Alphabet::from_number(description.alphabet).ok_or(ErrorKind::DamagedImage)?,
            names: Names::open(image, 1)?,
        })
    }

    pub(super) fn len(&self) -> u32 {
        self.names.len()
    }

    pub(super) fn get(&self, number: u32) -> Option<IndexedRecord<'_>> {
        self.names.get(number).map(|(name, len)| IndexedRecord { name, len })
    }
}
