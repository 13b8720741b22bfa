//! The tilted scores of a letter of the query against a vector of the target's codes.

use fearless_simd::prelude::*;

use super::{Lane, Letters, Matrix};
use crate::simd::vector::{look_up, table};

/// A kind of scoring. The kernels are compiled for each, so that their loops never ask which.
pub(super) trait Gains: Copy {
    /// What turns codes into gains, for the row of `letter`.
    fn of<S: Simd, L: Lane>(self, simd: S, letter: u8) -> impl Fn(L::Vector<S>) -> L::Vector<S>;
}

/// `OWN_N` is whether an unknown letter scores other than a mismatch.
#[derive(Clone, Copy)]
pub(super) struct ByEquality<const OWN_N: bool> {
    pub(super) letters: Letters,
    /// Of a match, a mismatch, and a pair with an unknown letter.
    pub(super) gains: [i32; 3],
}

impl<const OWN_N: bool> Gains for ByEquality<OWN_N> {
    #[inline(always)]
    fn of<S: Simd, L: Lane>(self, simd: S, letter: u8) -> impl Fn(L::Vector<S>) -> L::Vector<S> {
        let [equal, other, with_n] = self.gains;
        let (code, unknown) =
            (i32::from(self.letters.code(letter)), i32::from(self.letters.unknown));
        // No code is -1.
        let own = L::splat(simd, if code == unknown { -1 } else { code });
        let other = L::splat(simd, if OWN_N && code == unknown { with_n } else { other });
        let (equal, with_n) = (L::splat(simd, equal), L::splat(simd, with_n));
        #[inline(always)]
        move |codes| {
            let gains = codes.simd_eq(own).select(equal, other);
            if OWN_N { codes.simd_eq(L::new(unknown)).select(with_n, gains) } else { gains }
        }
    }
}

/// A row of a matrix is two byte shuffles, so no profile of either sequence is needed.
#[derive(Clone, Copy)]
pub(super) struct ByMatrix<'a> {
    pub(super) matrix: &'a Matrix,
    pub(super) tilt: i32,
}

impl Gains for ByMatrix<'_> {
    #[inline(always)]
    fn of<S: Simd, L: Lane>(self, simd: S, letter: u8) -> impl Fn(L::Vector<S>) -> L::Vector<S> {
        let [low, high]: [[u8; 16]; 2] = bytemuck::cast(*self.matrix.row(letter));
        let (low, high) = (table(simd, low), table(simd, high));
        #[inline(always)]
        move |codes| {
            let low = L::Vector::<S>::from_bytes(look_up::<S>(low, codes.to_bytes()));
            let high = L::Vector::<S>::from_bytes(look_up::<S>(high, codes.to_bytes()));
            let biased = (codes & L::new(16)).simd_eq(L::new(0)).select(low, high) & L::new(0xff);
            biased + L::new(self.tilt - Matrix::BIAS)
        }
    }
}
