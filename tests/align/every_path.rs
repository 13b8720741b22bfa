//! Optimal alignments by brute force: every path between every start and every end.

use bordure::align::{Aligner, Extension, FreeEnds, Gaps, Mode, Scoring};

#[derive(Clone, Copy, Debug)]
pub enum Ends {
    Free(FreeEnds),
    Local,
    Extend { leftwards: bool, bonus: u32 },
}

/// A pair of DNA, and options in a form that can be read back. `gaps` are those of `scoring`.
#[derive(Clone, Copy, Debug)]
pub struct Problem<'a> {
    pub query: &'a [u8],
    pub target: &'a [u8],
    pub scoring: Scoring<'a>,
    pub gaps: Gaps,
    pub ends: Ends,
    pub band: Option<usize>,
}

/// Letters of the query and of the target.
type Place = (usize, usize);

/// Where an alignment starts, a letter of `=XID` for each column, and its score.
pub type Found = (Place, String, i64);

impl<'a> Problem<'a> {
    pub fn aligner(&self) -> Aligner<'a> {
        let aligner = Aligner::new(self.scoring).mode(match self.ends {
            Ends::Free(FreeEnds::NONE) => Mode::Global,
            Ends::Free(FreeEnds::TARGET) => Mode::Infix,
            Ends::Free(FreeEnds::ALL) => Mode::Overlap,
            Ends::Free(free) => Mode::Free(free),
            Ends::Local => Mode::Local,
            Ends::Extend { leftwards: true, bonus } => {
                Mode::Extend(Extension::leftwards().end_bonus(bonus))
            }
            Ends::Extend { bonus, .. } => Mode::Extend(Extension::rightwards().end_bonus(bonus)),
        });
        self.band.map_or(aligner, |reach| aligner.band(reach))
    }

    fn is_start(&self, (i, j): Place) -> bool {
        match self.ends {
            Ends::Free(free) => {
                (i == 0 && (j == 0 || free.target_start)) || (j == 0 && free.query_start)
            }
            Ends::Extend { leftwards: false, .. } => (i, j) == (0, 0),
            _ => true,
        }
    }

    fn is_end(&self, (i, j): Place) -> bool {
        let (i, j) = (self.query.len() - i, self.target.len() - j);
        match self.ends {
            Ends::Free(free) => {
                (i == 0 && (j == 0 || free.target_end)) || (j == 0 && free.query_end)
            }
            Ends::Extend { leftwards: true, .. } => (i, j) == (0, 0),
            _ => true,
        }
    }

    fn is_in_band(&self, (i, j): Place) -> bool {
        let last = self.target.len() as i64 - self.query.len() as i64;
        let (low, high) = match self.ends {
            Ends::Extend { leftwards: true, .. } => (last, last),
            Ends::Extend { .. } => (0, 0),
            _ => (last.min(0), last.max(0)),
        };
        let reach = self.band.unwrap_or(1000) as i64;
        (low - reach..=high + reach).contains(&(j as i64 - i as i64))
    }

    /// The score of these columns, and that with any bonus.
    fn value(&self, start: Place, columns: &[u8]) -> (i64, i64) {
        let (mut place, mut score) = (start, 0);
        for run in columns.chunk_by(|&a, &b| a == b && b"ID".contains(&a)) {
            score += match run[0] {
                b'I' | b'D' => -self.gaps.cost(run.len()),
                _ => self.scoring.score(self.query[place.0], self.target[place.1]).into(),
            };
            place = after(place, run);
        }
        match self.ends {
            Ends::Extend { bonus, .. } if place.0 - start.0 == self.query.len() => {
                (score, score + i64::from(bonus))
            }
            _ => (score, score),
        }
    }

    fn explore(&self, start: Place, columns: &mut Vec<u8>, visit: &mut impl FnMut(Place, &[u8])) {
        let place @ (i, j) = after(start, columns);
        if i > self.query.len() || j > self.target.len() || !self.is_in_band(place) {
            return;
        }
        if self.is_end(place) {
            visit(start, columns);
        }
        let is_equal = self.query.get(i) == self.target.get(j) && self.query.get(i) != Some(&b'N');
        for column in [if is_equal { b'=' } else { b'X' }, b'I', b'D'] {
            columns.push(column);
            self.explore(start, columns, visit);
            columns.pop();
        }
    }

    /// The optimal alignments that hold no shorter one, in order. If one is empty, they all are.
    pub fn optimal(&self) -> Vec<Found> {
        let (mut best, mut all) = (i64::MIN, Vec::new());
        let places =
            (0..=self.query.len()).flat_map(|i| (0..=self.target.len()).map(move |j| (i, j)));
        for start in places.filter(|&place| self.is_start(place)) {
            self.explore(start, &mut Vec::new(), &mut |start, columns| {
                let (score, value) = self.value(start, columns);
                if value > best {
                    (best, all) = (value, Vec::new());
                }
                if value == best {
                    all.push((start, String::from_utf8(columns.to_vec()).unwrap(), score));
                }
            });
        }
        let has_empty = all.iter().any(|found| found.1.is_empty());
        all.retain(|(start, columns, _)| {
            let (columns, len) = (columns.as_bytes(), columns.len());
            let parts = (0..=len).flat_map(|from| (from..=len).map(move |to| from..to));
            let mut shorter = parts.filter(|part| part.len() < len);
            (len == 0 || !has_empty)
                && !shorter.any(|part| {
                    let (start, part) = (after(*start, &columns[..part.start]), &columns[part]);
                    self.is_start(start)
                        && self.is_end(after(start, part))
                        && self.value(start, part).1 == best
                })
        });
        all.sort();
        all
    }
}

fn after((i, j): Place, columns: &[u8]) -> Place {
    let all_but = |gap| columns.iter().filter(|&&column| column != gap).count();
    (i + all_but(b'D'), j + all_but(b'I'))
}
