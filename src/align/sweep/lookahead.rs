//! A greedy path on from a cell. The optimum is at least its score, and the sooner a sweep knows a good
//! score, the sooner it can drop the cells that cannot equal it.

use super::{Ends, Pairs, Search, Sweep};
use crate::align::aligner::End;

/// A path is given up when it is this many gaps below its best.
const PATIENCE: i64 = 8;

/// The score of some path through `from` to one of the `ends`, or [`Search::NONE`]; and whether that path
/// went on to the last row or column. The sweep reads forwards, and its band holds the whole matrix.
#[inline(never)]
pub(super) fn score(sweep: &Sweep<'_>, ends: Ends, from: End) -> (i64, bool) {
    let (scoring, gap) = (sweep.scale.scoring, sweep.scale.scoring.gaps.cost(1));
    let (mut query, mut target) = (&sweep.query[from.row..], &sweep.target[from.column..]);
    let (mut score, mut best) = (from.score, from.score);
    let letters = scoring.letters;
    while let ([a, query_on @ ..], [b, target_on @ ..]) = (query, target) {
        let len = letters.shared_prefix(query, target, usize::MAX);
        if len > 0 {
            score += match scoring.pairs {
                Pairs::Uniform { reward, .. } => i64::from(reward) * len as i64,
                Pairs::Matrix(matrix) => query
                    .iter()
                    .zip(&target[..len])
                    .map(|(&a, &b)| i64::from(matrix.score(a, b)))
                    .sum(),
            };
            (query, target, best) = (&query[len..], &target[len..], best.max(score));
            continue;
        }
        if score < best - PATIENCE * gap {
            break;
        }
        // A gap must be borne out by a few matches.
        let paired = letters.shared_prefix(query_on, target_on, 8).max(2);
        let (inserted, deleted) = (
            letters.shared_prefix(query_on, target, 8),
            letters.shared_prefix(query, target_on, 8),
        );
        if paired >= inserted.max(deleted) {
            (query, target, score) =
                (query_on, target_on, score + i64::from(scoring.score(*a, *b)));
        } else if inserted > deleted {
            (query, score) = (query_on, score - gap);
        } else {
            (target, score) = (target_on, score - gap);
        }
    }
    let is_through = query.is_empty() || target.is_empty();
    let score = match ends {
        Ends::Anywhere => best,
        Ends::Edges { .. } if !is_through => Search::NONE,
        Ends::Edges { last_row, last_column } => {
            let unpaired =
                if last_row { 0 } else { target.len() } + if last_column { 0 } else { query.len() };
            score - scoring.gaps.cost(unpaired)
        }
    };
    (score, is_through)
}
