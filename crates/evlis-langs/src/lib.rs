//! Front ends: from a language's text to the core language, with the language's library.
//!
//! Internal to Evlis, with no stable API.

mod cis352;
mod course;
mod cs61a;
mod csc4101;
mod failure;
mod language;
mod lisp15;
mod observer;
mod prompt;
mod r7rs;
mod scheme_minus_minus;
mod session;
mod wyas;

pub use course::CourseOptions;
pub use failure::{Failure, FailureKind, PendingCall};
pub use language::Language;
pub use observer::Observer;
pub use session::{Listing, Results, Session};
