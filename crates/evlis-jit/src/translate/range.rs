//! The range of an integer that may be too large for a fixnum.

use std::ops::RangeInclusive;

use evlis_runtime::{Arithmetic, Bitwise, Intrinsic};

use super::facts::Bounds;

/// The integers from `-below` to `above`. A range with negative integers is held in two's
/// complement and any other is unsigned, so that the product of two 64-bit words fits in 128 bits.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Range {
    pub below: u128,
    pub above: u128,
}

impl Range {
    pub const UNSIGNED: Self = Self::up_to(u64::MAX as u128);
    pub const SIGNED: Self = Self { below: 1 << 63, above: i64::MAX as u128 };
    /// Both of those, and all that bitwise operations can make of them.
    pub const WORD: Self = Self { below: 1 << 64, above: u64::MAX as u128 };

    pub const fn up_to(above: u128) -> Self {
        Self { below: 0, above }
    }

    pub fn of(range: RangeInclusive<i128>) -> Self {
        let (start, end) = range.into_inner();
        Self { below: start.min(0).unsigned_abs(), above: end.max(0).unsigned_abs() }
    }

    pub fn of_bounds(Bounds(least, greatest): Bounds) -> Self {
        Self::of(least.into()..=greatest.into())
    }

    /// `None` if some of the integers are not fixnums.
    pub fn bounds(self) -> Option<Bounds> {
        self.is_within(Self::of_bounds(Bounds::FIXNUM))
            .then(|| Bounds(-(self.below as i64), self.above as i64))
    }

    pub fn is_signed(self) -> bool {
        self.below > 0
    }

    pub fn is_within(self, other: Self) -> bool {
        self.below <= other.below && self.above <= other.above
    }

    pub fn union(self, other: Self) -> Self {
        Self { below: self.below.max(other.below), above: self.above.max(other.above) }
    }

    pub fn intersection(self, other: Self) -> Self {
        Self { below: self.below.min(other.below), above: self.above.min(other.above) }
    }

    // The operations below give `None` if the result may not fit in 128 bits.

    pub fn checked(self) -> Option<Self> {
        (!self.is_signed() || self.is_within(Self::of(i128::MIN..=i128::MAX))).then_some(self)
    }

    /// Also gives `None` for an operation that has no method here.
    pub fn combined(self, operation: Intrinsic, other: Self) -> Option<Self> {
        match operation {
            Intrinsic::Arithmetic(Arithmetic::Add) => self.add(other),
            Intrinsic::Arithmetic(Arithmetic::Subtract) => self.subtract(other),
            Intrinsic::Arithmetic(Arithmetic::Multiply) => self.multiply(other),
            Intrinsic::Bitwise(operation) => self.bitwise(operation, other),
            _ => None,
        }
    }

    pub fn add(self, other: Self) -> Option<Self> {
        let (below, above) =
            (self.below.checked_add(other.below)?, self.above.checked_add(other.above)?);
        Self { below, above }.checked()
    }

    pub fn subtract(self, other: Self) -> Option<Self> {
        self.add(Self { below: other.above, above: other.below })
    }

    pub fn multiply(self, other: Self) -> Option<Self> {
        let product = u128::checked_mul;
        let below = product(self.below, other.above)?.max(product(self.above, other.below)?);
        let above = product(self.above, other.above)?.max(product(self.below, other.below)?);
        Self { below, above }.checked()
    }

    /// `count` is from -127 to 127.
    pub fn shift(self, count: i64) -> Option<Self> {
        let factor = 1 << count.unsigned_abs();
        match count {
            0.. => self.multiply(Self::up_to(factor)),
            _ => Some(Self { below: self.below.div_ceil(factor), above: self.above / factor }),
        }
    }

    pub fn bitwise(self, operation: Bitwise, other: Self) -> Option<Self> {
        let masks = [self, other].into_iter().filter(|range| !range.is_signed());
        if let (Bitwise::And, Some(above)) = (operation, masks.map(|mask| mask.above).min()) {
            return Some(Self::up_to(above));
        }
        let both = self.union(other);
        let largest = both.above.max(both.below.saturating_sub(1));
        let above = u128::MAX.checked_shr(largest.leading_zeros()).unwrap_or(0);
        Self { below: if both.is_signed() { above.checked_add(1)? } else { 0 }, above }.checked()
    }
}
