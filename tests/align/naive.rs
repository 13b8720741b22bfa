//! The textbook recurrence, and what every answer must satisfy.

use bordure::Alphabet;
use bordure::align::{Aligner, GapSide, Gaps, Matrix, Mode, Operation, Scoring};

use crate::Answer;

/// Options in a form that the tests can read back.
#[derive(Clone, Copy, Debug)]
pub struct Rules<'a> {
    pub alphabet: Alphabet,
    pub mode: Mode,
    pub side: GapSide,
    pub matrix: Option<&'a Matrix>,
    pub reward: i32,
    pub penalty: i32,
    pub n_penalty: i32,
    pub open: i32,
    pub extend: i32,
}

impl<'a> Rules<'a> {
    pub fn dna(mode: Mode, [reward, penalty, open, extend]: [i32; 4]) -> Self {
        let (alphabet, side) = (Alphabet::Dna, GapSide::Left);
        Self {
            alphabet,
            mode,
            side,
            matrix: None,
            reward,
            penalty,
            n_penalty: penalty,
            open,
            extend,
        }
    }

    pub fn matrix(mode: Mode, matrix: &'a Matrix, open: i32, extend: i32) -> Self {
        Self {
            alphabet: matrix.alphabet(),
            matrix: Some(matrix),
            ..Self::dna(mode, [0, 0, open, extend])
        }
    }

    pub fn aligner(&self) -> Aligner<'a> {
        let gaps = Gaps::affine(self.open, self.extend);
        let scoring = match self.matrix {
            Some(matrix) => Scoring::matrix(matrix, gaps),
            None => Scoring::uniform(self.alphabet, self.reward, self.penalty, gaps)
                .n_penalty(self.n_penalty),
        };
        Aligner::new(scoring).mode(self.mode).gap_side(self.side)
    }

    fn is_n(&self, letter: u8) -> bool {
        self.alphabet == Alphabet::Dna
            && !matches!(self.alphabet.fold(letter), b'A' | b'C' | b'G' | b'T')
    }

    fn equal(&self, a: u8, b: u8) -> bool {
        self.alphabet.fold(a) == self.alphabet.fold(b) && !self.is_n(a)
    }

    fn score(&self, a: u8, b: u8) -> i64 {
        i64::from(match self.matrix {
            Some(matrix) => matrix.score(a, b),
            None if self.is_n(a) || self.is_n(b) => -self.n_penalty,
            None if self.equal(a, b) => self.reward,
            None => -self.penalty,
        })
    }

    /// The best score, and its end in the query and the target.
    pub fn optimum(&self, query: &[u8], target: &[u8]) -> (i64, usize, usize) {
        const NONE: i64 = i64::MIN / 2;
        let (open, extend) = (i64::from(self.open), i64::from(self.extend));
        let floor = if self.mode == Mode::Local { 0 } else { NONE };
        let edge = |len: usize| if len == 0 { 0 } else { floor.max(-open - extend * len as i64) };
        let mut best: Vec<_> = (0..=query.len()).map(edge).collect();
        let mut deletion = vec![NONE; query.len() + 1];
        let mut peak = (0, 0, 0);
        for j in 1..=target.len() {
            let (mut diagonal, mut insertion) = (std::mem::replace(&mut best[0], edge(j)), NONE);
            for i in 1..=query.len() {
                deletion[i] = deletion[i].max(best[i] - open) - extend;
                insertion = insertion.max(best[i - 1] - open) - extend;
                let pair = diagonal + self.score(query[i - 1], target[j - 1]);
                diagonal = best[i];
                best[i] = pair.max(deletion[i]).max(insertion).max(floor);
                if best[i] > peak.0 {
                    peak = (best[i], i, j);
                }
            }
        }
        if self.mode == Mode::Local { peak } else { (best[query.len()], query.len(), target.len()) }
    }

    /// Checks that the CIGAR is well formed, spans the ranges, has the score, and breaks ties rightly.
    pub fn check_path(&self, query: &[u8], target: &[u8], answer: &Answer) {
        let context = || format!("{} {answer:?}", answer.cigar);
        let runs: Vec<_> = answer.cigar.runs().collect();
        let (mut i, mut j, mut score, mut matches) =
            (answer.query.start, answer.target.start, 0, 0);
        let is_pair =
            |at: usize| runs.get(at).is_some_and(|run| run.0.uses_query() && run.0.uses_target());
        for (at, &(operation, len)) in runs.iter().enumerate() {
            assert!(len > 0 && (at == 0 || runs[at - 1].0 != operation), "{}", context());
            let end_i = i + usize::from(operation.uses_query()) * len;
            let end_j = j + usize::from(operation.uses_target()) * len;
            if is_pair(at) {
                for (&a, &b) in query[i..end_i].iter().zip(&target[j..end_j]) {
                    assert_eq!(self.equal(a, b), operation == Operation::Equal, "{}", context());
                    score += self.score(a, b);
                    matches += usize::from(self.equal(a, b));
                }
            } else {
                score -= i64::from(self.open) + i64::from(self.extend) * len as i64;
                let pair = |i: usize, j: usize| self.score(query[i], target[j]);
                let can_move = match self.side {
                    GapSide::Left => {
                        at > 0
                            && is_pair(at - 1)
                            && pair(i - 1, j - 1) == pair(end_i - 1, end_j - 1)
                    }
                    GapSide::Right => is_pair(at + 1) && pair(i, j) == pair(end_i, end_j),
                };
                assert!(!can_move, "run {at} can move: {}", context());
            }
            (i, j) = (end_i, end_j);
        }
        let columns = runs.iter().map(|run| run.1).sum();
        assert_eq!(
            (score, i, j, matches, columns),
            (answer.score, answer.query.end, answer.target.end, answer.matches, answer.columns),
            "{}",
            context()
        );

        let mut sum = 0;
        let pairs = query[..i].iter().rev().zip(target[..j].iter().rev());
        let suffixes: Vec<_> = pairs
            .map(|(&a, &b)| {
                sum += self.score(a, b);
                sum
            })
            .collect();
        let gapless_is_best = match self.mode {
            Mode::Local => suffixes.contains(&score),
            _ => i == j && sum == score,
        };
        assert!(!gapless_is_best || (0..runs.len()).all(is_pair), "not gapless: {}", context());
        if self.mode == Mode::Global {
            assert_eq!((answer.query.start, answer.target.start), (0, 0));
        }
    }

    /// Checks the answers at the least workspace, the preferred one, and one between them.
    pub fn check(&self, query: &[u8], target: &[u8]) -> Answer {
        let aligner = self.aligner();
        let size = aligner.size(query.len(), target.len()).unwrap();
        let between = size.minimum + (size.preferred - size.minimum) / 128 * 8;
        let optimum = self.optimum(query, target);
        let [.., answer] = [size.minimum, between, size.preferred].map(|size| {
            let answer = crate::align(&aligner, query, target, size);
            assert_eq!(
                (answer.score, answer.query.end, answer.target.end),
                optimum,
                "in {size} bytes"
            );
            self.check_path(query, target, &answer);
            answer
        });
        answer
    }
}
