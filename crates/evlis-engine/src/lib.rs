//! The implementation of the `evlis` crate, which exports all of this but [`tools`].
//!
//! Internal to Evlis: depend on `evlis`, whose API is stable.

#![warn(missing_docs)]

mod builder;
mod captured;
mod context;
mod convert;
mod encoding;
mod engine;
mod error;
mod findings;
mod inspect;
mod language;
mod library;
mod limits;
mod parallel;
mod printable;
mod procedure;
mod profile;
mod slices;
mod streams;
mod task;
pub mod tools;
mod value;

pub use builder::{Builder, Capability, Jit};
pub use context::{Callee, Context};
#[cfg(feature = "serde")]
pub use convert::serde::Serde;
pub use convert::{Arguments, Bytevector, FromScheme, IntoScheme, Slot, Source, Symbol};
pub use encoding::{Encoding, UnknownEncoding};
pub use engine::{Engine, Evaluated};
pub use error::{Call, Error, ErrorKind, Limit, Location, Result};
pub use language::{Language, UnknownLanguage};
pub use library::Library;
pub use limits::{InterruptHandle, Limits};
pub use procedure::{Procedure, Rest};
pub use profile::Profile;
pub use task::Task;
pub use value::{Opaque, Value};
