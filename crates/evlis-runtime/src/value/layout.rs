//! The bits of values and object headers. Native code depends on every constant here.
//!
//! | Low 3 bits | The word is |
//! |---|---|
//! | 0 | a fixnum, shifted left by 3 |
//! | 1 | a double, rotated so that three exponent bits form the tag |
//! | 2 | another immediate: the low byte says which, the high 32 bits hold its payload |
//! | 3 | an object header, never a value |
//! | 4 | a pointer to a pair: two words, no header |
//! | 5 | a pointer to a closure: header, code, captured values |
//! | 6 | a pointer to a vector: header, elements |
//! | 7 | a pointer to any other object, whose header gives its [`Kind`] |

use evlis_numbers::ElementType;

pub const WORD: usize = 8;
pub const TAG_BITS: u32 = 3;
pub const TAG_MASK: u64 = 7;

pub const FIXNUM_TAG: u64 = 0;
pub const FLOAT_TAG: u64 = 1;
pub const IMMEDIATE_TAG: u64 = 2;
pub const HEADER_TAG: u64 = 3;
pub const PAIR_TAG: u64 = 4;
pub const CLOSURE_TAG: u64 = 5;
pub const VECTOR_TAG: u64 = 6;
pub const OBJECT_TAG: u64 = 7;
/// Set in exactly the tags that are pointers.
pub const POINTER_BIT: u64 = 4;

/// Adding this and rotating left puts [`FLOAT_TAG`] in the low bits of every double that is zero,
/// not finite, or between 2^-63 and 2^65 in size. Other doubles go on the heap.
pub const FLOAT_BIAS: u64 = (1 + 2 * FLOAT_TAG) << 58;
pub const FLOAT_ROTATION: u32 = 5;

pub(super) const fn immediate(subtag: u64) -> u64 {
    subtag << TAG_BITS | IMMEDIATE_TAG
}

pub const CHARACTER_BYTE: u64 = immediate(8);
/// From this byte up, an immediate's payload is the number of something outside the heap.
pub const SYMBOL_BYTE: u64 = immediate(9);
pub const RECORD_TYPE_BYTE: u64 = immediate(10);
pub const ENVIRONMENT_BYTE: u64 = immediate(11);
pub const PAYLOAD_SHIFT: u32 = 32;

/// A record type is the header of its records with these bits flipped.
pub const RECORD_TYPE_TO_HEADER: u64 = RECORD_TYPE_BYTE ^ Kind::Record.byte();

/// What an object with a header is. The order matters: see [`Header::words`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u8)]
pub enum Kind {
    Vector,
    Closure,
    Box,
    /// Zero or several results of one expression.
    Values,
    Ratio,
    Complex,
    Condition,
    Port,
    /// Stands for a Rust value that the host owns.
    Host,
    /// A key, and a datum that it keeps alive only while something else keeps the key.
    Ephemeron,
    Record,
    /// A suspended call: the next frame, then the live registers.
    Frame,
    String,
    Bytevector,
    /// Any other homogeneous numeric vector. Its length is in bytes.
    Numbers,
    Float,
    PositiveBignum,
    NegativeBignum,
    /// Left by the collector in place of an object that has moved.
    Forwarded,
}

impl Kind {
    /// The low byte of a header of this kind.
    #[inline]
    pub const fn byte(self) -> u64 {
        (self as u64) << TAG_BITS | HEADER_TAG
    }

    #[inline]
    pub const fn tag(self) -> u64 {
        match self {
            Self::Vector => VECTOR_TAG,
            Self::Closure => CLOSURE_TAG,
            _ => OBJECT_TAG,
        }
    }
}

/// The first word of an object: its kind in the low byte and its length from bit 16 up.
///
/// Records and frames have a 16-bit length, and name their type or site in the high 32 bits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Header(pub u64);

impl Header {
    pub const LENGTH_SHIFT: u32 = 16;
    /// Set on an object that lives outside the copied spaces.
    pub const LARGE: u64 = 1 << 8;
    /// Set on a large object that a major collection has reached.
    pub const MARKED: u64 = 1 << 9;
    /// Where a homogeneous vector's element type starts.
    pub const ELEMENT_SHIFT: u32 = 10;
    /// A record's count of ancestor types, in the same place. Five bits hold it, so it saturates.
    pub const DEPTH_MASK: u64 = 31 << Self::ELEMENT_SHIFT;
    /// A record type less deep than this is in its subtypes' rows of the table of ancestors.
    pub const TABULATED_DEPTHS: usize = 8;
    /// Set on a record whose type may have subtypes.
    pub const EXTENSIBLE: u64 = 1 << 15;
    /// The bits that hold the kind and the element type.
    pub const TYPE_MASK: u64 = 0xFFFF & !(Self::LARGE | Self::MARKED);

    #[inline]
    pub const fn of_numbers(element: ElementType, bytes: usize) -> Self {
        let kind =
            if matches!(element, ElementType::U8) { Kind::Bytevector } else { Kind::Numbers };
        Self(Self::new(kind, bytes).0 | (element as u64) << Self::ELEMENT_SHIFT)
    }

    #[inline]
    pub const fn new(kind: Kind, length: usize) -> Self {
        Self((length as u64) << Self::LENGTH_SHIFT | kind.byte())
    }

    #[inline]
    pub const fn with_id(kind: Kind, length: u16, id: u32) -> Self {
        Self(Self::new(kind, length as usize).0 | (id as u64) << PAYLOAD_SHIFT)
    }

    #[inline]
    pub fn is(self, kind: Kind) -> bool {
        self.0 & 0xFF == kind.byte()
    }

    #[inline]
    pub fn id(self) -> u32 {
        (self.0 >> PAYLOAD_SHIFT) as u32
    }

    #[inline]
    pub fn is_extensible(self) -> bool {
        self.0 & Self::EXTENSIBLE != 0
    }

    #[inline]
    pub fn depth(self) -> usize {
        ((self.0 & Self::DEPTH_MASK) >> Self::ELEMENT_SHIFT) as usize
    }

    /// The depth bits of the records of this record type's children.
    #[inline]
    pub fn depth_of_children(self) -> u64 {
        Self::DEPTH_MASK.min((self.0 & Self::DEPTH_MASK) + (1 << Self::ELEMENT_SHIFT))
    }

    /// A quick test that rules out most records of other types: a subtype is deeper.
    #[inline]
    pub fn may_inherit_from(self, ancestor: Self) -> bool {
        ancestor.is_extensible() && self.0 & Self::DEPTH_MASK >= ancestor.depth_of_children()
    }

    #[inline]
    pub(crate) fn has_id(self) -> bool {
        self.is(Kind::Record) || self.is(Kind::Frame)
    }

    /// The number of elements or bytes, for kinds that have no id.
    #[inline]
    pub fn length(self) -> usize {
        (self.0 >> Self::LENGTH_SHIFT) as usize
    }

    /// Whether the words after the header are values that the collector must trace.
    #[inline]
    pub fn holds_values(self) -> bool {
        self.0 & 0xFF < Kind::String.byte()
    }

    /// The size of the object without its header.
    #[inline]
    pub fn words(self) -> usize {
        if self.0 & 0xFF < Kind::Record.byte() {
            self.length()
        } else if self.holds_values() {
            self.length() & 0xFFFF
        } else if self.is(Kind::String) {
            self.length().div_ceil(2)
        } else if self.is(Kind::Bytevector) || self.is(Kind::Numbers) {
            self.length().div_ceil(WORD)
        } else {
            self.length()
        }
    }
}
