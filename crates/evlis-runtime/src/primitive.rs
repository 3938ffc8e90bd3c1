//! What the rest of the engine knows about a primitive.

use std::ops::RangeInclusive;

use evlis_numbers::{ElementType, Rounding};

use crate::value::Arguments;
use crate::{Callout, Error, Fault, Halt, Result, Runtime, Types, Value};

/// A procedure written in Rust. Declare one with `#[primitive]` in `primitives/`.
pub struct Primitive {
    pub name: &'static str,
    /// Its doc comment, which for a public one is `` `(signature)`: help ``.
    pub help: &'static str,
    /// The capability that it needs, if it reaches outside the engine.
    pub needs: Option<crate::authority::Capability>,
    pub arity: Arity,
    pub intrinsic: Option<Intrinsic>,
    /// Running it twice is harmless, so native code may retry it in the interpreter.
    pub pure: bool,
    /// The caller has checked the argument count. Native code calls this directly, so a failure
    /// is [`Value::UNWIND`], with the error left in [`Runtime::failure`].
    pub function: extern "C" fn(&mut Runtime, &Arguments<'_>) -> Value,
}

/// Makes [`Primitive::function`] from a name and a closure that gives a [`Result`].
macro_rules! primitive_function {
    ($name:expr, $body:expr) => {{
        extern "C" fn function(
            runtime: &mut crate::Runtime,
            arguments: &crate::value::Arguments<'_>,
        ) -> crate::Value {
            runtime.run_primitive($name, arguments, $body)
        }
        function
    }};
}

pub(crate) use primitive_function;

impl Runtime {
    #[inline(always)]
    pub(crate) fn run_primitive(
        &mut self,
        name: &str,
        arguments: &Arguments<'_>,
        body: impl FnOnce(&mut Self, &[Value]) -> Result,
    ) -> Value {
        let arguments = arguments.as_slice();
        body(self, arguments).unwrap_or_else(|error| self.leave_failure(name, arguments, error))
    }

    #[cold]
    fn leave_failure(&mut self, name: &str, arguments: &[Value], mut error: Error) -> Value {
        if let Fault::Callout(Callout { caller: caller @ None, .. }) = &mut *error.0 {
            *caller = Some([Value::symbol(self.intern(name)), self.heap.list(arguments)]);
        }
        let primitive = crate::primitives::named(name);
        let may_retry = match *error.0 {
            Fault::Limit(Halt::Memory, _) => primitive.pure,
            Fault::Shortage(_) => true,
            _ => false,
        };
        let cause = error.without_retry().within(primitive.public_name());
        self.failure = Some(match may_retry {
            true => Fault::Retry { cause, primitive, arguments: arguments.to_vec() }.into(),
            false => cause,
        });
        Value::UNWIND
    }
}

impl std::fmt::Debug for Primitive {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(self.name)
    }
}

impl Primitive {
    #[inline]
    pub fn call(&self, runtime: &mut Runtime, arguments: &[Value]) -> Result {
        match (self.function)(runtime, &Arguments::new(arguments)) {
            Value::UNWIND if let Some(error) = runtime.failure.take() => Err(error),
            result => Ok(result),
        }
    }

    /// The name by which programs and messages know it: `name`, if it is called `%prefix:name`.
    pub fn public_name(&self) -> &'static str {
        self.name.split_once(':').map_or(self.name, |parts| parts.1)
    }

    /// Whether it acts on the continuation, and so must be called like a procedure.
    pub fn is_control(&self) -> bool {
        matches!(self.intrinsic, Some(Intrinsic::Control(_)))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Arity {
    pub minimum: usize,
    pub maximum: Option<usize>,
}

impl Arity {
    #[inline]
    pub fn accepts(self, count: usize) -> bool {
        count >= self.minimum && self.maximum.is_none_or(|maximum| count <= maximum)
    }
}

impl std::fmt::Display for Arity {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self.maximum {
            None => write!(f, "at least {}", self.minimum),
            Some(maximum) if maximum == self.minimum => write!(f, "{maximum}"),
            Some(maximum) => write!(f, "{} to {maximum}", self.minimum),
        }
    }
}

/// An operation that the interpreter or the JIT may inline. The primitive's function remains the
/// definition: an inlined version handles the common cases and leaves the rest to it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Intrinsic {
    Arithmetic(Arithmetic),
    Division(Division),
    Bitwise(Bitwise),
    /// A division whose remainder is never negative. It is the same as this flooring one while the
    /// divisor is positive.
    Euclidean(Division),
    Shift,
    /// Shifts whose counts must not be negative.
    ShiftLeft,
    ShiftRight,
    Power,
    Compare(Comparison),
    CompareWithZero(Comparison),
    /// Whether the remainder by 2 is this.
    Parity(u8),
    /// `min` and `max`: the first operand is the result when this holds.
    Extreme(Comparison),
    Round(Rounding),
    Abs,
    /// The real part (0) or the imaginary part (1).
    ComplexPart(u8),
    Square,
    Sqrt,
    Exact,
    Inexact,
    /// A numeric operation that fails unless its operands are fixnums, as is any exact result.
    OnFixnums(&'static Intrinsic),
    /// A numeric operation that fails unless its operands are floats.
    OnFlonums(&'static Intrinsic),
    Eq,
    Eqv,
    Equal,
    Is(Types),
    /// The search of a hash table's slots.
    FindSlot,
    Cons,
    ListLength,
    Reverse,
    Append,
    /// `memq`, `assq` and their relatives.
    Search(Sought),
    List,
    /// The letters between `c` and `r`.
    Cxr(&'static str),
    /// Sets the car (0) or the cdr (1).
    SetPair(u8),
    Vector,
    Length(Sequence),
    Ref(Sequence),
    Set(Sequence),
    /// Reads a number at a byte's index in a bytevector. An endianness may follow the index. Without
    /// one, the number is little-endian and the index must be a multiple of its size.
    PackedRef(ElementType),
    /// Writes what `PackedRef` reads. The number comes after the index.
    PackedSet(ElementType),
    CompareCharacters(Comparison),
    /// A predicate on one character, whose answers for ASCII may be tabulated.
    CharacterClass,
    /// `read-char` if this is set, and otherwise `peek-char`.
    NextCharacter(bool),
    CharacterToInteger,
    IntegerToCharacter,
    MakeBox,
    Unbox,
    SetBox,
    CheckInitialised,
    MakeRecord,
    IsRecord,
    RecordRef,
    RecordSet,
    Values,
    /// Whether the operand is exactly this many values.
    IsValues,
    ValuesRef,
    DynamicState,
    SetDynamicState,
    Control(Control),
}

impl Intrinsic {
    /// The counts that this kind of shift accepts, when it is restricted to fixnums.
    #[inline]
    pub fn fixnum_shift_counts(self) -> RangeInclusive<i64> {
        let most = i64::from(Value::MAX_FIXNUM.count_ones());
        if matches!(self, Self::Shift) { -most..=most } else { 0..=most }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Arithmetic {
    Add,
    Subtract,
    Multiply,
    Divide,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Division {
    Quotient,
    Remainder,
    FloorQuotient,
    Modulo,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Bitwise {
    And,
    Or,
    Xor,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Comparison {
    Equal,
    Less,
    Greater,
    LessOrEqual,
    GreaterOrEqual,
}

impl Comparison {
    #[inline(always)]
    pub fn holds<T: PartialOrd + ?Sized>(self, a: &T, b: &T) -> bool {
        match self {
            Self::Equal => a == b,
            Self::Less => a < b,
            Self::Greater => a > b,
            Self::LessOrEqual => a <= b,
            Self::GreaterOrEqual => a >= b,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Sought {
    /// Whether the items are pairs whose cars are compared with the key.
    pub in_entries: bool,
    /// Whether a key that is a pointer matches only itself.
    pub by_identity: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sequence {
    Vector,
    String,
    /// A bytevector or another homogeneous vector.
    Numbers(ElementType),
}

/// Primitives that the VM carries out itself. Their functions only check the arguments.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Control {
    Apply,
    CallWithCurrentContinuation,
}
