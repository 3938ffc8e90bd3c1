//! The hygienic expander: from Scheme syntax to the core language, with macros and libraries.
//!
//! Internal to Evlis, with no stable API.
//!
//! [`State`] is what lasts between forms, and an [`Expander`] works on one form. To compile, to run
//! a macro's procedure or to read a file, it asks its [`Host`]. `scope.rs` explains the hygiene, and
//! `specials.rs` lists the special forms.

mod binding_forms;
mod body;
mod collect;
mod conditionals;
mod datum;
mod embedded;
mod expander;
mod failure;
mod host;
mod identifiers;
mod import;
mod include;
mod leading_imports;
mod ledger;
mod library;
mod library_files;
mod library_language;
mod library_name;
mod module;
mod notes;
mod pattern;
mod procedural;
mod quasiquote;
mod racket;
mod records;
mod recovery;
mod relocate;
mod resolve;
mod scope;
mod seal;
mod specials;
mod splicing;
mod standard_names;
mod state;
mod syntax_rules;
mod system;
mod template;
mod tips;
mod top_level;
mod watching;

pub use collect::Collection;
pub use expander::Expander;
pub use failure::{Advice, Failure, FailureKind, PendingCall, Result};
pub use host::Host;
pub use notes::{Name, Notes, Occurrence};
pub use racket::{explain_racket_name, racket_collection};
pub use scope::Scope;
pub use specials::special_help;
pub use standard_names::is_public_name;
pub use state::State;
pub use top_level::is_program;
pub use watching::MacroEvent;
