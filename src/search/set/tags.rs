//! Large sets of plain DNA: three filters, each finer than the last, in a few bytes a tag.
//!
//! 1. Sampled [`grams`] rule out most of the text, unless the set is so large that it holds most grams.
//! 2. At each end that is left, the *key* (the last bases, as many as the shortest tag has, up to 32) is
//!    looked for in a Bloom filter that keeps a key's bits in one word.
//! 3. The key's bucket holds its tags sorted by their reversed letters, where a binary search finds
//!    those that end the text.
//!
//! Step 3 compares words and not letters, and tags are short, so even a text that passes both filters
//! everywhere costs only a logarithm of the set's size for each letter and each length of tag.

use core::cmp::Ordering;
use core::ops::RangeInclusive;

use bytemuck::{Pod, Zeroable};

use super::merge::Groups;
use super::packed::{self, BASES, Reversed, Suffix, Tag};
use super::{Given, Part};
use crate::error::{ErrorKind, Result};
use crate::mem::{Image, ImagePlan, Section, Sections, Slot};
use crate::search::MatcherOptions;
use crate::search::grams::{self, GRAM, Grams};
use crate::seq::{Alphabet, Strands, dna};
use crate::simd::{dispatch, prefetch};

/// Shorter tags would make the key too common, and longer ones a comparison too slow.
pub(super) const LENGTHS: RangeInclusive<usize> = 12..=256;
/// Marks an entry that spells the same as the one before it.
pub(super) const REPEATS: u32 = 1 << 31;

/// The ends that one sample or one block stands for must fit in a word of bits.
const STRIDES: RangeInclusive<usize> = 4..=64;
/// The table of grams stays in the second cache, at 8 bits a gram or more.
const MOST_GRAMS: usize = 1 << 21;

#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
struct Shape {
    shortest: u32,
    longest: u32,
    /// The grams that are sampled at the end of each entry; zero for none.
    stride: u32,
}

impl Shape {
    #[inline(always)]
    fn hash(&self, last_word: u64) -> u64 {
        let key = last_word >> (2 * BASES.saturating_sub(self.shortest as usize));
        (key ^ key >> 29).wrapping_mul(0x9e37_79b9_7f4a_7c15)
    }
}

/// One of `len` places, from the top of `hash`.
#[inline(always)]
fn place(hash: u64, len: usize) -> usize {
    (((hash >> 32) * u64::from(len as u32)) >> 32) as usize
}

/// A key's two bits in its word of the filter.
#[inline(always)]
fn filter_bits(hash: u64) -> u64 {
    1 << ((hash >> 26) & 63) | 1 << ((hash >> 20) & 63)
}

/// The tags' letters, by entry.
#[derive(Clone, Copy)]
struct Store<'a> {
    /// Each pattern's first base, and then the end. A pattern of another part has no bases.
    starts: &'a [u32],
    words: &'a [u64],
    strands: Strands,
}

impl<'a> Store<'a> {
    #[inline(always)]
    fn tag(&self, entry: u32) -> Tag<'a> {
        let (start, len) = match self.starts.get((entry & !REPEATS) as usize / 2..) {
            Some([start, end, ..]) => (*start as usize, end.saturating_sub(*start) as usize),
            _ => (0, 0),
        };
        let strand = self.strands.list().get(entry as usize & 1).copied().unwrap_or_default();
        Tag { words: self.words, start, len, strand }
    }
}

pub(super) struct TagsPlan {
    shape: (Slot<Shape>, Shape),
    starts: Slot<u32>,
    words: Slot<u64>,
    grams: Slot<u64>,
    filter: Slot<u64>,
    buckets: Slot<u32>,
    entries: Slot<u32>,
}

impl TagsPlan {
    pub(super) const SECTIONS: usize = 7;

    pub(super) fn new(given: &Given<'_>, image: &mut ImagePlan) -> Result<Self> {
        let (mut entries, mut bases, mut shortest, mut longest) = (0, 0_u64, *LENGTHS.end(), 0);
        for entry in given.entries(Part::Tags) {
            let len = entry.pattern.len();
            (entries, shortest, longest) = (entries + 1, shortest.min(len), longest.max(len));
            bases += if entry.number.is_multiple_of(2) { len as u64 } else { 0 };
        }
        let bases = u32::try_from(bases).map_err(|_| ErrorKind::TooLarge)? as usize;
        let stride = shortest
            .saturating_sub(GRAM - 1)
            .min(*STRIDES.end())
            .min(MOST_GRAMS.checked_div(entries).unwrap_or(0));
        let stride = if STRIDES.contains(&stride) { stride } else { 0 };
        let shape =
            Shape { shortest: shortest as u32, longest: longest as u32, stride: stride as u32 };
        Ok(Self {
            shape: (image.array(1), shape),
            starts: image.array(if entries == 0 { 0 } else { given.patterns.len() + 1 }),
            words: image.array(packed::words_for(bases)),
            grams: image.lines(grams::table_words(entries * stride).min(MOST_GRAMS / 8)),
            // 16 bits a key, and more while that is little.
            filter: image.lines((entries / 4).max(entries.min(4096)) + 1),
            buckets: image.array(entries / 2 + 2),
            entries: image.array(entries),
        })
    }

    /// One for each length.
    pub(super) fn groups(&self) -> usize {
        (self.shape.1.longest + 1).saturating_sub(self.shape.1.shortest) as usize
    }

    pub(super) fn write(&self, given: &Given<'_>, sections: &mut Sections<'_>) {
        let shape = self.shape.1;
        sections.take(self.shape.0)[0] = shape;
        let (starts, words) = (sections.take(self.starts), sections.take(self.words));
        for number in 0..starts.len().saturating_sub(1) {
            let letters = Some(given.patterns.get(number))
                .filter(|letters| given.part(letters) == Part::Tags)
                .unwrap_or_default();
            packed::store(letters, starts[number] as usize, words);
            starts[number + 1] = starts[number] + letters.len() as u32;
        }
        let store = Store { starts, words, strands: given.options.strands };

        let table = sections.take(self.grams);
        if shape.stride > 0 {
            let mut window = [0; *STRIDES.end() + GRAM - 1];
            let window = &mut window[..shape.stride as usize + GRAM - 1];
            for entry in given.entries(Part::Tags) {
                let letters = entry.letters().skip(entry.pattern.len() - window.len());
                window.iter_mut().zip(letters).for_each(|(slot, letter)| *slot = letter);
                grams::insert(Alphabet::Dna, window, table);
            }
        }

        // A counting sort into the buckets, which leaves each one's start in its place.
        let (filter, buckets, entries) =
            (sections.take(self.filter), sections.take(self.buckets), sections.take(self.entries));
        let sides = given.options.strands.list().len() as u32;
        let numbers = (0..2 * store.starts.len() as u32)
            .filter(|&number| number % 2 < sides && store.tag(number).len > 0);
        let hashes = numbers.map(|number| (number, shape.hash(store.tag(number).word(0))));
        let bucket_count = buckets.len() - 1;
        for (_, hash) in hashes.clone() {
            filter[place(hash, filter.len())] |= filter_bits(hash);
            buckets[place(hash, bucket_count)] += 1;
        }
        for bucket in 1..buckets.len() {
            buckets[bucket] += buckets[bucket - 1];
        }
        for (number, hash) in hashes {
            let bucket = &mut buckets[place(hash, bucket_count)];
            *bucket -= 1;
            entries[*bucket as usize] = number;
        }

        let order = |a: u32, b: u32| store.tag(a).compare(&store.tag(b)).1;
        for bounds in buckets.windows(2) {
            let bucket = &mut entries[bounds[0] as usize..bounds[1] as usize];
            bucket.sort_unstable_by(|&a, &b| order(a, b).then(a.cmp(&b)));
            for at in 1..bucket.len() {
                bucket[at] |= if order(bucket[at - 1], bucket[at]).is_eq() { REPEATS } else { 0 };
            }
        }
    }
}

/// A search's place in the tags' part.
#[derive(Debug, Default)]
pub(super) struct TagScan {
    /// The first end that no filter has seen.
    next: usize,
    /// Ends that passed the filters, as bits from `first`.
    first: usize,
    passed: u64,
    /// The text is known to hold only bases in this range.
    clean: core::ops::Range<usize>,
}

#[derive(Debug)]
pub(super) struct Tags<'a> {
    shape: Shape,
    strands: Strands,
    starts: Section<'a, u32>,
    words: Section<'a, u64>,
    grams: Option<Grams<'a>>,
    filter: Section<'a, u64>,
    buckets: Section<'a, u32>,
    entries: Section<'a, u32>,
}

impl<'a> Tags<'a> {
    pub(super) fn open(image: &Image<'a>, first: usize, options: &MatcherOptions) -> Result<Self> {
        let shape: Shape = image.value(first)?;
        let tags = Self {
            shape,
            strands: options.strands,
            starts: image.section(first + 1)?,
            words: image.section(first + 2)?,
            grams: Grams::open(
                Alphabet::Dna,
                image.section(first + 3)?,
                shape.stride,
                shape.shortest as usize,
            )?,
            filter: image.section(first + 4)?,
            buckets: image.section(first + 5)?,
            entries: image.section(first + 6)?,
        };
        let fits = LENGTHS.contains(&(shape.shortest as usize))
            && shape.longest as usize <= *LENGTHS.end();
        if fits
            && shape.stride as usize <= *STRIDES.end()
            && !tags.filter.is_empty()
            && tags.buckets.len() >= 2
        {
            Ok(tags)
        } else {
            Err(ErrorKind::DamagedImage.into())
        }
    }

    pub(super) fn is_empty(&self) -> bool {
        self.entries.is_empty()
    }

    pub(super) fn entries(&self) -> &[u32] {
        &self.entries
    }

    /// The next end that passes both filters.
    #[inline(always)]
    pub(super) fn next_end(&self, text: &[u8], scan: &mut TagScan) -> Option<usize> {
        if scan.passed == 0 && !self.is_empty() {
            // Only for the shifts and multiplications that later levels have.
            dispatch!(_ => self.run_filters(text, scan), self.run_filters(text, scan));
        }
        let passed = core::num::NonZero::new(scan.passed)?;
        scan.passed &= scan.passed - 1;
        Some(scan.first + passed.trailing_zeros() as usize)
    }

    /// Runs until some end has passed, or the text has ended.
    #[inline(always)]
    fn run_filters(&self, text: &[u8], scan: &mut TagScan) {
        let (filter, mut hashes) = (&*self.filter, [0; *STRIDES.end()]);
        let mut first = scan.next.max(self.shape.shortest as usize);
        while first <= text.len() {
            let mut count = *STRIDES.end();
            if let Some(grams) = &self.grams {
                // The gram that ends at `first` lies in the window of any tag that ends in the stride.
                let Some(gram) = grams.next_suspect(text, first - GRAM) else { break };
                (first, count) = (gram + GRAM, grams.stride);
            }
            // No branch depends on the filter, so its cache misses overlap.
            let (mut word, mut passed) = (packed::last_word(&text[..first - 1]), 0);
            for (at, (&letter, kept)) in
                text[first - 1..].iter().zip(&mut hashes).take(count).enumerate()
            {
                word = word >> 2 | packed::code(letter) << 62;
                let hash = self.shape.hash(word);
                *kept = hash;
                passed |=
                    u64::from(filter_bits(hash) & !filter[place(hash, filter.len())] == 0) << at;
            }
            if passed != 0 {
                self.fetch_buckets(&mut hashes, passed);
                (scan.first, scan.passed, scan.next) = (first, passed, first + count);
                return;
            }
            first += count;
        }
        scan.next = text.len() + 1;
    }

    /// A look-up is four cache misses in a row. This takes each step for all the ends that passed, so
    /// that the misses overlap.
    #[inline(always)]
    fn fetch_buckets(&self, hashes: &mut [u64], mut passed: u64) {
        let count = passed.count_ones() as usize;
        for next in 0..count {
            hashes[next] =
                place(hashes[passed.trailing_zeros() as usize], self.buckets.len() - 1) as u64;
            passed &= passed - 1;
        }
        let places = &mut hashes[..count];
        let mut follow = |links: &[u32], next: fn(u32) -> u32| {
            for place in places.iter_mut() {
                *place = links.get(*place as usize).map_or(0, |&link| next(link).into());
            }
        };
        follow(&self.buckets, |first| first);
        follow(&self.entries, |entry| (entry & !REPEATS) / 2);
        follow(&self.starts, |start| start / BASES as u32 + 1);
        for &word in &*places {
            prefetch(self.words.as_ptr().wrapping_add(word as usize));
        }
    }

    /// The tags that end `text`.
    #[inline(always)]
    pub(super) fn gather(&self, text: &[u8], scan: &mut TagScan, groups: &mut Groups<'_>) {
        let last_word = packed::last_word(text);
        let bucket = place(self.shape.hash(last_word), self.buckets.len() - 1);
        let first = self.buckets[bucket] as usize;
        let mut entries =
            self.entries.get(first..self.buckets[bucket + 1] as usize).unwrap_or_default();
        if entries.is_empty() {
            return;
        }

        let store = Store { starts: &self.starts, words: &self.words, strands: self.strands };
        let mut suffix =
            Suffix { text, last_word, len: scan.bases_before(text, self.shape.longest as usize) };

        // The last entry that does not sort after the suffix is the longest tag that ends it, if any does.
        // Either way, no tag that is left can be longer than what those two have in common.
        while suffix.len >= self.shape.shortest as usize {
            let (mut low, mut high, mut last) = (0, entries.len(), None);
            while low < high {
                let middle = (low + high) / 2;
                let tag = store.tag(entries[middle]);
                match tag.compare(&suffix) {
                    (_, Ordering::Greater) => high = middle,
                    (common, _) => (low, last) = (middle + 1, Some((common, tag.len))),
                }
            }
            let Some((common, len)) = last else { return };
            let run = if common == len {
                entries[..low].iter().rposition(|entry| entry & REPEATS == 0)
            } else {
                None
            };
            if let Some(start) = run {
                groups.push(Part::Tags, &self.entries, first + start..first + low, len);
            }
            entries = &entries[..run.unwrap_or(low - 1)];
            suffix.len = common.saturating_sub(usize::from(common == len));
        }
    }
}

impl TagScan {
    /// How many bases, up to `most`, end `text`. No letter is checked twice.
    #[inline(always)]
    fn bases_before(&mut self, text: &[u8], most: usize) -> usize {
        let from = text.len().saturating_sub(most);
        if self.clean.end < from {
            self.clean = from..from;
        }
        let unchecked = &text[self.clean.end..];
        if unchecked.iter().fold(0, |codes, &letter| codes | dna::code(letter)) >= dna::NOT_A_BASE {
            let last = unchecked.iter().rposition(|&letter| dna::code(letter) == dna::NOT_A_BASE);
            self.clean.start = self.clean.end + last.map_or(0, |last| last + 1);
        }
        self.clean.end = text.len();
        self.clean.len().min(most)
    }
}
