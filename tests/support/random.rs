//! Seeded sequences, for tests and benchmarks.

/// The SplitMix64 generator (Steele, Lea and Flood, 2014): the same values on every machine.
pub struct Random(pub u64);

impl Random {
    pub fn word(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        mixed ^ (mixed >> 31)
    }

    pub fn below(&mut self, bound: usize) -> usize {
        (self.word() % bound as u64) as usize
    }

    pub fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())]
    }

    pub fn sequence(&mut self, letters: &[u8], len: usize) -> Vec<u8> {
        (0..len).map(|_| self.pick(letters)).collect()
    }

    /// A copy with `edits` edits at random places, split evenly among substitutions, insertions and
    /// deletions. `letters` holds at least two different ones.
    pub fn mutate(&mut self, sequence: &[u8], letters: &[u8], edits: usize) -> Vec<u8> {
        let mut copy = sequence.to_vec();
        for _ in 0..edits {
            let at = self.below(copy.len() + 1);
            match if at == copy.len() { 0 } else { self.below(3) } {
                0 => copy.insert(at, self.pick(letters)),
                1 => drop(copy.remove(at)),
                _ => {
                    let old = copy[at];
                    while copy[at] == old {
                        copy[at] = self.pick(letters);
                    }
                }
            }
        }
        copy
    }
}
