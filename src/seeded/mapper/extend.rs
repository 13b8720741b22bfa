//! Grows an anchor into an alignment: first without gaps, which is most often the answer, and then with them.

use core::ops::Range;

use super::chain::{Chain, REACH};
use super::places::{Anchor, Place};
use super::{MapOptions, Mapper};
use crate::align::{Aligner, Alignment, Cigar, Extension, Mode, Operation, Outcome, Task};
use crate::error::Result;
use crate::mem::Buffer;

/// A read on both strands. Its bases are in upper case and all else is `n`, so only bases equal the reference's.
pub(super) type Read<'a> = [&'a [u8]; 2];

pub(super) struct Extender<'a> {
    pub(super) mapper: &'a Mapper<'a>,
    /// Room for letters of the reference, and for an aligner.
    pub(super) window: &'a mut [u8],
    pub(super) workspace: Buffer<'a>,
}

/// The letters of a record that lie in `range`, in `window`, and where they start.
fn fetch<'w>(
    mapper: &Mapper<'_>,
    record: u32,
    range: Range<i64>,
    window: &'w mut [u8],
) -> (i64, &'w [u8]) {
    // No record is longer, unless the image is damaged.
    let len = mapper.index.record(record).map_or(0, |record| record.len.min(1 << 32) as i64);
    let start = range.start.clamp(0, len);
    let letters = &mut window[..(range.end.clamp(start, len) - start) as usize];
    mapper.fm.fetch(record, start as u64, letters);
    (start, letters)
}

/// The best score that some of the first letters of two equally long strings add, or of the last, and how many those
/// are. Stopping short costs a clipping, and so does the end if `is_cut`. It gives up six mismatches below the best.
#[inline(always)]
fn gapless<const LEFTWARDS: bool>(
    options: &MapOptions,
    read: &[u8],
    target: &[u8],
    is_cut: bool,
) -> (i32, usize) {
    let (len, mut lost, mut best) = (read.len(), 0, (-options.clip_penalty, 0));
    // The next eight letters, the nearest lowest.
    let word = |letters: &[u8], done: usize| {
        let rest = if LEFTWARDS { &letters[..len - done] } else { &letters[done..] };
        let append = |word: u64, &letter: &u8| word << 8 | u64::from(letter);
        match LEFTWARDS {
            true => rest
                .last_chunk()
                .map_or_else(|| rest.iter().fold(0, append), |&word| u64::from_be_bytes(word)),
            false => rest.first_chunk().map_or_else(
                || rest.iter().rev().fold(0, append),
                |&word| u64::from_le_bytes(word),
            ),
        }
    };
    for done in (0..len).step_by(8) {
        let (ours, theirs) = (word(read, done), word(target, done));
        let mut differing = ours ^ theirs;
        while differing != 0 {
            let shift = differing.trailing_zeros() & !7;
            let at = done + shift as usize / 8;
            best = best.max((options.reward * at as i32 - lost - options.clip_penalty, at));
            let is_n = (ours >> shift) as u8 == b'n' || (theirs >> shift) as u8 == b'N';
            lost += options.reward + if is_n { MapOptions::N_PENALTY } else { options.penalty };
            differing &= !(0xff << shift);
        }
        if options.reward * (done + 8) as i32 - lost < best.0 - 6 * options.error() {
            return best;
        }
    }
    best.max((
        options.reward * len as i32 - lost - if is_cut { options.clip_penalty } else { 0 },
        len,
    ))
}

impl Extender<'_> {
    /// The best alignment on the diagonal of a chain's anchor. None, if damage has put that outside its record.
    pub(super) fn without_gaps(
        &mut self,
        read: Read<'_>,
        &Chain { anchor, score: support, has_gaps }: &Chain,
    ) -> Option<Place> {
        let (options, read, diagonal) =
            (&self.mapper.options, read[anchor.strand()], anchor.diagonal());
        let (start, target) = fetch(
            self.mapper,
            anchor.record(),
            diagonal..diagonal + read.len() as i64,
            self.window,
        );
        let first = usize::try_from(start - diagonal)
            .ok()
            .filter(|&first| first <= anchor.query as usize)?;
        let last = Some(first + target.len())
            .filter(|&last| last >= (anchor.query + anchor.len) as usize)?;
        let clipping = |is_clipped: bool| if is_clipped { options.clip_penalty } else { 0 };

        let (start, end) = (anchor.query as usize, (anchor.query + anchor.len) as usize);
        let left =
            gapless::<true>(options, &read[first..start], &target[..start - first], first > 0);
        let right =
            gapless::<false>(options, &read[end..last], &target[end - first..], last < read.len());
        let (score, query) = (
            left.0 + options.reward * anchor.len as i32 + right.0,
            [start - left.1, end + right.1],
        );
        // A gap may bring in what is clipped. Otherwise it gains little, unless the chain has one.
        let regained = |clipped: usize| {
            (options.reward * clipped as i32 + clipping(clipped > 0) - options.gap()).max(0)
        };
        let gain = (regained(query[0]) + regained(read.len() - query[1]))
            .max(options.error() * (1 + 4 * i32::from(has_gaps)));
        let hope =
            (score + gain).min(options.reward * read.len() as i32 - options.gap()).max(score);
        Some(Place {
            anchor,
            target: query.map(|end| diagonal + end as i64),
            query: query.map(|end| end as u32),
            score,
            hope,
            support,
            left: left.0,
            has_gaps: 0,
        })
    }

    /// The best alignment through the anchor of a place without gaps, within [`REACH`] of its diagonal. It is only
    /// sought if it scores `least`.
    pub(super) fn with_gaps(&mut self, read: Read<'_>, place: &Place, least: i32) -> Result<Place> {
        let (options, anchor, read) =
            (&self.mapper.options, place.anchor, read[place.anchor.strand()]);
        let queries =
            [&read[..anchor.query as usize], &read[(anchor.query + anchor.len) as usize..]];
        let (edges, seed) = (
            [anchor.target, anchor.target + i64::from(anchor.len)],
            options.reward * anchor.len as i32,
        );
        let mut scores = [place.left, place.score - seed - place.left];
        let most = queries.map(|query| options.reward * query.len() as i32 - options.gap());
        let mut grown = *place;
        for (side, query) in queries.into_iter().enumerate() {
            let other = if side == 0 { scores[1].max(most[1]) } else { scores[0] };
            let wanted = (scores[side] + 1).max(least - seed - other);
            // A longer gap could not reach that.
            let Ok(reach) = usize::try_from(most[side] - wanted).map(|spare| REACH.min(spare + 1))
            else {
                continue;
            };
            let (len, extension) = (
                (query.len() + reach) as i64,
                [Extension::leftwards(), Extension::rightwards()][side],
            );
            let range = if side == 0 { edges[0] - len..edges[0] } else { edges[1]..edges[1] + len };
            let (_, target) = fetch(self.mapper, anchor.record(), range, self.window);
            let extension = extension
                .end_bonus(options.clip_penalty as u32)
                .x_drop(12 * options.error() as u32);
            let aligner =
                Aligner::new(options.scoring()).mode(Mode::Extend(extension)).task(Task::Ends);
            let found = aligner.band(reach).min_score(wanted.into()).align_in(
                query,
                target,
                self.workspace.reborrow(),
            )?;
            let score = found.score as i32
                - if found.query.len() < query.len() { options.clip_penalty } else { 0 };
            if score >= wanted {
                let (letters, bases) = (found.query.len() as u32, found.target.len() as i64);
                (grown.query[side], grown.target[side]) = match side {
                    0 => (anchor.query - letters, edges[0] - bases),
                    _ => (anchor.query + anchor.len + letters, edges[1] + bases),
                };
                (scores[side], grown.has_gaps) = (score, 1);
            }
        }
        let score = scores[0] + seed + scores[1];
        // One that has fallen short stays as it was, and can be tried again.
        Ok(if score < least {
            Place { hope: place.hope.min(least - 1), ..*place }
        } else {
            Place { score, hope: score, ..grown }
        })
    }

    /// The best place of a read in a stretch of the reference, on the strand that `side` names, without a seed.
    pub(super) fn within(
        &mut self,
        read: Read<'_>,
        side: u64,
        range: Range<i64>,
    ) -> Result<Option<Place>> {
        let (options, mut anchor) = (&self.mapper.options, Anchor { side, ..Anchor::default() });
        let (start, target) = fetch(self.mapper, anchor.record(), range, self.window);
        let aligner = Aligner::new(options.scoring())
            .mode(Mode::Local)
            .min_score(options.least_for(read[0].len()).into());
        let found = aligner.align_in(read[anchor.strand()], target, self.workspace.reborrow())?;
        let (mut query, mut target) = (found.query.start, found.target.start);
        for (operation, len) in found.cigar.runs() {
            if operation == Operation::Equal && len > anchor.len as usize {
                anchor = Anchor {
                    side,
                    target: start + target as i64,
                    query: query as u32,
                    len: len as u32,
                };
            }
            query += if operation.uses_query() { len } else { 0 };
            target += if operation.uses_target() { len } else { 0 };
        }
        let chain = Chain { anchor, score: found.score as i32, has_gaps: true };
        let place = self.without_gaps(read, &chain).filter(|_| anchor.len > 0);
        place.map(|place| self.with_gaps(read, &place, place.score)).transpose()
    }

    /// A place's path, with its gaps on the left. Its ranges are in the whole read and the whole record.
    pub(super) fn path<'c>(
        &mut self,
        read: Read<'_>,
        place: &Place,
        store: impl FnOnce(&[u32]) -> &'c [u32],
    ) -> Result<Alignment<&'c [u32]>> {
        let (options, query) =
            (&self.mapper.options, place.query[0] as usize..place.query[1] as usize);
        let letters = &read[place.anchor.strand()][query.clone()];
        let (start, target) = fetch(
            self.mapper,
            place.anchor.record(),
            place.target[0]..place.target[1],
            self.window,
        );
        let (score, matches, columns, words) = if place.has_gaps == 0 {
            let clipped = i32::from(query.start > 0) + i32::from(query.end < read[0].len());
            let matches =
                letters.iter().zip(target).filter(|(ours, theirs)| ours == theirs).count();
            (
                (place.score + clipped * options.clip_penalty).into(),
                matches,
                letters.len(),
                store(&[Operation::Pair.pack(letters.len())]),
            )
        } else {
            let path = Aligner::new(options.scoring()).merge_pairs(true).align_in(
                letters,
                target,
                self.workspace.reborrow(),
            )?;
            (path.score, path.matches, path.columns, store(path.cigar.words()))
        };
        let target = start as usize..start as usize + target.len();
        Ok(Alignment {
            score,
            outcome: Outcome::Optimal,
            query,
            target,
            matches,
            columns,
            cigar: Cigar(words),
        })
    }
}
