//! Reads options and sequences from the fuzzer's bytes. Past their end, all are zero.

use bordure::Strands;

pub const STRANDS: [Strands; 3] = [Strands::Forward, Strands::Reverse, Strands::Both];

pub struct Input<'a>(pub &'a [u8]);

impl<'a> Input<'a> {
    pub fn byte(&mut self) -> u8 {
        self.0.split_off_first().copied().unwrap_or(0)
    }

    pub fn word(&mut self) -> u64 {
        u64::from_le_bytes([(); 8].map(|()| self.byte()))
    }

    /// `bound` is at most 65,536.
    pub fn below(&mut self, bound: usize) -> usize {
        let high = if bound > 256 { self.byte() } else { 0 };
        usize::from(u16::from_be_bytes([high, self.byte()])) % bound
    }

    pub fn flag(&mut self) -> bool {
        self.below(2) == 1
    }

    pub fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())]
    }

    pub fn take(&mut self, len: usize) -> &'a [u8] {
        self.0.split_off(..len.min(self.0.len())).unwrap()
    }

    /// A sequence of up to `longest` letters, of literal pieces and of copies from itself and from `other`: chance
    /// alone would seldom make the repeats and near matches that matter.
    pub fn sequence(&mut self, letters: &[u8], other: &[u8], longest: usize) -> Vec<u8> {
        let mut sequence = Vec::new();
        while sequence.len() < longest {
            let (kind, len) = (self.below(8), self.below(256));
            match kind {
                0 => break,
                1 | 2 if !other.is_empty() => {
                    sequence.extend(other.iter().skip(self.below(other.len())).take(len))
                }
                3 if !sequence.is_empty() => {
                    let period = 1 + self.below(sequence.len().min(256));
                    (0..len).for_each(|_| sequence.push(sequence[sequence.len() - period]));
                }
                4 => sequence
                    .extend(crate::support::Random(self.byte().into()).sequence(letters, len)),
                _ => sequence.extend(
                    self.take(len % 16)
                        .iter()
                        .map(|&byte| letters[usize::from(byte) % letters.len()]),
                ),
            }
        }
        sequence.truncate(longest);
        sequence
    }
}
