//! What gaps cost.

/// A gap of length L costs `open + L * extend`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Affine {
    pub(super) open: i32,
    pub(super) extend: i32,
}

impl Affine {
    #[inline(always)]
    pub(super) const fn cost(self, len: usize) -> i64 {
        self.open as i64 + self.extend as i64 * len as i64
    }

    const fn is_sensible(self) -> bool {
        self.open >= 0 && self.extend >= 0
    }
}

/// What gaps cost. Penalties are positive numbers.
///
/// ```
/// use bordure::align::Gaps;
///
/// assert_eq!([1, 20, 100].map(|len| Gaps::two_piece(4, 2, 24, 1).cost(len)), [6, 44, 124]);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Gaps {
    /// The piece that extends most cheaply.
    pub(super) long: Affine,
    /// A piece that opens more cheaply, and is the better one for a gap of one letter.
    pub(super) short: Option<Affine>,
}

impl Gaps {
    /// A gap of length L costs `open + L * extend`, as in BLAST, minimap2 and WFA2.
    pub const fn affine(open: i32, extend: i32) -> Self {
        Self { long: Affine { open, extend }, short: None }
    }

    /// A gap of length L costs `L * extend`.
    pub const fn linear(extend: i32) -> Self {
        Self::affine(0, extend)
    }

    /// A gap costs the lesser of two affine costs, which may come in either order.
    pub const fn two_piece(open: i32, extend: i32, open2: i32, extend2: i32) -> Self {
        let (one, two) = (Affine { open, extend }, Affine { open: open2, extend: extend2 });
        let (long, short) = if extend < extend2 || (extend == extend2 && open < open2) {
            (one, two)
        } else {
            (two, one)
        };
        // A senseless piece stays, so that it is refused.
        let matters = short.cost(1) < long.cost(1) || !short.is_sensible();
        Self { long, short: if matters { Some(short) } else { None } }
    }

    /// What a gap of `len` letters costs. One of none costs nothing.
    #[inline]
    pub fn cost(&self, len: usize) -> i64 {
        // No sequence is longer, and the products fit.
        let len = len.min(i32::MAX as usize);
        match self.short {
            _ if len == 0 => 0,
            Some(short) => short.cost(len).min(self.long.cost(len)),
            None => self.long.cost(len),
        }
    }

    pub(super) fn is_sensible(&self) -> bool {
        self.long.is_sensible() && self.short.is_none_or(Affine::is_sensible)
    }
}
