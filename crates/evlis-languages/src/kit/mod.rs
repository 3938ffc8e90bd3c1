//! The kit from which a course language is built.
//!
//! Each translates its forms to the core language, and has a library written in Scheme in which
//! `%language:name` is the built-in `name`. Like the interpreters that they stand in for, they
//! report a malformed form only when it is reached.

mod front_end;
mod running;
mod state;
mod translation;
mod words;

pub(crate) use front_end::{Course, Extras, library};
pub(crate) use running::{compile_datum, load};
pub use state::CourseOptions;
pub(crate) use state::State;
pub(crate) use translation::{Local, Translate, Translation, pair_path, symbol_of};
pub(crate) use words::{culprit, plain_words, source_of};
