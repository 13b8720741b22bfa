//! Finds the places of a group of reads, whose seeds are sought together.
//!
//! A place that no seed leads to has an error in each of the read's pieces, which bounds its score. Where that
//! bound leaves the answer open, the read is cut again into shorter pieces with more hits.

use core::cmp::Reverse;
use core::ops::Range;

use super::chain::{Link, chains};
use super::extend::{Extender, Read};
use super::places::{Anchor, NONE, Place, Places};
use crate::error::Result;
use crate::index::{Seed, SeedRule, Tiling};

/// The reads in a group.
pub(super) const GROUP: usize = 32;
/// The most hits of one read that are looked at together.
pub(super) const ANCHORS: usize = 4096;
/// The most hits of a seed, in each pass.
const MAX_COUNTS: [u32; 3] = [16, 160, 1600];
/// How far apart the seeds of the last resort are.
const STRIDE: usize = 4;
/// The most places that a pass tries gaps in.
const GAPPED: usize = 16;

/// The most seeds of a read, on both strands.
pub(super) fn most_seeds(longest: usize) -> usize {
    2 * (longest / STRIDE + 1)
}

#[derive(Clone, Copy, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C)]
pub(super) struct StrandedSeed {
    seed: Seed,
    strand: u32,
    /// How many of its hits are located.
    taken: u32,
}

pub(super) struct Finder<'a> {
    pub(super) extender: Extender<'a>,
    /// For each read of a group, its seeds, each with its strand.
    pub(super) seeds: &'a mut [StrandedSeed],
    pub(super) links: &'a mut [Link],
    pub(super) trials: &'a mut [Place],
}

impl Finder<'_> {
    pub(super) fn find(&mut self, reads: &[Read<'_>], places: &mut [Places]) -> Result<()> {
        let options = self.extender.mapper.options;
        let is_open = |places: &Places| {
            places.unseen > (places.score(0) - 2 * options.error()).max(places.score(1))
        };
        for max_count in MAX_COUNTS {
            let rule = SeedRule { min_len: options.seed_len, max_count, stride: None };
            self.pass(reads, places, rule, &|_, places| {
                max_count == MAX_COUNTS[0] || is_open(places)
            })?;
        }
        // With this many errors, every tile of the true place may have one.
        let is_poor = |len: usize, places: &Places| {
            len >= options.seed_len
                && places.score(0)
                    <= options.reward * len as i32
                        - options.error() * (len / options.seed_len) as i32
        };
        let rule = SeedRule {
            min_len: options.seed_len - 2,
            max_count: MAX_COUNTS[0],
            stride: Some(STRIDE),
        };
        self.pass(reads, places, rule, &is_poor)
    }

    fn pass(
        &mut self,
        reads: &[Read<'_>],
        places: &mut [Places],
        rule: SeedRule,
        wanted: &dyn Fn(usize, &Places) -> bool,
    ) -> Result<()> {
        let chosen: heapless::Vec<_, GROUP> =
            (0..reads.len()).filter(|&read| wanted(reads[read][0].len(), &places[read])).collect();
        let queries: heapless::Vec<_, { 2 * GROUP }> =
            chosen.iter().flat_map(|&read| reads[read]).collect();
        let (mut tilings, mut lens, room) =
            ([Tiling::default(); 2 * GROUP], [0; GROUP], self.seeds.len() / GROUP);
        let options = self.extender.mapper.options;
        self.extender.mapper.fm.seeds(&queries, rule, &mut tilings, &mut |query, seed| {
            self.seeds[query / 2 * room + lens[query / 2]] =
                StrandedSeed { seed, strand: query as u32 % 2, taken: 0 };
            lens[query / 2] += 1;
        });
        for (number, &read) in chosen.iter().enumerate() {
            let (places, perfect) =
                (&mut places[read], options.reward * reads[read][0].len() as i32);
            let tilings = &mut tilings[2 * number..][..2];
            // So many pieces leave any unseen place two errors behind the best.
            let needed = ((perfect - places.score(0)) as u32).div_ceil(options.error() as u32) + 2;
            // For a read with many errors no cutting gives that many. But a good place seldom has an error in every one
            // of two thirds of the tiles, so those are taken to be enough.
            let enough = (2 * (reads[read][0].len() / options.seed_len) as u32).div_ceil(3).max(3);
            let needed =
                if rule.max_count == MAX_COUNTS[0] { u32::MAX } else { needed.min(enough) };
            let seeds = number * room..number * room + lens[number];
            let anchors = self.locate(seeds, rule.max_count, tilings, needed);
            self.try_anchors(reads[read], anchors, places)?;
            if rule.stride.is_none() {
                let repetitive = tilings.iter().filter(|tiling| tiling.is_repetitive);
                let unseen = repetitive
                    .map(|tiling| {
                        let bound = perfect - options.error() * tiling.pieces as i32;
                        if tiling.pieces < enough {
                            bound
                        } else {
                            bound.min(places.score(0) - 2 * options.error())
                        }
                    })
                    .max()
                    .unwrap_or(NONE);
                places.unseen = if rule.max_count == MAX_COUNTS[0] {
                    unseen
                } else {
                    unseen.min(places.unseen)
                };
            }
        }
        Ok(())
    }

    /// Turns seeds into anchors, and says how many. The most frequent seeds are left out, and taken off their
    /// strand's tiling, while that has more pieces than are `needed` or there is no room.
    fn locate(
        &mut self,
        seeds: Range<usize>,
        max_count: u32,
        tilings: &mut [Tiling],
        needed: u32,
    ) -> usize {
        let seeds = &mut self.seeds[seeds];
        seeds.sort_unstable_by_key(|seed| (Reverse(seed.seed.count), seed.seed.start, seed.strand));
        let mut all: u64 = seeds.iter().map(|seed| u64::from(seed.seed.count.min(max_count))).sum();
        for StrandedSeed { seed, strand, taken } in seeds.iter_mut() {
            let (tiling, is_rare) = (&mut tilings[*strand as usize], seed.count <= max_count);
            // Of a seed that stayed frequent, an even sample.
            *taken = seed.count.min(max_count);
            if all > ANCHORS as u64 || tiling.pieces - u32::from(is_rare) >= needed {
                (tiling.pieces, tiling.is_repetitive) = (tiling.pieces - u32::from(is_rare), true);
                all -= u64::from(core::mem::take(taken));
            }
        }
        let rows = seeds.iter().zip(0..).flat_map(|(&StrandedSeed { seed, taken, .. }, number)| {
            let step = seed.count / taken.max(1);
            (0..taken).map(move |at| (seed.first_row.wrapping_add(at * step), number))
        });
        let mut links = self.links.iter_mut();
        self.extender.mapper.fm.locate_rows(rows, |number, record, position| {
            let StrandedSeed { seed, strand, .. } = seeds[number as usize];
            let (side, target) =
                (2 * u64::from(record) + u64::from(strand), i64::from(position as u32));
            if let Some(link) = links.next() {
                *link = Anchor { side, target, query: seed.start, len: seed.len }.into();
            }
        });
        all as usize
    }

    fn try_anchors(&mut self, read: Read<'_>, anchors: usize, places: &mut Places) -> Result<()> {
        let options = self.extender.mapper.options;
        // A place further behind than this matters neither to the quality nor to a mate.
        let (margin, mut hopeful) = (4 * options.error(), 0);
        for chain in chains(&mut self.links[..anchors], &options) {
            let Some(place) = self.extender.without_gaps(read, &chain) else { continue };
            let is_known = |other: &Place| {
                other.hope == other.score && other.score >= place.score && other.is_like(&place)
            };
            if place.hope > place.score
                && place.hope >= places.score(0) - margin
                && !places.all().iter().any(is_known)
            {
                (self.trials[hopeful], hopeful) = (place, hopeful + 1);
            }
            if place.score >= places.score(0) - 2 * margin {
                places.offer(place);
            }
        }
        let trials = &mut self.trials[..hopeful];
        trials.sort_unstable_by_key(|place| {
            (
                Reverse(place.score + place.support),
                place.anchor.side,
                place.anchor.target,
                place.anchor.query,
            )
        });
        let mut tried = 0;
        for trial in &*trials {
            let is_known = |other: &Place| {
                other.has_gaps == 1 && other.score > trial.score && other.is_like(trial)
            };
            // A place below the second best changes no quality.
            let least =
                (places.score(0) - 2 * options.error() + 1).max(places.score(1)).max(trial.score);
            // One that could rival the best has a longer stretch without a gap, whose own chain is tried.
            let is_likely = 3 * trial.score.max(trial.support) >= places.score(0);
            if tried < GAPPED
                && is_likely
                && trial.hope >= least
                && !places.all().iter().any(is_known)
            {
                places.offer(self.extender.with_gaps(read, trial, least)?);
                tried += 1;
            }
        }
        Ok(())
    }

    /// Tries gaps in a place that has been chosen, unless that has been done.
    pub(super) fn settle(&mut self, read: Read<'_>, place: &Place) -> Result<Place> {
        if place.hope > place.score {
            self.extender.with_gaps(read, place, place.score)
        } else {
            Ok(*place)
        }
    }
}
