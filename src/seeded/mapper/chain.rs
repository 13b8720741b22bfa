//! Chains anchors that follow each other in both the read and the reference.
//!
//! In the order of the reference, each anchor takes the best of the last few as its predecessor. A chain scores the
//! letters that it covers, less its gaps (Li, 2018).

use bytemuck::{Pod, Zeroable};

use super::MapOptions;
use super::places::Anchor;

/// The most that an alignment strays from an anchor's diagonal.
pub(super) const REACH: usize = 100;
/// How many predecessors are tried.
const LOOKED_BACK: usize = 24;

/// An anchor, and the best chain that ends with it.
#[derive(Clone, Copy, Debug, Default, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Link {
    pub(super) anchor: Anchor,
    score: i32,
    /// The number of the chain's longest anchor.
    longest: u32,
    has_gaps: u32,
    is_followed: u32,
}

impl From<Anchor> for Link {
    fn from(anchor: Anchor) -> Self {
        Self { anchor, ..Self::default() }
    }
}

pub(super) struct Chain {
    /// Its longest.
    pub(super) anchor: Anchor,
    pub(super) score: i32,
    pub(super) has_gaps: bool,
}

/// The chains that no anchor continues.
pub(super) fn chains<'a>(
    links: &'a mut [Link],
    options: &MapOptions,
) -> impl Iterator<Item = Chain> + use<'a> {
    links.sort_unstable_by_key(|link| (link.anchor.side, link.anchor.target, link.anchor.query));
    for number in 0..links.len() {
        let anchor = links[number].anchor;
        let (mut best, mut from) = (options.reward * anchor.len as i32, None);
        for (other, link) in links[..number].iter().enumerate().rev().take(LOOKED_BACK) {
            let (onward, along) = (
                anchor.target - link.anchor.target,
                i64::from(anchor.query) - i64::from(link.anchor.query),
            );
            if link.anchor.side != anchor.side || onward > i64::from(anchor.query) + REACH as i64 {
                break;
            }
            let shift = onward.abs_diff(along);
            if onward > 0 && along > 0 && shift <= REACH as u64 {
                let new = (onward.min(along) as i32 + anchor.len as i32 - link.anchor.len as i32)
                    .clamp(0, anchor.len as i32);
                let score = link.score + options.reward * new
                    - if shift == 0 { 0 } else { options.gap() + shift as i32 };
                if score > best || shift == 0 && score == best {
                    (best, from) = (score, Some((other, shift != 0)));
                }
            }
        }
        links[number] =
            Link { anchor, score: best, longest: number as u32, has_gaps: 0, is_followed: 0 };
        if let Some((other, is_gap)) = from {
            let Link { longest, has_gaps, .. } = links[other];
            // An anchor that is followed only across a gap may be a place of its own, in a tandem repeat.
            links[other].is_followed |= u32::from(!is_gap);
            links[number].has_gaps = has_gaps | u32::from(is_gap);
            if !is_gap && links[longest as usize].anchor.len > anchor.len {
                links[number].longest = longest;
            }
        }
    }
    let links = &*links;
    let ends = links.iter().filter(|link| link.is_followed == 0);
    ends.map(|link| Chain {
        anchor: links[link.longest as usize].anchor,
        score: link.score,
        has_gaps: link.has_gaps != 0,
    })
}
