//! Source text, the reader and syntax objects.
//!
//! Internal to Evlis, with no stable API.

mod decode;
mod items;
mod lexer;
pub mod notation;
pub mod outline;
mod pool;
mod reader;
mod source;
mod stack;
mod symbol;
mod syntax;

pub use decode::{Encoding, Guess, MAX_SOURCE_BYTES, Undecodable, decode, decode_as};
pub use items::{Items, Ropes};
pub use lexer::{Atom, CharSource, LITERAL_PREFIX, TextCursor};
pub use pool::{Pinned, Pool, Reached};
pub use reader::{Builder, Reader, ReaderConfig};
pub use source::{Location, SourceMap, Span};
pub use stack::{
    TOO_DEEP, has_room_for, is_too_deep, note_main_stack, note_stack_probe, recurse,
    remaining_stack,
};
pub use symbol::{Symbol, Symbols};
pub use syntax::{Datum, Identifier, Mark, Syntax, SyntaxBuilder};

/// A mistake in a program's text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SyntaxError {
    pub message: String,
    pub span: Span,
}

impl SyntaxError {
    pub fn new(span: Span, message: impl Into<String>) -> Self {
        Self { message: message.into(), span }
    }
}
