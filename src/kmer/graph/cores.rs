//! A hash set of words in which one probe finds all of a k-mer's successors.
//!
//! A word is hashed by its *core*, which is all but its first and last bases, on the lesser strand. The four
//! k-mers that may follow a k-mer have one core, and so do the four that may precede it. So one cache line
//! answers what takes four in a table that hashes whole k-mers. Lines are probed linearly, and each records which
//! hashes have passed it, as in the [counting table](crate::kmer::TableStore::Open).

use super::word::{Word, core_of, lesser};
use crate::kmer::hash::{Hasher, below};
use crate::kmer::key::Key;
use crate::simd::prefetch;

/// The keys in a line.
pub(super) const SLOTS: usize = 7;
/// How many of them are used, on average.
const LOAD: u64 = 5;

/// Keys at the front, and a head in the last place. Its low three bits count the keys, and each word that found
/// the line full has set one of bits 32 to 63.
pub(super) type Line<K> = [K; SLOTS + 1];

pub(super) fn lines_for(words: u64) -> usize {
    super::format::len(words / LOAD + 1)
}

#[inline(always)]
fn head<K: Key>(line: &Line<K>) -> u64 {
    line[SLOTS].widen() as u64
}

/// The keys that a line holds.
#[inline(always)]
pub(super) fn keys<K: Key>(line: &Line<K>) -> &[K] {
    &line[..head(line) as usize % 8]
}

#[inline(always)]
fn passing(hash: u64) -> u64 {
    1 << (32 + hash % 32)
}

/// Which words have a given core: bit `4 * first + last` for each.
#[derive(Clone, Copy)]
pub(super) struct Ends(u32);

impl Ends {
    /// The last bases that go with this first one.
    #[inline(always)]
    pub(super) fn after(self, first: u32) -> u8 {
        (self.0 >> (4 * first)) as u8 & 15
    }

    /// The first bases that go with this last one.
    #[inline(always)]
    pub(super) fn before(self, last: u32) -> u8 {
        // The product gathers every fourth bit.
        (((self.0 >> last & 0x1111) * 0x1248) >> 12) as u8 & 15
    }

    /// As the other strand has them: a reflection of the 4 by 4 bits, within quarters and then of the quarters.
    #[inline(always)]
    fn twin(self) -> u32 {
        let swap = |bits: u32, low: u32, distance: u32| {
            let differ = (bits ^ bits >> distance) & low;
            bits ^ differ ^ differ << distance
        };
        swap(swap(self.0, 0x0505, 5), 0x0033, 10)
    }
}

/// A search for a core whose line has been asked for.
#[derive(Clone, Copy)]
pub(super) struct Probe<K> {
    core: K,
    hash: u64,
    /// All ones if the core is stored as it was given, and if its twin is. A palindrome is both.
    strands: [u16; 2],
}

/// The lines may be damaged, but there is at least one.
#[derive(Clone, Copy)]
pub(super) struct Cores<'a, K> {
    pub(super) word: Word<K>,
    pub(super) hasher: Hasher,
    pub(super) lines: &'a [Line<K>],
}

impl<K: Key> Cores<'_, K> {
    /// Starts a search for the words that share this one's core.
    #[inline(always)]
    pub(super) fn probe(&self, word: K) -> Probe<K> {
        let given = self.word.core(word);
        let (core, strands) = if self.word.is_canonical {
            let twin = self.word.core(self.word.twin(word));
            let core = lesser(given, twin);
            (core, [core == given, core == twin])
        } else {
            (given, [true, false])
        };
        let hash = self.hasher.hash(core);
        ask_for(self.lines, home(self.lines, hash));
        Probe { core, hash, strands: strands.map(|is_so| u16::from(is_so).wrapping_neg()) }
    }

    /// Some time after the probe, asks for the next line if it will be needed.
    #[inline(always)]
    pub(super) fn probe_further(&self, probe: &Probe<K>) {
        let number = home(self.lines, probe.hash);
        let has_passed = head(&self.lines[number]) & passing(probe.hash) != 0;
        ask_for(self.lines, number + usize::from(has_passed));
    }

    #[inline(always)]
    pub(super) fn ends(&self, probe: &Probe<K>) -> Ends {
        let (mut number, mut found) = (home(self.lines, probe.hash), 0);
        for _ in self.lines {
            let line = &self.lines[number];
            found |= ends_in(line, probe.core);
            if head(line) & passing(probe.hash) == 0 {
                break;
            }
            number = after(self.lines, number);
        }
        Ends(found & u32::from(probe.strands[0]) | Ends(found).twin() & u32::from(probe.strands[1]))
    }

    /// A word's line, and its slot there.
    #[inline(always)]
    pub(super) fn find(&self, word: K) -> Option<(usize, usize)> {
        let key = self.word.key(word);
        let hash = self.hasher.hash(core_of(key));
        let mut number = home(self.lines, hash);
        for _ in self.lines {
            let line = &self.lines[number];
            if let Some(slot) = keys(line).iter().position(|&other| other == key) {
                return Some((number, slot));
            }
            if head(line) & passing(hash) == 0 {
                break;
            }
            number = after(self.lines, number);
        }
        None
    }
}

#[inline(always)]
fn ends_in<K: Key>(line: &Line<K>, core: K) -> u32 {
    // No branch, and all eight places, so that this becomes a few vector instructions.
    let (used, mut found) = (head(line) % 8, 0);
    for (slot, key) in (0..).zip(line) {
        let ends = K::narrow(key.widen() ^ core.widen()).widen();
        found |= u64::from((ends < 16) & (slot < used)) << (ends as u64 % 64);
    }
    found as u32
}

/// Starts the insertion of a key, and gives its hash.
#[inline(always)]
pub(super) fn prepare<K: Key>(lines: &[Line<K>], hasher: Hasher, key: K) -> u64 {
    let hash = hasher.hash(core_of(key));
    ask_for(lines, home(lines, hash));
    hash
}

/// Some time after [`prepare`], asks for the next line if the first is full.
#[inline(always)]
pub(super) fn prepare_further<K: Key>(lines: &[Line<K>], hash: u64) {
    let number = home(lines, hash);
    ask_for(lines, number + usize::from(keys(&lines[number]).len() == SLOTS));
}

/// Adds a key to lines that are not all full, and gives the number of its slot among all.
#[inline(always)]
pub(super) fn insert<K: Key>(lines: &mut [Line<K>], key: K, hash: u64) -> usize {
    let mut number = home(lines, hash);
    loop {
        let line = &mut lines[number];
        let (old, used) = (head(line), keys(line).len());
        if used < SLOTS {
            (line[used], line[SLOTS]) = (key, K::narrow((old + 1).into()));
            return number * SLOTS + used;
        }
        line[SLOTS] = K::narrow((old | passing(hash)).into());
        number = after(lines, number);
    }
}

#[inline(always)]
fn home<K>(lines: &[Line<K>], hash: u64) -> usize {
    below(hash, lines.len() as u64) as usize
}

#[inline(always)]
fn after<K>(lines: &[Line<K>], number: usize) -> usize {
    if number + 1 < lines.len() { number + 1 } else { 0 }
}

#[inline(always)]
fn ask_for<K>(lines: &[Line<K>], number: usize) {
    let line = lines.as_ptr().wrapping_add(number);
    prefetch(line);
    if size_of::<Line<K>>() > 64 {
        prefetch(line.wrapping_byte_add(64));
    }
}
