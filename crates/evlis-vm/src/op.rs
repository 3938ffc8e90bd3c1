//! The interpreter's own encoding of bytecode: 8-byte words, with an op for each common case.
//!
//! The first word of an op holds its opcode, a byte of feedback and the fields `a`, `b` and `c`. An
//! op has a fast path for its common cases. For the rest, the interpreter runs the bytecode
//! instruction that the op came from, so nothing outside the interpreter depends on this list.

macro_rules! ops {
    ($($(#[$doc:meta])* $name:ident: $length:expr,)*) => {
        #[derive(Clone, Copy, PartialEq, Eq)]
        #[repr(u8)]
        pub(crate) enum Op {
            $($(#[$doc])* $name,)*
        }

        impl Op {
            /// The number of words before any list of registers.
            #[inline(always)]
            pub const fn length(self) -> usize {
                match self {
                    $(Self::$name => $length,)*
                }
            }
        }
    };
}

ops! {
    /// Has no fast path.
    General: 1,
    /// a = b
    Move: 1,
    /// a = the next word
    Immediate: 2,
    /// a = the value at the address in the next word
    Load: 2,
    /// The global in the next word = a
    Store: 2,
    /// a = capture number b
    Capture: 1,
    /// a = a closure of the code in the next word over b listed registers
    Closure: 2,
    /// a = the primitive in the next word, applied to b listed registers
    Primitive: 2,
    /// Like `Primitive`, and also records the operand types.
    NumericPrimitive: 2,

    /// Calls register a on b listed registers, in a frame c words up. See [`CallWords`].
    Call: CallWords::LENGTH,
    /// Calls the value at an address.
    CallAt: CallWords::LENGTH,
    TailCall: CallWords::LENGTH,
    TailCallAt: CallWords::LENGTH,
    /// Returns a.
    Return: 1,
    /// Jumps by the distance in b and c.
    Jump: 1,
    /// Jumps back to a loop's head. The next word counts down to compiling the loop.
    Repeat: 2,
    /// Jumps if the truth of a equals the feedback byte. The next word is how many more times it has
    /// jumped than not.
    Branch: 2,

    // a = b op c
    Add: 1,
    Subtract: 1,
    Multiply: 1,
    Divide: 1,
    Quotient: 1,
    Remainder: 1,
    Modulo: 1,
    EuclideanQuotient: 1,
    EuclideanModulo: 1,
    Cons: 1,
    VectorRef: 1,
    StringRef: 1,
    /// a = b + the fixnum c
    AddImmediate: 1,
    // a = op b
    Car: 1,
    Cdr: 1,
    Unbox: 1,
    VectorLength: 1,
    // The word after a record op notes the type that it has seen, and the next holds a field number.
    /// a = a record of the first of b listed registers, with the rest as its fields
    MakeRecord: 2,
    /// a = a field of the record c, whose type is b
    RecordRef: 3,
    /// Field number c of the pair a = b
    SetPair: 1,
    /// The box a = b
    SetBox: 1,
    /// Element b of the vector a = c
    VectorSet: 1,
    /// A field of the record b, whose type is a, = c
    RecordSet: 3,

    // Tests set a, and then do what the `Branch` that always follows them says.
    Less: 1,
    LessOrEqual: 1,
    NumberEqual: 1,
    /// Compares b with the fixnum c.
    LessImmediate: 1,
    GreaterImmediate: 1,
    NumberEqualImmediate: 1,
    CharacterEqual: 1,
    Eq: 1,
    Eqv: 1,
    /// Whether b is the next word.
    EqImmediate: 2,
    IsPair: 1,
    /// Whether b has one of the types in the next word.
    Is: 2,
    /// Whether c is a record of the type b.
    IsRecord: 2,

    // The numeric ops again, with fast paths for only one type. See [`Op::within`].
    FixnumAdd: 1,
    FixnumSubtract: 1,
    FixnumMultiply: 1,
    FixnumAddImmediate: 1,
    FixnumLess: 1,
    FixnumLessOrEqual: 1,
    FixnumEqual: 1,
    FixnumLessImmediate: 1,
    FixnumGreaterImmediate: 1,
    FixnumEqualImmediate: 1,
    FlonumAdd: 1,
    FlonumSubtract: 1,
    FlonumMultiply: 1,
    FlonumDivide: 1,
    FlonumLess: 1,
    FlonumLessOrEqual: 1,
    FlonumEqual: 1,
}

/// The operands that a numeric primitive accepts.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Domain {
    Numbers,
    Fixnums,
    Flonums,
}

pub(crate) const LISTED_PER_WORD: usize = 4;

impl Op {
    pub fn is_call(self) -> bool {
        matches!(self, Self::Call | Self::CallAt | Self::TailCall | Self::TailCallAt)
    }

    /// The op that does the same on operands in `domain`, and leaves any others to the slow path.
    pub fn within(self, domain: Domain) -> Self {
        use Domain::*;
        match (domain, self) {
            (Numbers, _) => self,
            (Fixnums, Self::Add) => Self::FixnumAdd,
            (Fixnums, Self::Subtract) => Self::FixnumSubtract,
            (Fixnums, Self::Multiply) => Self::FixnumMultiply,
            (Fixnums, Self::AddImmediate) => Self::FixnumAddImmediate,
            (Fixnums, Self::Less) => Self::FixnumLess,
            (Fixnums, Self::LessOrEqual) => Self::FixnumLessOrEqual,
            (Fixnums, Self::NumberEqual) => Self::FixnumEqual,
            (Fixnums, Self::LessImmediate) => Self::FixnumLessImmediate,
            (Fixnums, Self::GreaterImmediate) => Self::FixnumGreaterImmediate,
            (Fixnums, Self::NumberEqualImmediate) => Self::FixnumEqualImmediate,
            (
                Fixnums,
                Self::Quotient | Self::Remainder | Self::EuclideanQuotient | Self::EuclideanModulo,
            ) => self,
            (Flonums, Self::Add) => Self::FlonumAdd,
            (Flonums, Self::Subtract) => Self::FlonumSubtract,
            (Flonums, Self::Multiply) => Self::FlonumMultiply,
            (Flonums, Self::Divide) => Self::FlonumDivide,
            (Flonums, Self::Less) => Self::FlonumLess,
            (Flonums, Self::LessOrEqual) => Self::FlonumLessOrEqual,
            (Flonums, Self::NumberEqual) => Self::FlonumEqual,
            _ => Self::General,
        }
    }

    /// Whether a list of registers follows, with its length in `b`. It takes at least one word.
    pub fn has_list(self) -> bool {
        self.is_call()
            || matches!(
                self,
                Self::Closure | Self::MakeRecord | Self::Primitive | Self::NumericPrimitive
            )
    }
}

/// The layout of a call op's data words. After its list of registers comes one more word, which the
/// callee returns to. In that word, `a` is the register for the result and `c` is the distance
/// between the two frames.
pub(crate) struct CallWords;

impl CallWords {
    pub const ADDRESS: usize = 1;
    /// The field `a` of this word counts the calls. Its field `b` is set once there have been more
    /// callees than fit.
    pub const COUNT: usize = 2;
    /// The code of each callee so far, and then zeros.
    pub const CALLEES: std::ops::Range<usize> = 3..Self::LENGTH;
    pub const LENGTH: usize = 8;
}
