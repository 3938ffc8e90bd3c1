//! The program in the editor, and what any engine that runs it may do.

use std::io::Cursor;

use evlis::{Builder, Capability, Engine, Language};
use evlis_engine::tools;
use evlis_syntax::ReaderConfig;

/// The name that the program has in an error's place.
pub const NAME: &str = "program";
/// A collection can take three times this much, which a phone must still be able to give.
pub const MAX_HEAP: usize = 128 << 20;

pub struct Program<'a> {
    /// A `#lang` line in the source overrides it.
    pub language: Language,
    pub source: &'a str,
    pub input: &'a str,
}

impl Program<'_> {
    /// It has no files, and its streams lead nowhere.
    pub fn builder(&self) -> Builder {
        let builder = Engine::builder().language(self.language).max_heap(MAX_HEAP);
        let builder = builder.allow(Capability::Clock).allow(Capability::Exit);
        let builder = builder.command_line([NAME.to_owned()]).input(std::io::empty());
        builder.output(std::io::sink()).errors(std::io::sink())
    }

    /// Its standard input. The last line is ended as if it had been typed, so that `read` need not
    /// look past the end to finish a datum.
    pub fn input(&self) -> Cursor<String> {
        let is_unended = !self.input.is_empty() && !self.input.ends_with('\n');
        Cursor::new(self.input.to_owned() + if is_unended { "\n" } else { "" })
    }

    pub fn reader(&self) -> ReaderConfig {
        let named = Language::of_source(self.source).ok().flatten();
        tools::describe(named.unwrap_or(self.language)).reader
    }
}
