//! Positions in source text.

use std::borrow::Cow;
use std::sync::OnceLock;

/// A range of bytes in a [`SourceMap`], where all texts lie end to end.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Span {
    pub start: u32,
    pub end: u32,
}

impl Span {
    /// For code with no place in the user's text: the built-in library, and data given to `eval`.
    pub const NONE: Self = Self { start: 0, end: 0 };

    pub fn is_known(self) -> bool {
        self != Self::NONE
    }

    pub fn or(self, fallback: Self) -> Self {
        if self.is_known() { self } else { fallback }
    }
}

/// A position as people count it: lines and characters from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Location<'a> {
    pub file: &'a str,
    pub line: usize,
    pub column: usize,
    /// The line's text before the position, and from it on.
    pub before: &'a str,
    pub after: &'a str,
}

struct Source {
    name: String,
    text: Cow<'static, str>,
    base: u32,
    line_starts: OnceLock<Vec<usize>>,
}

/// Every text that an engine has read.
#[derive(Default)]
pub struct SourceMap {
    sources: Vec<Source>,
}

impl SourceMap {
    /// Adds a text and gives it back with the offset of its first byte, or `None` past 4 GiB.
    pub fn add(&mut self, name: &str, text: impl Into<Cow<'static, str>>) -> Option<(&str, u32)> {
        let text = text.into();
        let base = self.sources.last().map_or(1, |last| last.base + last.text.len() as u32 + 1);
        u32::try_from(base as usize + text.len() + 1).ok()?;
        let source = Source { name: name.into(), text, base, line_starts: OnceLock::new() };
        Some((&self.sources.push_mut(source).text, base))
    }

    fn holder_of(&self, span: Span) -> Option<&Source> {
        let index = self.sources.partition_point(|source| source.base <= span.start);
        self.sources.get(index.checked_sub(1)?)
    }

    /// The name and the text of the source that holds `span`, and the offset of its first byte.
    pub fn source_of(&self, span: Span) -> Option<(&str, &str, u32)> {
        let source = self.holder_of(span)?;
        Some((&source.name, &source.text, source.base))
    }

    pub fn locate(&self, span: Span) -> Option<Location<'_>> {
        let source = self.holder_of(span)?;
        let offset = (span.start - source.base) as usize;
        let starts = source.line_starts.get_or_init(|| {
            std::iter::once(0)
                .chain(source.text.match_indices('\n').map(|(at, _)| at + 1))
                .collect()
        });
        let line = starts.partition_point(|&start| start <= offset);
        let end = starts.get(line).map_or(source.text.len(), |next| next - 1);
        let (before, after) =
            (source.text.get(starts[line - 1]..offset)?, source.text.get(offset..end)?);
        Some(Location {
            file: &source.name,
            line,
            column: before.chars().count() + 1,
            before,
            after,
        })
    }
}
