//! Running sources and calls on one VM, in any language.
//!
//! Internal to Evlis, with no stable API.
//!
//! A [`Session`] reads a source (`reading.rs`), has a [`FrontEnd`] translate it unit by unit
//! (`job.rs`), and runs each unit, serving whatever the VM stops for (`serving.rs`). It knows a
//! language only through that trait, and a tool only through those in `tools.rs`.

mod backlog;
mod bounded_builder;
mod collect;
mod decoding;
mod expanding;
mod failures;
mod front_end;
mod job;
mod language;
mod prompt;
mod reading;
mod seal;
mod services;
mod serving;
mod session;
mod showing;
mod surroundings;
mod test_runner;
mod tools;
mod variables;

pub use backlog::Unit;
pub use decoding::Decoding;
pub use evlis_expander::{Advice, Failure, FailureKind, MacroEvent, PendingCall, Result};
pub use front_end::{Description, FrameView, FrontEnd, FrontEndState, Model, Prints, View};
pub use job::{Job, Progress, Results};
pub use language::{FindLanguage, Language};
pub use prompt::Prompt;
pub use reading::{Source, read_source_bytes};
pub use services::Service;
pub use serving::{Answer, Host, Lent, Promise};
pub use session::Session;
pub use test_runner::{Resumed, TestRunner};
pub use tools::{Adviser, Inspector, Observer};
