//! Marks where matches may end, 2,048 positions at a time, by running the automaton sideways.
//!
//! A simulation keeps a bit for each state, and visits the positions in turn. The sieve keeps a bit for
//! each position, and visits the states in turn: a letter is an AND with the positions that hold it and
//! a shift, a fork saves the bits, and its landing ORs them in again. That works as long as every step
//! leads forwards. So the start of a loop is taken to be active everywhere, which turns `x(y)*z` into
//! `(x|y)z`, and anchors are ignored. Without either, the marks are the ends themselves.
//!
//! O(m/512) vector steps a letter, whatever the text. Its scalar twin is the automaton. Matching on
//! parallel bit streams is from Cameron and others (2014).

use bytemuck::{Pod, Zeroable};

use super::letters::Letters;
use super::thompson::Node;
use crate::seq::dna;

/// The words of marks that one pass gives.
pub(super) const WORDS: usize = 32;
pub(super) const MOST_STEPS: usize = 4096;
pub(super) const MOST_SETS: usize = 16;
/// Passes overlap by the longest path through the steps, which is at most this.
pub(super) const MOST_REACH: u32 = 512;
const REGISTERS: usize = 8;

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Step {
    action: u8,
    /// A set or a register.
    operand: u8,
}

const LETTER: u8 = 0;
const SAVE: u8 = 1;
const SAVE_MORE: u8 = 2;
const JOIN: u8 = 3;
const NOWHERE: u8 = 4;
const EVERYWHERE: u8 = 5;

/// A set of letters for a byte shuffle. It lists ASCII bytes only, which are the members or the others.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Nibbles {
    /// Bit h of entry l is for the byte 16h + l.
    listed: [u8; 16],
    /// All ones if the members are the bytes that are not listed.
    inverted: u64,
}

impl Nibbles {
    /// The set as each strand needs it, with all bytes from 128 up if it has any.
    pub(super) fn of(set: &Letters) -> [Self; 2] {
        let inverted = (128..=255).any(|byte| set.holds(byte));
        let mut strands = [Self { listed: [0; 16], inverted: if inverted { !0 } else { 0 } }; 2];
        for byte in 0..128 {
            for (strand, letter) in strands.iter_mut().zip([byte, dna::complement(byte)]) {
                strand.listed[usize::from(byte % 16)] |=
                    u8::from(set.holds(letter) != inverted) << (byte / 16);
            }
        }
        strands
    }
}

/// What [`compile`] made. All zeros stand for no sieve.
#[derive(Clone, Copy, Default)]
pub(super) struct Compiled {
    pub(super) steps: usize,
    pub(super) reach: u32,
    /// Whether every mark is the end of a match.
    pub(super) exact: bool,
}

/// Writes a step for each state or fewer, unless the automaton passes a limit.
pub(super) fn compile(nodes: &[Node], sets: &[Letters], steps: &mut [Step]) -> Option<Compiled> {
    let is_whole = |set: &Letters| (128..=255).all(|byte| set.holds(byte) == set.holds(128));
    let mut compiled = Compiled { exact: sets.iter().all(is_whole), ..Compiled::default() };
    // For each register in use, the state that it is joined at and the longest path into it.
    let mut registers = [(0, 0); REGISTERS];
    let mut path = 0;
    let is_joining = |node: &Node| node.kind == Node::LANDING && node.value < 0;
    for (at, node) in nodes.iter().enumerate() {
        let mut emit = |action, operand: usize| {
            *steps.get_mut(compiled.steps)? = Step { action, operand: operand as u8 };
            compiled.steps += 1;
            Some(())
        };
        if let Some(register) = registers.iter().position(|&(join, _)| join == at && at > 0) {
            path = path.max(core::mem::take(&mut registers[register]).1);
            emit(JOIN, register)?;
        }
        match node.kind {
            Node::LETTER => {
                path += 1;
                emit(LETTER, node.value as usize)?;
            }
            Node::FORK if node.value > 0 => {
                // Landings in a row share a register.
                let landing = node.partner(at);
                let join = landing + nodes[landing..].iter().position(|node| !is_joining(node))?;
                let shared = registers.iter().position(|&(other, _)| other == join);
                let register = shared.or(registers.iter().position(|&(other, _)| other == 0))?;
                registers[register] = (join, path.max(registers[register].1));
                emit(if shared.is_some() { SAVE_MORE } else { SAVE }, register)?;
            }
            Node::LANDING if node.value > 0 => {
                (path, compiled.exact) = (0, false);
                emit(EVERYWHERE, 0)?;
                if registers == [(0, 0); REGISTERS] {
                    // Nothing bypasses the loop, so what came before it tells nothing.
                    (steps[0], compiled.steps) = (steps[compiled.steps - 1], 1);
                }
            }
            Node::WALL => {
                path = 0;
                emit(NOWHERE, 0)?;
            }
            Node::TEXT_START | Node::TEXT_END => compiled.exact = false,
            _ => {}
        }
    }
    (sets.len() <= MOST_SETS && path <= MOST_REACH).then_some(Compiled { reach: path, ..compiled })
}

#[cfg(vector)]
pub(super) mod kernel {
    use fearless_simd::prelude::*;
    use fearless_simd::{u8x16, u8x64, u64x8};

    use super::{
        JOIN, LETTER, MOST_SETS, NOWHERE, Nibbles, REGISTERS, SAVE, SAVE_MORE, Step, WORDS,
    };
    use crate::search::regex::machine::Tape;
    use crate::seq::Strand;
    use crate::simd::prefetch;

    /// The positions of a pass.
    pub(in crate::search::regex) const SPAN: usize = 64 * WORDS;
    const VECTORS: usize = WORDS / 8;
    const AHEAD: usize = 2 * SPAN;

    #[derive(Clone, Copy)]
    #[repr(align(64))]
    struct Bits([u64; WORDS]);

    pub(in crate::search::regex) struct Sieve<'a> {
        pub(in crate::search::regex) steps: &'a [Step],
        pub(in crate::search::regex) sets: &'a [[Nibbles; 2]],
        pub(in crate::search::regex) reach: usize,
    }

    impl Sieve<'_> {
        /// Makes passes from `start` on, until one has marks or covers `limit`, and gives its start.
        /// Bit i is for the position `start + i`, and is sure only from `reach` on, or if `start` is 0.
        #[inline(always)]
        pub(in crate::search::regex) fn mark<S: Simd>(
            &self,
            simd: S,
            tape: Tape<'_>,
            mut start: usize,
            limit: usize,
            marks: &mut [u64],
        ) -> usize {
            let mut places = [Bits([0; WORDS]); MOST_SETS];
            let mut registers = [[u64x8::splat(simd, 0); VECTORS]; REGISTERS];
            loop {
                self.classify(simd, tape, start, &mut places);
                let active = self.evaluate(simd, &places, &mut registers);
                let mut any = u64x8::splat(simd, 0);
                for (bits, marks) in active.into_iter().zip(marks.chunks_exact_mut(8)) {
                    bits.store_slice(marks);
                    any |= bits;
                }
                if start + SPAN > limit || !any.simd_eq(0).all_true() {
                    return start;
                }
                start += SPAN - self.reach;
            }
        }

        /// Finds the places of each set's letters. Those past the tape's end are left as they were.
        #[inline(always)]
        fn classify<S: Simd>(
            &self,
            simd: S,
            tape: Tape<'_>,
            start: usize,
            places: &mut [Bits; MOST_SETS],
        ) {
            let table = |entries| u8x64::block_splat(u8x16::simd_from(simd, entries));
            let high_bits = table([1, 2, 4, 8, 16, 32, 64, 128, 0, 0, 0, 0, 0, 0, 0, 0]);
            let (text, left) = (tape.text, tape.len() - start);
            for word in 0..left.div_ceil(64).min(WORDS) {
                let left = left - 64 * word;
                let mut padded = [0; 64];
                let letters = if tape.strand == Strand::Forward {
                    let rest = &text[text.len() - left..];
                    prefetch(rest.as_ptr().wrapping_add(AHEAD));
                    match rest.first_chunk::<64>() {
                        Some(letters) => u8x64::from_slice(simd, letters),
                        None => {
                            padded[..left].copy_from_slice(rest);
                            u8x64::from_slice(simd, &padded)
                        }
                    }
                } else {
                    let rest = &text[..left];
                    prefetch(rest.as_ptr().wrapping_add(left).wrapping_sub(AHEAD));
                    match rest.last_chunk::<64>() {
                        Some(letters) => u8x64::from_slice(simd, letters).reverse(),
                        None => {
                            padded[64 - left..].copy_from_slice(rest);
                            u8x64::from_slice(simd, &padded).reverse()
                        }
                    }
                };
                let (low, high) = (letters & 15, high_bits.swizzle_dyn_within_blocks(letters >> 4));
                for (places, set) in places.iter_mut().zip(self.sets) {
                    let set = &set[tape.strand as usize];
                    let listed = table(set.listed).swizzle_dyn_within_blocks(low) & high;
                    places.0[word] = !listed.simd_eq(0).to_bitmask() ^ set.inverted;
                }
            }
        }

        /// The positions at which the last state is active.
        #[inline(always)]
        fn evaluate<S: Simd>(
            &self,
            simd: S,
            places: &[Bits; MOST_SETS],
            registers: &mut [[u64x8<S>; VECTORS]; REGISTERS],
        ) -> [u64x8<S>; VECTORS] {
            let (none, all) = (u64x8::splat(simd, 0), u64x8::splat(simd, !0));
            let mut active = [all; VECTORS];
            for step in self.steps {
                let register = &mut registers[usize::from(step.operand) % REGISTERS];
                match step.action {
                    LETTER => {
                        let places = &places[usize::from(step.operand) % MOST_SETS].0;
                        let mut below = none;
                        for (index, active) in active.iter_mut().enumerate() {
                            let read = *active & u64x8::from_slice(simd, &places[8 * index..][..8]);
                            *active = read << 1 | below.slide::<7>(read) >> 63;
                            below = read;
                        }
                    }
                    SAVE => *register = active,
                    SAVE_MORE => {
                        for index in 0..VECTORS {
                            register[index] |= active[index];
                        }
                    }
                    JOIN => {
                        for index in 0..VECTORS {
                            active[index] |= register[index];
                        }
                    }
                    NOWHERE => active = [none; VECTORS],
                    _ => active = [all; VECTORS],
                }
            }
            active
        }
    }
}
