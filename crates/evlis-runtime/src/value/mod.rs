//! The one-word representation of Scheme values.

#![allow(unsafe_code)]

pub mod layout;
mod types;
mod views;

use evlis_syntax::Symbol;
use layout::*;
pub use types::Types;
pub use views::{
    Array, Bytevector, Closure, Element, Numbers, Object, Pair, ProcedureInfo, Text, Vector,
};

/// A Scheme value. `==` is `eq?`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
#[repr(transparent)]
pub struct Value(u64);

impl Value {
    pub const FALSE: Self = Self(immediate(0));
    pub const TRUE: Self = Self(immediate(1));
    pub const NULL: Self = Self(immediate(2));
    pub const UNSPECIFIED: Self = Self(immediate(3));
    pub const EOF: Self = Self(immediate(4));
    /// Fills a variable that has no value yet. Programs never see it.
    pub const UNBOUND: Self = Self(immediate(5));
    /// Returned in place of a result while the stack moves to the heap. Programs never see it.
    pub const UNWIND: Self = Self(immediate(6));

    pub const MAX_FIXNUM: i64 = i64::MAX >> TAG_BITS;
    pub const MIN_FIXNUM: i64 = i64::MIN >> TAG_BITS;

    #[inline]
    pub const fn bits(self) -> u64 {
        self.0
    }

    /// # Safety
    /// `bits` is an immediate, or points to a live object that its tag describes.
    #[inline]
    pub const unsafe fn from_bits(bits: u64) -> Self {
        Self(bits)
    }

    #[inline]
    pub const fn tag(self) -> u64 {
        self.0 & TAG_MASK
    }

    #[inline]
    pub const fn is_pointer(self) -> bool {
        self.0 & POINTER_BIT != 0
    }

    #[inline]
    pub fn is_true(self) -> bool {
        self != Self::FALSE
    }

    #[inline]
    pub const fn boolean(truth: bool) -> Self {
        if truth { Self::TRUE } else { Self::FALSE }
    }

    /// A fixnum from an integer that is known to fit, such as a length.
    #[inline]
    pub const fn fixnum(n: i64) -> Self {
        Self((n << TAG_BITS) as u64)
    }

    #[inline]
    pub fn try_fixnum(n: i64) -> Option<Self> {
        (Self::MIN_FIXNUM..=Self::MAX_FIXNUM).contains(&n).then_some(Self::fixnum(n))
    }

    #[inline]
    pub fn as_fixnum(self) -> Option<i64> {
        (self.tag() == FIXNUM_TAG).then_some(self.0 as i64 >> TAG_BITS)
    }

    #[inline]
    pub fn are_fixnums(self, other: Self) -> bool {
        (self.0 | other.0) & TAG_MASK == FIXNUM_TAG
    }

    /// The sum, if both operands and the sum are fixnums.
    #[inline]
    pub fn fixnum_add(self, other: Self) -> Option<Self> {
        let (sum, overflow) = (self.0 as i64).overflowing_add(other.0 as i64);
        (self.are_fixnums(other) && !overflow).then_some(Self(sum as u64))
    }

    #[inline]
    pub fn fixnum_subtract(self, other: Self) -> Option<Self> {
        let (difference, overflow) = (self.0 as i64).overflowing_sub(other.0 as i64);
        (self.are_fixnums(other) && !overflow).then_some(Self(difference as u64))
    }

    #[inline]
    pub fn fixnum_multiply(self, other: Self) -> Option<Self> {
        let (product, overflow) = (self.0 as i64 >> TAG_BITS).overflowing_mul(other.0 as i64);
        (self.are_fixnums(other) && !overflow).then_some(Self(product as u64))
    }

    /// The double as an immediate, if it is one of those that can be.
    #[inline]
    pub fn try_float(x: f64) -> Option<Self> {
        let value = Self(x.to_bits().wrapping_add(FLOAT_BIAS).rotate_left(FLOAT_ROTATION));
        (value.tag() == FLOAT_TAG).then_some(value)
    }

    #[inline]
    pub fn as_float(self) -> Option<f64> {
        let bits = if self.tag() == FLOAT_TAG {
            self.0.rotate_right(FLOAT_ROTATION).wrapping_sub(FLOAT_BIAS)
        } else {
            self.as_object(Kind::Float)?.digits()[0]
        };
        Some(f64::from_bits(bits))
    }

    #[inline]
    const fn with_payload(byte: u64, payload: u32) -> Self {
        Self((payload as u64) << PAYLOAD_SHIFT | byte)
    }

    #[inline]
    fn payload(self, byte: u64) -> Option<u32> {
        (self.0 & 0xFF == byte).then_some((self.0 >> PAYLOAD_SHIFT) as u32)
    }

    #[inline]
    pub const fn character(c: char) -> Self {
        Self::with_payload(CHARACTER_BYTE, c as u32)
    }

    #[inline]
    pub fn as_character(self) -> Option<char> {
        // SAFETY: characters are made only from a `char`, or by native code that checks the range.
        self.payload(CHARACTER_BYTE).map(|code| unsafe { char::from_u32_unchecked(code) })
    }

    #[inline]
    pub const fn symbol(symbol: Symbol) -> Self {
        Self::with_payload(SYMBOL_BYTE, symbol.0)
    }

    #[inline]
    pub fn as_symbol(self) -> Option<Symbol> {
        self.payload(SYMBOL_BYTE).map(Symbol)
    }

    /// An environment, as an index into the front end's table.
    #[inline]
    pub const fn environment(index: u32) -> Self {
        Self::with_payload(ENVIRONMENT_BYTE, index)
    }

    pub fn as_environment(self) -> Option<u32> {
        self.payload(ENVIRONMENT_BYTE)
    }

    #[inline]
    pub(crate) const fn record_type(header: Header) -> Self {
        Self(header.0 ^ RECORD_TYPE_TO_HEADER)
    }

    /// For a record type, the header that its records have.
    #[inline]
    pub fn as_record_type(self) -> Option<Header> {
        self.payload(RECORD_TYPE_BYTE).map(|_| Header(self.0 ^ RECORD_TYPE_TO_HEADER))
    }
}

/// A slice of values, in a layout that native code can fill in: an address and then a count.
#[repr(C)]
pub struct Arguments<'a> {
    first: *const Value,
    count: usize,
    borrowed: std::marker::PhantomData<&'a [Value]>,
}

impl<'a> Arguments<'a> {
    #[inline]
    pub fn new(values: &'a [Value]) -> Self {
        Self { first: values.as_ptr(), count: values.len(), borrowed: std::marker::PhantomData }
    }

    #[inline]
    pub fn as_slice(&self) -> &'a [Value] {
        // SAFETY: `new` took the parts from a slice that is borrowed for `'a`. Native code instead
        // points them at values it has stored in scratch, and waits while the primitive runs.
        unsafe { std::slice::from_raw_parts(self.first, self.count) }
    }
}

impl std::fmt::Debug for Value {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "Value({:#x})", self.0)
    }
}
