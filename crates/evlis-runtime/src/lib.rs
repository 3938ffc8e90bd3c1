//! Values, the heap, ports and the primitive table.
//!
//! Internal to Evlis, with no stable API.
//!
//! A [`Value`] that points into the heap is good until the next collection. Collections happen
//! only when the VM asks for one, never inside a primitive, so primitives need no rooting.

pub mod authority;
mod bignum_shortcuts;
mod context;
mod convert;
pub mod cycles;
pub mod datum;
mod denial;
pub mod equality;
mod error;
mod hashing;
pub mod heap;
pub mod limits;
mod list;
pub mod names;
pub mod number;
mod numerals;
pub mod platform;
pub mod port;
mod primitive;
pub mod primitives;
pub mod printer;
mod record_type;
mod runtime;
pub mod slots;
mod utf8;
pub mod value;
mod wide_hasher;

pub use context::Context;
pub use convert::{FromValue, IntoValue};
pub use denial::is_denial;
pub use error::{Callout, Condition, ConditionKind, Error, Fault, Halt, Result};
pub use heap::{ConstantRef, Global, Heap, Root};
pub use list::{List, last_cdr};
use primitive::primitive_function;
pub use primitive::{
    Arithmetic, Arity, Bitwise, Comparison, Control, Division, Intrinsic, Primitive, Sequence,
    Sought,
};
pub use record_type::RecordDescriptor;
pub use runtime::{Dynamic, HostObject, Runtime, drop_quietly};
pub use value::{Types, Value};
