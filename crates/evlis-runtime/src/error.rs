//! How a primitive fails.

use evlis_numbers::NumberError;

use crate::value::layout::Kind;
use crate::{Heap, Primitive, Value};

pub type Result<T = Value> = std::result::Result<T, Error>;

/// Boxed, so that a [`Result`] comes back in registers.
#[derive(Debug)]
pub struct Error(pub Box<Fault>);

#[derive(Debug)]
pub enum Fault {
    /// Raised in the program, which may catch it.
    Condition(Condition),
    /// An object that was raised with no handler in place.
    Uncaught(Value),
    /// The program cannot catch this.
    Limit(Halt, String),
    Exit(i32),
    /// A lack of memory or descriptors that a collection may cure. The primitive has had no effect.
    Shortage(Error),
    /// A shortage, together with the call that met it. The VM collects and repeats the call.
    Retry {
        cause: Error,
        primitive: &'static Primitive,
        arguments: Vec<Value>,
    },
    /// Not a failure: the primitive ends in a tail call, which only the VM can make.
    Callout(Callout),
}

#[derive(Debug)]
pub struct Callout {
    pub procedure: Value,
    /// The primitive's name and the list of its arguments, which are passed before `arguments`.
    /// They are filled in as the primitive returns.
    pub caller: Option<[Value; 2]>,
    pub arguments: Vec<Value>,
}

/// Why a program was stopped.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Halt {
    Memory,
    Fuel,
    Time,
    /// One of the fixed limits, such as the depth of recursion.
    Size,
    Interrupt,
    /// A host procedure panicked.
    Panic,
}

/// The contents of an error object.
#[derive(Debug)]
pub struct Condition {
    pub kind: ConditionKind,
    pub message: String,
    pub irritants: Vec<Value>,
    /// For a wrong argument count, the procedure and then the arguments.
    pub call: Vec<Value>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ConditionKind {
    General,
    File,
    Read,
    // The remaining kinds let a course language reword an error.
    Unbound,
    NotProcedure,
    WrongCount,
    WrongType,
    /// The message is already worded for the course language.
    Verbatim,
    // The kinds from here on tell R6RS which conditions an error object stands for.
    /// Made by R7RS's `error`.
    User,
    Syntax,
    /// A handler returned from `raise`.
    NonContinuable,
    /// A result that cannot be represented, such as a sum of fixnums that is not one.
    Restriction,
    /// Made by R6RS's `condition`, of parts that fit no other kind.
    Compound,
}

impl ConditionKind {
    /// Each kind with the library's name for it.
    pub(crate) const NAMES: [(Self, &str); 13] = [
        (Self::General, "general"),
        (Self::File, "file"),
        (Self::Read, "read"),
        (Self::Unbound, "unbound"),
        (Self::NotProcedure, "not-procedure"),
        (Self::WrongCount, "wrong-count"),
        (Self::WrongType, "wrong-type"),
        (Self::Verbatim, "verbatim"),
        (Self::User, "user"),
        (Self::Syntax, "syntax"),
        (Self::NonContinuable, "non-continuable"),
        (Self::Restriction, "restriction"),
        (Self::Compound, "compound"),
    ];

    pub(crate) fn value(self) -> Value {
        Value::fixnum(self as i64)
    }
}

impl Condition {
    /// The fields of an error object.
    pub(crate) const KIND: usize = 0;
    pub(crate) const MESSAGE: usize = 1;
    pub(crate) const IRRITANTS: usize = 2;
    /// The list of R6RS's simple conditions, which only a compound condition has.
    pub(crate) const PARTS: usize = 3;

    /// The name of the procedure that failed, and the rest of the message.
    pub fn blame(&self) -> Option<(&str, &str)> {
        self.message.split_once(": ").filter(|(name, _)| !name.contains(' '))
    }

    pub fn to_value(&self, heap: &mut Heap) -> Value {
        let fields = [self.kind.value(), heap.string(&self.message), heap.list(&self.irritants)];
        heap.object(Kind::Condition, &fields)
    }
}

impl From<Fault> for Error {
    fn from(fault: Fault) -> Self {
        Self(Box::new(fault))
    }
}

impl Error {
    #[cold]
    pub fn of_kind(kind: ConditionKind, message: impl Into<String>, irritants: &[Value]) -> Self {
        let (message, irritants) = (message.into(), irritants.to_vec());
        Fault::Condition(Condition { kind, message, irritants, call: Vec::new() }).into()
    }

    /// A report shows the irritants after the message, so a message should lead up to them.
    #[cold]
    pub fn new(message: impl Into<String>, irritants: &[Value]) -> Self {
        Self::of_kind(ConditionKind::General, message, irritants)
    }

    /// `expected` includes its article, as in "a pair".
    #[cold]
    pub fn wrong_type(expected: &str, found: Value) -> Self {
        Self::of_kind(ConditionKind::WrongType, format!("expected {expected}, got"), &[found])
    }

    #[cold]
    pub fn out_of_range(index: u64, length: usize) -> Self {
        Self::new(format!("index {index} is out of range for length {length}"), &[])
    }

    #[cold]
    pub fn limit(message: impl Into<String>) -> Self {
        Self::halt(Halt::Size, message)
    }

    #[cold]
    pub fn halt(why: Halt, message: impl Into<String>) -> Self {
        Fault::Limit(why, message.into()).into()
    }

    /// Asks for the primitive to be tried again after a collection. It must have had no effect.
    #[cold]
    pub fn into_shortage(self) -> Self {
        Fault::Shortage(self).into()
    }

    /// Whether the call may yet give a result.
    pub fn wants_retry(&self) -> bool {
        matches!(*self.0, Fault::Retry { .. } | Fault::Callout(_))
    }

    /// The error to report when there will be no other try.
    pub fn without_retry(self) -> Self {
        match *self.0 {
            Fault::Shortage(cause) | Fault::Retry { cause, .. } => cause,
            fault => fault.into(),
        }
    }

    /// Turns a complaint about the type of an item into one about the argument that holds it.
    #[cold]
    pub(crate) fn about_whole(self, expected: &str, whole: Value) -> Self {
        match &*self.0 {
            Fault::Condition(it) if it.kind == ConditionKind::WrongType => {
                Self::wrong_type(expected, whole)
            }
            _ => self,
        }
    }

    /// Names the procedure that failed, unless it is an internal one.
    #[cold]
    pub fn within(mut self, procedure: &str) -> Self {
        if let Fault::Condition(condition) = &mut *self.0
            && !procedure.starts_with('%')
        {
            condition.message = format!("{procedure}: {}", condition.message);
        }
        self
    }
}

impl From<NumberError> for Error {
    #[cold]
    fn from(error: NumberError) -> Self {
        match error {
            NumberError::TooLarge => {
                Self::halt(Halt::Memory, "out of memory: the number would be too large")
            }
            _ => Self::new(error.to_string(), &[]),
        }
    }
}
