//! Lays out a workspace, and takes a batch through it, a group of reads at a time.

use core::mem::{self, MaybeUninit};

use bytemuck::Zeroable;

use super::chain::{Link, REACH};
use super::extend::{Extender, Read};
use super::finder::{ANCHORS, Finder, GROUP, StrandedSeed, most_seeds};
use super::pairs::{Choice, Pairing, fragment};
use super::places::{Place, Places};
use super::{InsertSize, Mapper, Mapping};
use crate::align::{Aligner, Extension, Mode};
use crate::error::{ErrorKind, Result};
use crate::mem::{Buffer, Growing, Layout, Slot};
use crate::seq::{Sequences, Strand, dna};

/// The reads, or the pairs, of a call.
#[derive(Clone, Copy)]
pub(crate) struct Batch<'a> {
    pub(crate) reads: &'a dyn Sequences,
    pub(crate) mates: Option<&'a dyn Sequences>,
}

impl Batch<'_> {
    /// With the mates.
    fn len(self) -> usize {
        self.reads.len() << u32::from(self.mates.is_some())
    }

    /// Each mate follows its read.
    fn get(&self, number: usize) -> &[u8] {
        self.mates.map_or_else(
            || self.reads.get(number),
            |mates| [self.reads, mates][number % 2].get(number / 2),
        )
    }

    #[cfg(feature = "alloc")]
    pub(super) fn size(self, mapper: &Mapper<'_>) -> Result<crate::mem::Size> {
        Ok(crate::mem::Size::exactly(self.plan(mapper, self.len())?.size))
    }

    /// With room for so many `cigars`.
    fn plan(self, mapper: &Mapper<'_>, cigars: usize) -> Result<Plan> {
        if self.mates.is_some_and(|mates| mates.len() != self.reads.len()) {
            return Err(ErrorKind::OutOfRange.into());
        }
        let lens = (0..self.len()).map(|number| self.get(number).len());
        if let Some(number) = lens.clone().position(|len| len > Mapper::MAX_READ_LEN) {
            return Err(ErrorKind::LongRead.at(number as u64));
        }
        Plan::new(mapper, cigars, lens.max().unwrap_or(0))
    }
}

pub(super) struct Plan {
    letters: Slot<u8>,
    places: Slot<Places>,
    seeds: Slot<StrandedSeed>,
    links: Slot<Link>,
    trials: Slot<Place>,
    window: Slot<u8>,
    aligner: Slot<u8>,
    /// The CIGARs, or how many pairs have each length.
    results: Slot<u32>,
    longest: usize,
    pub(super) size: usize,
}

impl Plan {
    /// The aligners get the same room whatever the caller gives, so that ties fall the same way.
    pub(super) fn new(mapper: &Mapper<'_>, reads: usize, longest: usize) -> Result<Self> {
        if longest > Mapper::MAX_READ_LEN {
            return Err(ErrorKind::LongRead.into());
        }
        let longest = longest.max(1).next_multiple_of(512);
        let (mut layout, window) =
            (Layout::default(), (longest + 4 * REACH).max(InsertSize::MAX_LEN as usize));
        let mut aligner = 0;
        for mode in [Mode::Global, Mode::Local, Mode::Extend(Extension::leftwards())] {
            aligner = aligner.max(
                Aligner::new(mapper.options.scoring()).mode(mode).size(longest, window)?.preferred,
            );
        }
        Ok(Self {
            letters: layout.array(2 * GROUP * longest),
            places: layout.array(GROUP),
            seeds: layout.array(GROUP * most_seeds(longest)),
            links: layout.array(ANCHORS),
            trials: layout.array(ANCHORS),
            window: layout.array(window),
            aligner: layout.lines(aligner),
            results: layout
                .array(reads.saturating_mul(2 * longest + 1).max(InsertSize::MAX_LEN as usize)),
            longest,
            size: layout.size()?,
        })
    }
}

type Results<'w> = &'w mut [MaybeUninit<u32>];

/// Finds the places of each group's reads, and visits those with the number of the first.
fn each_group<'w, T>(
    mapper: &Mapper<'_>,
    batch: Batch<'_>,
    plan: Plan,
    workspace: Buffer<'w>,
    start: impl FnOnce(Results<'w>) -> T,
    mut visit: impl FnMut(&mut T, &mut Finder<'_>, usize, &[Read<'_>], &mut [Places]) -> Result<()>,
) -> Result<T> {
    let mut carver = workspace.carve(plan.size)?;
    let (letters, places) =
        (carver.filled(plan.letters, 0), carver.filled(plan.places, Places::zeroed()));
    let (seeds, links) =
        (carver.filled(plan.seeds, Zeroable::zeroed()), carver.filled(plan.links, Link::default()));
    let (trials, window) =
        (carver.filled(plan.trials, Place::default()), carver.filled(plan.window, 0));
    let extender = Extender { mapper, window, workspace: carver.uninit(plan.aligner).into() };
    let (mut finder, mut state) =
        (Finder { extender, seeds, links, trials }, start(carver.uninit(plan.results)));
    for first in (0..batch.len()).step_by(GROUP) {
        let mut reads = heapless::Vec::<Read<'_>, GROUP>::new();
        for ((number, room), places) in
            (first..batch.len()).zip(letters.chunks_mut(2 * plan.longest)).zip(&mut *places)
        {
            let given = batch.get(number);
            let (forward, reverse) = room[..2 * given.len()].split_at_mut(given.len());
            for ((forward, reverse), &letter) in
                forward.iter_mut().zip(reverse.iter_mut().rev()).zip(given)
            {
                let code = usize::from(dna::code(letter)) % 8;
                (*forward, *reverse) = (b"ACGTnnnn"[code], b"TGCAnnnn"[code]);
            }
            places.reset(xxhash_rust::xxh64::xxh64(forward, 0));
            let _ = reads.push([forward, reverse]);
        }
        finder.find(&reads, &mut places[..reads.len()])?;
        visit(&mut state, &mut finder, first, &reads, &mut places[..reads.len()])?;
    }
    Ok(state)
}

/// Tells `found` each read's mapping, in order.
pub(super) fn map<'w>(
    mapper: &Mapper<'_>,
    batch: Batch<'_>,
    insert: InsertSize,
    workspace: Buffer<'w>,
    found: &mut dyn FnMut(usize, Option<Mapping<&'w [u32]>>),
) -> Result<()> {
    insert.check()?;
    let (options, together) = (&mapper.options, 1 + usize::from(batch.mates.is_some()));
    let pairing = Pairing { options, insert };
    each_group(
        mapper,
        batch,
        batch.plan(mapper, batch.len())?,
        workspace,
        |cigars| cigars,
        |cigars, finder, first, reads, places| {
            for (start, (reads, places)) in (first..)
                .step_by(together)
                .zip(reads.chunks(together).zip(places.chunks_mut(together)))
            {
                let least = |mate: usize| options.least_for(reads[mate][0].len()).max(1);
                let (choices, is_proper): ([Choice; 2], _) = if together == 2 {
                    pairing.rescue(&mut finder.extender, reads, places)?;
                    pairing.choose(places, [least(0), least(1)])
                } else {
                    (
                        [
                            (places[0].score(0) >= least(0))
                                .then(|| (0, places[0].quality(options))),
                            None,
                        ],
                        false,
                    )
                };
                for (mate, choice) in choices.into_iter().enumerate().take(together) {
                    let Some((rank, quality)) = choice else {
                        found(start + mate, None);
                        continue;
                    };
                    let place = finder.settle(reads[mate], &places[mate].all()[rank])?;
                    let alignment = finder.extender.path(reads[mate], &place, |words| {
                        let (room, rest) = mem::take(cigars).split_at_mut(words.len());
                        let mut room = Growing::new(room);
                        *cigars = rest;
                        room.grow::<1>(words.len(), 0).unwrap_or_default().copy_from_slice(words);
                        room.into_slice()
                    })?;
                    let (record, strand) =
                        (place.anchor.record(), Strand::from_bit(place.anchor.side));
                    found(
                        start + mate,
                        Some(Mapping { record, strand, quality, is_proper, alignment }),
                    );
                }
            }
            Ok(())
        },
    )
    .map(drop)
}

/// Maps each read by itself, and measures the pairs of which both are sure.
pub(super) fn estimate(
    mapper: &Mapper<'_>,
    batch: Batch<'_>,
    workspace: Buffer<'_>,
) -> Result<Option<InsertSize>> {
    let start = |room| {
        let mut lengths = Growing::new(room);
        lengths.grow::<1>(InsertSize::MAX_LEN as usize, 0u32);
        lengths.into_slice()
    };
    let lengths = each_group(
        mapper,
        batch,
        batch.plan(mapper, 0)?,
        workspace,
        start,
        |lengths, _, _, _, places| {
            let is_sure =
                |places: &Places| !places.all().is_empty() && places.quality(&mapper.options) >= 20;
            for pair in places.chunks_exact(2).filter(|pair| pair.iter().all(is_sure)) {
                let len = fragment(&pair[0].all()[0], &pair[1].all()[0])
                    .and_then(|len| usize::try_from(len).ok());
                if let Some(count) = len.and_then(|len| lengths.get_mut(len)) {
                    *count = count.saturating_add(1);
                }
            }
            Ok(())
        },
    )?;
    Ok(InsertSize::of(lengths))
}
