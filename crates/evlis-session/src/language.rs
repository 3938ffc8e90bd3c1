//! Naming a language.

use std::ops::Range;

use arrayvec::ArrayString;

use crate::front_end::FrontEnd;

/// A name is kept in line, so that a [`Language`] can be `Copy` and need not be freed.
const MAX_NAME_BYTES: usize = 100;

/// Looks a name up in the registry. The error is the message for an unknown one.
pub type FindLanguage = fn(&str) -> Result<Language, String>;

#[derive(Clone, Copy)]
pub struct Language {
    pub front_end: &'static dyn FrontEnd,
    /// For a language that a library defines, the library's name.
    library: Option<ArrayString<MAX_NAME_BYTES>>,
}

impl Language {
    pub const fn new(front_end: &'static dyn FrontEnd) -> Self {
        Self { front_end, library: None }
    }

    pub fn of_library(front_end: &'static dyn FrontEnd, name: &str) -> Result<Self, String> {
        let library = ArrayString::from(name)
            .map_err(|_| format!("a language's name can have {MAX_NAME_BYTES} bytes at most"))?;
        Ok(Self { front_end, library: Some(library) })
    }

    pub fn name(&self) -> &str {
        self.library.as_deref().unwrap_or(self.front_end.description().name)
    }

    pub fn is_library(&self) -> bool {
        self.library.is_some()
    }

    /// The name on a `#lang` line, which only a `#!` line and comments may come before, and where
    /// that line is.
    pub fn line_in(text: &str) -> Option<(&str, Range<usize>)> {
        let start = code_start(text);
        let line = text[start..].lines().next()?;
        let name = line
            .trim_start()
            .strip_prefix("#lang")
            .filter(|rest| rest.starts_with(char::is_whitespace))?;
        Some((name.split(';').next()?.trim(), start..start + line.len()))
    }

    /// Whether a text with no `#lang` line is Racket all the same. It is if it would be taken for
    /// Scheme, and starts with a form that could only fail there.
    pub(crate) fn gives_way_to_racket(&self, text: &str) -> bool {
        let words = text[code_start(text)..].split(|c: char| c.is_whitespace() || c == ')');
        let mut words = words.filter(|word| !word.is_empty());
        let collection = match words.next() {
            Some("(require") => words.next(),
            Some("(module") => words.nth(1),
            _ => None,
        };
        let first_part = collection.and_then(|path| path.split('/').next());
        self.name() == "r7rs" && matches!(first_part, Some("racket" | "rackunit"))
    }
}

/// Where the first line is that holds more than a `#!` line or comments.
fn code_start(text: &str) -> usize {
    let mut open_comments = 0;
    let is_preamble = |line: &&str| {
        let code = line.trim_start();
        if open_comments == 0 && !code.starts_with("#|") {
            return line.starts_with("#!") || code.chars().next().is_none_or(|c| c == ';');
        }
        open_comments += code.matches("#|").count();
        open_comments = open_comments.saturating_sub(code.matches("|#").count());
        open_comments > 0 || code.trim_end().ends_with("|#")
    };
    text.split_inclusive('\n').take_while(is_preamble).map(str::len).sum()
}

impl PartialEq for Language {
    fn eq(&self, other: &Self) -> bool {
        self.name() == other.name()
    }
}

impl Eq for Language {}
