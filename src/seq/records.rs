//! The caller's records, and the two sections in which an image keeps their names and lengths.

use bytemuck::{Pod, Zeroable};

use super::Record;
use crate::error::Result;
use crate::mem::{Image, ImagePlan, Section, Sections, Slot};

/// What an index keeps of a record.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct IndexedRecord<'a> {
    /// The name, as it was given.
    pub name: &'a [u8],
    /// The length of the sequence, with the letters that match nothing.
    pub len: u64,
}

/// Records, however the caller's language lays them out.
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

pub(crate) fn each(records: &dyn Records) -> impl Iterator<Item = Record<'_>> {
    (0..records.len()).map(|number| records.get(number))
}

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct Entry {
    /// Where the name ends, and the next one starts.
    name_end: u64,
    len: u64,
}

pub(crate) struct NamesPlan {
    entries: Slot<Entry>,
    names: Slot<u8>,
}

impl NamesPlan {
    pub(crate) const SECTIONS: usize = 2;

    pub(crate) fn new(image: &mut ImagePlan, records: &dyn Records) -> Self {
        let names = each(records).map(|record| record.name.len()).fold(0, usize::saturating_add);
        Self { entries: image.array(records.len()), names: image.array(names) }
    }

    pub(crate) fn write(&self, sections: &mut Sections<'_>, records: &dyn Records) {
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
pub(crate) struct Names<'a> {
    entries: Section<'a, Entry>,
    names: Section<'a, u8>,
}

impl<'a> Names<'a> {
    /// Opens the two sections from number `first`.
    pub(crate) fn open(image: &Image<'a>, first: usize) -> Result<Self> {
        Ok(Self { entries: image.section(first)?, names: image.section(first + 1)? })
    }

    pub(crate) fn len(&self) -> u32 {
        self.entries.len() as u32
    }

    /// The name and length of record `number`. The name is empty if the image is damaged there.
    pub(crate) fn get(&self, number: u32) -> Option<(&[u8], u64)> {
        let entry = self.entries.get(number as usize)?;
        let start = number.checked_sub(1).map_or(0, |last| self.entries[last as usize].name_end);
        Some((
            self.names.get(start as usize..entry.name_end as usize).unwrap_or_default(),
            entry.len,
        ))
    }
}
