//! The sections that every kind of index starts with: what it is, and which records it holds.

use bytemuck::{Pod, Zeroable};

use super::{IndexKind, IndexOptions};
use crate::error::{ErrorKind, Result};
use crate::mem::{Image, ImagePlan, ImageWriter, Section, Slot};
use crate::seq::{Alphabet, Record};

/// How many sections the catalog has. Those of the kind follow.
pub(super) const SECTIONS: usize = 3;

/// The records to index, however the caller's language lays them out.
pub(crate) trait Records {
    fn len(&self) -> usize;
    fn get(&self, number: usize) -> Record<'_>;
}

impl Records for &[Record<'_>] {
    fn len(&self) -> usize {
        <[_]>::len(self)
    }

    fn get(&self, number: usize) -> Record<'_> {
        self[number]
    }
}

pub(super) fn each(records: &dyn Records) -> impl Iterator<Item = Record<'_>> {
    (0..records.len()).map(|number| records.get(number))
}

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

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct Entry {
    /// Where the name ends, and the next one starts.
    name_end: u64,
    len: u64,
}

/// The places of the catalog's sections in an image to be built.
pub(super) struct CatalogPlan {
    description: Slot<Description>,
    entries: Slot<Entry>,
    names: Slot<u8>,
}

impl CatalogPlan {
    pub(super) fn new(image: &mut ImagePlan, records: &dyn Records) -> Self {
        let names = each(records).map(|record| record.name.len()).fold(0, usize::saturating_add);
        Self {
            description: image.array(1),
            entries: image.array(records.len()),
            names: image.array(names),
        }
    }

    pub(super) fn write(
        &self,
        image: &mut ImageWriter<'_>,
        records: &dyn Records,
        options: &IndexOptions<'_>,
    ) {
        image.section(self.description)[0] =
            Description { kind: options.kind as u32, alphabet: options.alphabet as u32 };
        let mut sections = image.sections();
        let (entries, names) = (sections.take(self.entries), sections.take(self.names));
        let mut end = 0;
        for (entry, record) in entries.iter_mut().zip(each(records)) {
            names[end..][..record.name.len()].copy_from_slice(record.name);
            end += record.name.len();
            *entry = Entry { name_end: end as u64, len: record.sequence.len() as u64 };
        }
    }
}

#[derive(Debug)]
pub(super) struct Catalog<'a> {
    pub(super) kind: IndexKind,
    pub(super) alphabet: Alphabet,
    entries: Section<'a, Entry>,
    names: Section<'a, u8>,
}

impl<'a> Catalog<'a> {
    pub(super) fn open(image: &Image<'a>) -> Result<Self> {
        let description: Description = image.value(0)?;
        Ok(Self {
            kind: IndexKind::from_number(description.kind).ok_or(ErrorKind::WrongKind)?,
            alphabet: Alphabet::from_number(description.alphabet).ok_or(ErrorKind::DamagedImage)?,
            entries: image.section(1)?,
            names: image.section(2)?,
        })
    }

    pub(super) fn len(&self) -> u32 {
        self.entries.len() as u32
    }

    /// Record `number`. Its name is empty if the image is damaged there.
    pub(super) fn get(&self, number: u32) -> Option<IndexedRecord<'_>> {
        let entry = self.entries.get(number as usize)?;
        let start = number.checked_sub(1).map_or(0, |last| self.entries[last as usize].name_end);
        let name = self.names.get(start as usize..entry.name_end as usize).unwrap_or_default();
        Some(IndexedRecord { name, len: entry.len })
    }
}
